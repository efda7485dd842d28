// A batch unites only its own features. Their neighbours are in its map too, so that an edge is split at the
// same vertices in every batch.
#include "layers/partial_union.h"

#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/dissolve.h"

/// Numbers the batch's input's groups by their first features in it, which is what the consumer takes as a
/// parent.
static Status group_input(Arena *arena, const Grouping *grouping, const BatchInput *input, Indices *group_of)
{
    Pairs members = {0};
    TRY(RESERVE(arena, *group_of, input->members.count));
    for (Index i = 0; i < input->members.count; i++) {
        group_of->at[group_of->count++] = grouping->leader_of ? NONE : i;
        if (grouping->leader_of && input->is_own[i])
            TRY(PUSH(arena, members, pair_of(grouping->leader_of[input->members.at[i]], i)));
    }
    TRY(pairs_sort(arena, members));
    for (Index i = 0, first = 0; i < members.count; i++) {
        first = pair_high(members.at[i]) == pair_high(members.at[first]) ? first : i;
        group_of->at[pair_low(members.at[i])] = pair_low(members.at[first]);
    }
    return STATUS_OK;
}

/// The cascade unites features ahead of the map, differently in each batch. Short of full precision that
/// would show at the seams, so it is then left to batches that cannot do without it.
static bool may_cascade(const BatchPlan *plan, Batch batch)
{
    bool is_heavy = false;
    for (Index i = 0; i < batch.own.count; i++)
        is_heavy |= plan->indexes[0].tier_of[batch.own.at[i]] > 0;
    return is_heavy || precision_is_full(plan->precision);
}

static Status unite_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const Grouping *grouping = plan->settings;
    bool cascades = may_cascade(plan, batch);
    BatchInput input;
    LabelledMap labelled;
    TRY(cascades ? batch_input_load(plan, task, batch, output, &input)
                 : batch_input_label(plan, task, batch, output, &input, &labelled));
    GroupedGeometry grouped = {.geometry = input.geometry};
    TRY(group_input(&task->arena, grouping, &input, &grouped.group_of));
    TRY(cascades ? dissolve(task, plan->precision, &grouped, grouping->is_partial, &input.consumer)
                 : dissolve_labelled(task, plan->precision, &labelled, &grouped, grouping->is_partial,
                                     &input.consumer));
    output->error_bound = grouped.error_bound;
    return STATUS_OK;
}

Status partial_union_run(BatchPlan *plan, Grouping grouping, Status (*deliver)(void *, const OutputPiece *),
                         void *receiver)
{
    BatchPlan ready = *plan;
    ready.measures_edges = true;
    ready.work = unite_batch;
    ready.settings = &grouping;
    ready.deliver = deliver;
    ready.receiver = receiver;
    return batch_plan_run(&ready);
}

/// Appends a feature of a user's layer as it is.
static Status copy_feature(Task *task, LayerIndex index, Index feature, TempLayer *temp)
{
    Geometry geometry = {.feature_count = 1};
    Bytes wkb = {0};
    OutputPiece piece = {.parents = &(int64_t){feature}};
    TRY(layer_read(task, index.layer, feature, &wkb, &geometry));
    if (temp->context->traces)
        TRY(layer_trace(&task->arena, index.layer, index.side, feature, 0, &geometry));
    TRY(output_piece_encode(task, &geometry, &wkb, &piece));
    return temp_layer_add(temp, &piece);
}

Status partial_union_of(LayerIndex index, double share, TempLayer *temp)
{
    BatchPlan plan;
    Index *leader_of;
    List light = lists_get(index.tiers, 0);
    for (Index i = 0; i < light.count; i++) {
        Task helper = task_helper(&temp->context->task);
        TRY(task_dismiss(&temp->context->task, &helper, copy_feature(&helper, index, light.at[i], temp)));
    }
    TRY(ALLOC_ZERO(&temp->context->task.arena, leader_of, index.layer->boxes.count));
    TRY(batch_plan_init(temp->context, index, (LayerIndex){0}, &plan));
    plan.precision = (Precision){.magnitude = plan.precision.magnitude};
    plan.share = share;
    TRY(plan_by_place(&plan, (Index[]){HEAVY_TIERS, ALL_TIERS}, (bool[]){true, false}, false));
    TRY(partial_union_run(&plan, (Grouping){leader_of, false}, temp_layer_add, temp));
    temp->layer.extent = layer_extent(index.layer); // So that a plan on either layer has the same epsilon.
    return STATUS_OK;
}
