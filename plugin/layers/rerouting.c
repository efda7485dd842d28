// The first round looks at every feature, and each later one only at those that the last may have changed.
#include "layers/rerouting.h"

#include "formats/wkb/wkb.h"
#include "layers/plan.h"
#include "layers/run.h"

/// The first round is about half of a repair, and the others are next to nothing.
#define FIRST_SHARE 0.5

typedef struct {
    vesica_context *context;
    Detours proposed;
} Proposals;

/// The feature's one piece holds its detours in place of WKB.
static Status propose_for_feature(const BatchPlan *plan, Task *task, int64_t feature, BatchOutput *output)
{
    const vesica_layer *layer = plan->indexes[0].layer;
    const Rerouting *rerouting = ((const FeatureTool *)plan->settings)->settings;
    Stored stored = layer->geometries.at[feature];
    const unsigned char *wkb;
    Geometry members = {.feature_count = 1};
    Detours proposed = {0};
    TRY(store_get(task, &layer->store, stored, &(Bytes){0}, &wkb));
    TRY(wkb_read_members(task, wkb, stored.size, &members, NULL, &(Faults){0}));
    TRY(rerouting_propose(task, rerouting, &members, plan->context->overlap_tolerance, &proposed));
    OutputPiece piece = {.wkb = (const unsigned char *)proposed.at, .size = proposed.count * sizeof(Detour)};
    return proposed.count ? batch_output_add(output, piece) : STATUS_OK;
}

static Status keep_proposals(void *user, const OutputPiece *piece)
{
    Proposals *all = user;
    Index count = (Index)(piece->size / sizeof(Detour));
    TRY(RESERVE(&all->context->task.arena, all->proposed, count));
    memcpy(all->proposed.at + all->proposed.count, piece->wkb, piece->size);
    all->proposed.count += count;
    return STATUS_OK;
}

static Status propose_round(const vesica_layer *layer, const Rerouting *rerouting, List features,
                            Proposals *all)
{
    FeatureTool tool = {propose_for_feature, rerouting};
    BatchPlan plan = batch_plan_by_feature(all->context, layer, &tool, NULL);
    plan.deliver = keep_proposals;
    plan.receiver = all;
    plan.share = rerouting->count ? 0 : FIRST_SHARE;
    TRY(plan_by_list(&plan, features));
    return batch_plan_run(&plan);
}

Status layer_plan_rerouting(vesica_context *context, const vesica_layer *layer, Rerouting *rerouting)
{
    Arena *arena = &context->task.arena;
    LayerIndex index;
    Indices features = {0};
    *rerouting = (Rerouting){0};
    if (context->overlap_tolerance == 0 || !layer->arc_count)
        return STATUS_OK;
    TRY(layer_index_make_flat(&context->task, layer, &index));
    TRY(layer_index_find(&index, arena, ALL_TIERS, EVERYWHERE, 0, &features));
    while (rerouting->count < MOST_DETOUR_ROUNDS) {
        Proposals all = {.context = context};
        TRY(indices_sort_unique(arena, &features));
        TRY(propose_round(layer, rerouting, list_of(features), &all));
        if (!all.proposed.count)
            break;
        features.count = 0;
        for (const Detour *detour = all.proposed.at; detour < all.proposed.at + all.proposed.count; detour++)
            TRY(layer_index_find(&index, arena, ALL_TIERS, box_of(detour->origin, detour->origin), 0,
                                 &features));
        TRY(rerouting_add_round(arena, rerouting, all.proposed));
    }
    return STATUS_OK;
}
