// Checking and repairing the features of a layer, each on its own.
#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "layers/tools.h"
#include "ops/overlay.h"

/// The most faults that are reported of one feature.
enum { MAX_FAULTS = 1000 };

/// Makes a piece of a feature, as it is stored.
static Status load_feature(const BatchPlan *plan, Task *task, const int64_t *feature, OutputPiece *piece)
{
    const vesica_layer *layer = plan->indexes[0].layer;
    Stored stored = layer->geometries.at[*feature];
    *piece = (OutputPiece){.size = stored.size, .parents = feature, .parent_count = 1};
    return store_get(task, &layer->store, stored, &(Bytes){0}, &piece->wkb);
}

static Status run_on_each(vesica_context *context, const vesica_layer *layer, FeatureTool tool,
                          Callbacks callbacks)
{
    TRY(require_arguments(context, layer, callbacks));
    BatchPlan plan = batch_plan_by_feature(context, layer, &tool, &callbacks);
    TRY(plan_by_index(&plan));
    return batch_plan_run(&plan);
}

static Status output_geometry(Task *task, const Geometry *geometry, OutputPiece piece, BatchOutput *output)
{
    TRY(output_piece_encode(task, geometry, &(Bytes){0}, &piece));
    return batch_output_add(output, piece);
}

static Status check_feature(const BatchPlan *plan, Task *task, int64_t index, BatchOutput *output)
{
    OutputPiece feature;
    TRY(load_feature(plan, task, &index, &feature));
    Faults faults = {0};
    TRY(wkb_find_faults(task, feature.wkb, feature.size, MAX_FAULTS, &faults));
    for (Index i = 0; i < faults.count; i++) {
        Geometry place = {.feature_count = 1};
        feature.remark = faults.at[i].reason;
        feature.place = faults.at[i].place;
        TRY(geometry_begin_path(&task->arena, &place, ROLE_POINT));
        TRY(geometry_add_point(&task->arena, &place, feature.place, false));
        TRY(output_geometry(task, &place, feature, output));
    }
    return STATUS_OK;
}

vesica_status vesica_layer_check(vesica_context *context, const vesica_layer *layer, vesica_fault_fn fault,
                                 void *user)
{
    return CALL(context, run_on_each(context, layer, (FeatureTool){check_feature, NULL},
                                     (Callbacks){.fault = fault, .user = user}));
}

static Status repair_feature(const BatchPlan *plan, Task *task, int64_t index, BatchOutput *output)
{
    OutputPiece feature;
    TRY(load_feature(plan, task, &index, &feature));
    Faults faults = {0};
    Geometry input = {.feature_count = 1}, repaired = {.feature_count = 1};
    TRY(wkb_find_faults(task, feature.wkb, feature.size, 1, &faults));
    if (faults.count || plan->context->traces)
        TRY(wkb_read(task, feature.wkb, feature.size, &input, NULL));
    if (plan->context->traces)
        TRY(provenance_begin(&task->arena, &input, 0, 0, (Index)index));
    if (!faults.count) {
        TRY(provenance_export(&task->arena, &input, &feature.provenance));
        return batch_output_add(output, feature);
    }
    PieceConsumer consumer = consumer_into_geometry(&repaired);
    LabelledMap labelled;
    TRY(labelled_map_build(task, &input, (Precision){0}, &labelled));
    TRY(repair_features(task, &labelled, &consumer));
    output->error_bound = greater(output->error_bound, labelled.map.error_bound);
    return repaired.paths.count ? output_geometry(task, &repaired, feature, output) : STATUS_OK;
}

vesica_status vesica_layer_make_valid(vesica_context *context, const vesica_layer *layer,
                                      vesica_piece_fn piece, void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context, precision_is_full(context->precision)
                             ? run_on_each(context, layer, (FeatureTool){repair_feature, NULL}, callbacks)
                             : run_tool(context, layer, (MapTool){repair_features, NEEDS_TIER}, callbacks));
}
