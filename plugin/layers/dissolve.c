// Dissolving a layer. One batch is dissolved at once. Otherwise it takes three stages, so that no map holds
// more than a batch or one connected part of the result:
//
// 1. Each batch unites its share of each group, and gives the parts of that.
// 2. Parts of one group that may meet across batches are bundled, and each bundle is dissolved.
// 3. The dissolved bundles of each group are put together.
#include "layers/dissolve.h"

#include "layers/melt.h"
#include "layers/plan.h"
#include "ops/dissolve.h"
#include "wkb_cursor.h"

typedef struct {
    vesica_context *context;
    Callbacks callbacks;
    Index *leader_of; ///< For each feature, the first of its group.
    Lists groups;     ///< For each leader, the features of its group.
    Stash parts, bundles, dissolved;
    Index *bundle_of; ///< A union-find forest of the parts.
    ARRAY(int64_t) parents;
} Call;

static const bool FIRST_LEADS[] = {true, false};

static bool number_precedes(void *user, Index a, Index b)
{
    const int64_t *numbers = user;
    return numbers[a] < numbers[b];
}

static Status find_groups(Call *call, const int64_t *numbers, Index count)
{
    Arena *arena = &call->context->task.arena;
    Index *order;
    Pairs members = {0};
    TRY(ALLOC_ZERO(arena, call->leader_of, count));
    TRY(indices_count_up(arena, count, &order));
    if (numbers)
        TRY(indices_sort(arena, order, count, number_precedes, (void *)numbers));
    for (Index i = 0, leader = 0; i < count; i++) {
        if (!i || (numbers && numbers[order[i]] != numbers[leader]))
            leader = order[i];
        call->leader_of[order[i]] = leader;
        TRY(PUSH(arena, members, pair_of(leader, order[i])));
    }
    return lists_from_pairs(arena, members, count, &call->groups);
}

/// The product's parent is any feature of its group.
static Status deliver_group(void *receiver, const Product *product)
{
    Call *call = receiver;
    List group = lists_get(call->groups, call->leader_of[product->parents[0]]);
    call->parents.count = 0;
    for (Index i = 0; i < group.count; i++)
        TRY(PUSH(&call->context->task.arena, call->parents, group.at[i]));
    Product whole = {
        .wkb = product->wkb, .size = product->size, .parents = call->parents.at, .parent_count = group.count};
    return deliver_to_user(&call->callbacks, &whole);
}

static Status link_parts(void *user, const Pair *pairs, int count)
{
    Call *call = user;
    const Stash *parts = &call->parts;
    for (int i = 0; i < count; i++) {
        Index a = pair_high(pairs[i]), b = pair_low(pairs[i]);
        // Polygons of one batch are done with each other. Lines are not: each keeps the other from merging.
        bool are_done = parts->batches.at[a] == parts->batches.at[b] && parts->layer.fills.at[a] > 0 &&
                        parts->layer.fills.at[b] > 0;
        if (!are_done && box_meets(parts->layer.boxes.at[a], parts->layer.boxes.at[b]) &&
            call->leader_of[parts->parents.at[a]] == call->leader_of[parts->parents.at[b]])
            forest_join(call->bundle_of, a, b);
    }
    return STATUS_OK;
}

/// Stashes the collection of some parts.
static Status bundle(Call *call, List parts, Bytes *wkb, Bytes *buffer)
{
    Task *task = &call->context->task;
    const unsigned char header[] = {1, WKB_COLLECTION, 0, 0, 0};
    wkb->count = 0;
    TRY(bytes_append(&task->arena, wkb, header, sizeof header));
    TRY(bytes_append(&task->arena, wkb, &parts.count, sizeof parts.count));
    for (Index i = 0; i < parts.count; i++) {
        Stored stored = call->parts.layer.geometries.at[parts.at[i]];
        const unsigned char *part;
        TRY(store_get(task, &call->parts.layer.store, stored, buffer, &part));
        TRY(bytes_append(&task->arena, wkb, part, stored.size));
    }
    int64_t leader = call->leader_of[call->parts.parents.at[parts.at[0]]];
    return stash_product(&call->bundles, &(Product){.wkb = wkb->at, .size = wkb->count, .parents = &leader});
}

static Status bundle_parts(Call *call)
{
    Task *task = &call->context->task;
    Index count = call->parts.layer.boxes.count;
    View view;
    Pairs members = {0};
    Lists bundles;
    Bytes wkb = {0}, buffer = {0};
    TRY(view_make(&task->arena, &call->parts.layer, EVERYWHERE, &view));
    TRY(forest_new(&task->arena, count, &call->bundle_of));
    TRY(box_tree_join(task, &view.crowd.tree, &view.crowd.tree, link_parts, call));
    for (Index part = 0; part < count; part++)
        TRY(PUSH(&task->arena, members, pair_of(forest_root(call->bundle_of, part), part)));
    TRY(lists_from_pairs(&task->arena, members, count, &bundles));
    for (Index root = 0; root < count; root++)
        if (call->bundle_of[root] == root)
            TRY(bundle(call, lists_get(bundles, root), &wkb, &buffer));
    layer_clear(&call->parts.layer);
    return STATUS_OK;
}

/// Groups are dealt out to the parts of a call in turn.
static Status keep_own_groups(const Call *call, Job *job)
{
    Index *turn_of;
    TRY(ALLOC(&call->context->task.arena, turn_of, call->groups.count));
    for (Index leader = 0, turn = 0; leader < call->groups.count; leader++)
        turn_of[leader] = call->leader_of[leader] == leader ? turn++ % (Index)call->context->parts : NONE;
    for (Batch *batch = job->batches.at; batch < job->batches.at + job->batches.count; batch++) {
        Indices own = {0};
        for (Index i = 0; i < batch->own.count; i++)
            if (turn_of[call->bundles.parents.at[batch->own.at[i]]] == (Index)call->context->part)
                TRY(PUSH(&call->context->task.arena, own, batch->own.at[i]));
        batch->own = list_of(own);
    }
    return STATUS_OK;
}

static Status dissolve_bundles(Call *call, Precision precision)
{
    Job job;
    TRY(job_on_layer(call->context, &call->bundles.layer, &job));
    job.precision = precision;
    job.share = 0.8;
    for (Index stratum = 0; stratum < job.views[0].strata.count; stratum++)
        TRY(plan_by_place(&job, (Index[]){stratum, ALL_STRATA}, FIRST_LEADS, false));
    TRY(keep_own_groups(call, &job));
    TRY(melt_run(&job, (Grouping){NULL, false}, stash_product, &call->dissolved));
    layer_clear(&call->bundles.layer);
    return STATUS_OK;
}

/// `members` pairs the group's leader with each of its dissolved bundles.
static Status assemble_group(Call *call, Task *task, Pairs members)
{
    Drawing parts = {.feature_count = 1}, sorted = {.feature_count = 1};
    Bytes wkb = {0};
    for (Index i = 0; i < members.count; i++)
        TRY(layer_read(task, &call->dissolved.layer, pair_low(members.at[i]), &wkb, &parts));
    TRY(dissolve_order_parts(&task->arena, &parts, &sorted));
    TRY(wkb_write(task, &sorted, -1, &wkb));
    return deliver_group(
        call, &(Product){.wkb = wkb.at, .size = wkb.count, .parents = &(int64_t){pair_high(members.at[0])}});
}

static Status assemble_groups(Call *call)
{
    Task *task = &call->context->task;
    Pairs members = {0};
    for (Index i = 0; i < call->dissolved.parents.count; i++)
        TRY(PUSH(&task->arena, members, pair_of(call->bundles.parents.at[call->dissolved.parents.at[i]], i)));
    TRY(pairs_sort(&task->arena, members));
    for (Index first = 0, end; first < members.count; first = end) {
        end = pairs_lower_bound(members, pair_of(pair_high(members.at[first]) + 1, 0));
        Task helper = task_helper(task);
        TRY(task_dismiss(task, &helper,
                         assemble_group(call, &helper, (Pairs){members.at + first, end - first, 0})));
    }
    return task_progress(task, 1);
}

static Status dissolve_in_stages(Call *call, const vesica_layer *layer, const int64_t *numbers)
{
    vesica_context *context = call->context;
    Job job;
    TRY(find_groups(call, numbers, layer->boxes.count));
    TRY(job_on_layer(context, layer, &job));
    // Groups that overlap each other heavily must not meet in one map, while one group thins itself out.
    for (Index stratum = 0; stratum < (numbers ? job.views[0].strata.count : 1); stratum++)
        TRY(plan_by_place(&job, (Index[]){numbers ? stratum : ALL_STRATA, ALL_STRATA}, FIRST_LEADS, false));
    if (job.batches.count <= 1 && context->parts == 1)
        return melt_run(&job, (Grouping){call->leader_of, false}, deliver_group, call);

    job.share = 0.6;
    TRY(melt_run(&job, (Grouping){call->leader_of, true}, stash_product, &call->parts));
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    TRY(bundle_parts(call));
    TRY(dissolve_bundles(call, job.precision));
    context->error_bound += earlier_error;
    return assemble_groups(call);
}

Status layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                      vesica_piece_fn piece, void *user)
{
    REQUIRE(context, layer);
    REQUIRE(context, piece);
    Call call = {.context = context, .callbacks = {.piece = piece, .user = user}};
    call.parts.context = call.bundles.context = call.dissolved.context = context;
    Status status = dissolve_in_stages(&call, layer, groups);
    layer_clear(&call.parts.layer);
    layer_clear(&call.bundles.layer);
    layer_clear(&call.dissolved.layer);
    return status;
}

vesica_status vesica_layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                                    vesica_piece_fn piece, void *user)
{
    return CALL(context, layer_dissolve(context, layer, groups, piece, user));
}
