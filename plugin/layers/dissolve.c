// Dissolving a layer. One batch is dissolved at once. Otherwise it takes three stages, so that no map holds
// more than a batch or one connected part of the result:
//
// 1. Each batch unites its share of each group, and gives the parts of that.
// 2. Parts of one group that may meet across batches are bundled, and each bundle is dissolved.
// 3. The dissolved bundles of each group are put together.
#include "layers/dissolve.h"

#include "layers/partial_union.h"
#include "layers/plan.h"
#include "ops/dissolve.h"

typedef struct {
    vesica_context *context;
    Callbacks callbacks;
    Index *leader_of; ///< For each feature, the first of its group.
    Lists groups;     ///< For each leader, the features of its group.
    TempLayer parts, bundles, dissolved;
    Index *bundle_of; ///< A union-find forest of the parts.
    ARRAY(int64_t) parents;
} DissolveCall;

static const bool FIRST_LEADS[] = {true, false};

static bool number_precedes(void *user, Index a, Index b)
{
    const int64_t *numbers = user;
    return numbers[a] < numbers[b];
}

static Status find_groups(DissolveCall *call, const int64_t *numbers, Index count)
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

/// The piece's parent is any feature of its group.
static Status deliver_group(void *receiver, const OutputPiece *piece)
{
    DissolveCall *call = receiver;
    List group = lists_get(call->groups, call->leader_of[piece->parents[0]]);
    call->parents.count = 0;
    for (Index i = 0; i < group.count; i++)
        TRY(PUSH(&call->context->task.arena, call->parents, group.at[i]));
    OutputPiece whole = {
        .wkb = piece->wkb, .size = piece->size, .parents = call->parents.at, .parent_count = group.count};
    return deliver_to_user(&call->callbacks, &whole);
}

static Status link_parts(void *user, const Pair *pairs, int count)
{
    DissolveCall *call = user;
    const TempLayer *parts = &call->parts;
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

/// Appends a feature of a temporary layer, with its provenance.
static Status read_part(Task *task, const TempLayer *temp, Index part, Bytes *buffer, Geometry *geometry)
{
    Index first = geometry->paths.count;
    TRY(layer_read(task, &temp->layer, part, buffer, geometry));
    return layer_trace(&task->arena, &temp->layer, 0, part, first, geometry);
}

/// Makes one bundle of some parts.
static Status bundle(DissolveCall *call, Task *task, List parts)
{
    Geometry all = {.feature_count = 1};
    Bytes wkb = {0};
    for (Index i = 0; i < parts.count; i++)
        TRY(read_part(task, &call->parts, parts.at[i], &wkb, &all));
    OutputPiece piece = {.parents = &(int64_t){call->leader_of[call->parts.parents.at[parts.at[0]]]}};
    TRY(output_piece_encode(task, &all, &wkb, &piece));
    return temp_layer_add(&call->bundles, &piece);
}

static Status bundle_parts(DissolveCall *call)
{
    Task *task = &call->context->task;
    Index count = call->parts.layer.boxes.count;
    LayerIndex index;
    Pairs members = {0};
    Lists bundles;
    TRY(layer_index_make_flat(task, &call->parts.layer, &index));
    TRY(forest_new(&task->arena, count, &call->bundle_of));
    TRY(box_tree_join(task, &index.overlap.tree, &index.overlap.tree, link_parts, call));
    for (Index part = 0; part < count; part++)
        TRY(PUSH(&task->arena, members, pair_of(forest_root(call->bundle_of, part), part)));
    TRY(lists_from_pairs(&task->arena, members, count, &bundles));
    for (Index root = 0; root < count; root++) {
        Task helper = task_helper(task);
        if (call->bundle_of[root] == root)
            TRY(task_dismiss(task, &helper, bundle(call, &helper, lists_get(bundles, root))));
    }
    layer_clear(&call->parts.layer);
    return STATUS_OK;
}

/// Groups are dealt out to the parts of a call in turn.
static Status keep_own_groups(const DissolveCall *call, BatchPlan *plan)
{
    Index *turn_of;
    TRY(ALLOC(&call->context->task.arena, turn_of, call->groups.count));
    for (Index leader = 0, turn = 0; leader < call->groups.count; leader++)
        turn_of[leader] = call->leader_of[leader] == leader ? turn++ % (Index)call->context->parts : NONE;
    for (Batch *batch = plan->batches.at; batch < plan->batches.at + plan->batches.count; batch++) {
        Indices own = {0};
        for (Index i = 0; i < batch->own.count; i++)
            if (turn_of[call->bundles.parents.at[batch->own.at[i]]] == (Index)call->context->part)
                TRY(PUSH(&call->context->task.arena, own, batch->own.at[i]));
        batch->own = list_of(own);
    }
    return STATUS_OK;
}

static Status dissolve_bundles(DissolveCall *call, Precision precision)
{
    BatchPlan plan;
    TRY(batch_plan_on_layer(call->context, &call->bundles.layer, &plan));
    plan.precision = precision;
    plan.share = 0.8;
    for (Index tier = 0; tier < plan.indexes[0].tiers.count; tier++)
        TRY(plan_by_place(&plan, (Index[]){tier, ALL_TIERS}, FIRST_LEADS, false));
    TRY(keep_own_groups(call, &plan));
    TRY(partial_union_run(&plan, (Grouping){NULL, false}, temp_layer_add, &call->dissolved));
    layer_clear(&call->bundles.layer);
    return STATUS_OK;
}

/// `members` pairs the group's leader with each of its dissolved bundles.
static Status assemble_group(DissolveCall *call, Task *task, Pairs members)
{
    Geometry parts = {.feature_count = 1}, sorted = {.feature_count = 1};
    Bytes wkb = {0};
    for (Index i = 0; i < members.count; i++)
        TRY(read_part(task, &call->dissolved, pair_low(members.at[i]), &wkb, &parts));
    TRY(dissolve_order_parts(&task->arena, &parts, &sorted));
    OutputPiece piece = {.parents = &(int64_t){pair_high(members.at[0])}};
    TRY(output_piece_encode(task, &sorted, &wkb, &piece));
    TRY(context_show_provenance(call->context, piece.provenance));
    return deliver_group(call, &piece);
}

static Status assemble_groups(DissolveCall *call)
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

static Status dissolve_in_stages(DissolveCall *call, const vesica_layer *layer, const int64_t *numbers)
{
    vesica_context *context = call->context;
    BatchPlan plan;
    TRY(find_groups(call, numbers, layer->boxes.count));
    LayerIndex index;
    TRY(numbers || !precision_is_full(context->precision)
            ? layer_index_make(context, layer, EVERYWHERE, &index)
            : layer_index_make_flat(&context->task, layer, &index));
    TRY(batch_plan_init(context, index, (LayerIndex){0}, &plan));
    if (numbers)
        TRY(layer_index_warn_of_tiers(context, plan.indexes));
    // Groups that overlap each other heavily must not meet in one map, while one group thins itself out.
    for (Index tier = 0; tier < (numbers ? plan.indexes[0].tiers.count : 1); tier++)
        TRY(plan_by_place(&plan, (Index[]){numbers ? tier : ALL_TIERS, ALL_TIERS}, FIRST_LEADS, false));
    if (plan.batches.count <= 1 && context->parts == 1)
        return partial_union_run(&plan, (Grouping){call->leader_of, false}, deliver_group, call);

    plan.share = 0.6;
    TRY(partial_union_run(&plan, (Grouping){call->leader_of, true}, temp_layer_add, &call->parts));
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    TRY(bundle_parts(call));
    TRY(dissolve_bundles(call, plan.precision));
    context->error_bound += earlier_error;
    return assemble_groups(call);
}

Status layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                      vesica_piece_fn piece, void *user)
{
    REQUIRE(context, layer);
    REQUIRE(context, piece);
    DissolveCall call = {.context = context, .callbacks = {.piece = piece, .user = user}};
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
