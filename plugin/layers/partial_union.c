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

static Status unite_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const Grouping *grouping = plan->settings;
    BatchInput input;
    TRY(batch_input_load(plan, task, batch, output, &input));
    GroupedGeometry grouped = {.geometry = input.geometry};
    TRY(group_input(&task->arena, grouping, &input, &grouped.group_of));
    TRY(dissolve(task, plan->precision, &grouped, grouping->is_partial, &input.consumer));
    output->error_bound = grouped.error_bound;
    return STATUS_OK;
}

Status partial_union_run(BatchPlan *plan, Grouping grouping, Status (*deliver)(void *, const OutputPiece *),
                         void *receiver)
{
    BatchPlan ready = *plan;
    ready.work = unite_batch;
    ready.settings = &grouping;
    ready.deliver = deliver;
    ready.receiver = receiver;
    return batch_plan_run(&ready);
}

Status temp_layer_add(void *temp, const OutputPiece *piece)
{
    TempLayer *into = temp;
    Task *task = &into->context->task;
    TRY(PUSH(&task->arena, into->parents, (Index)piece->parents[0]));
    TRY(PUSH(&task->arena, into->batches, piece->batch));
    vesica_layer *layer = &into->layer;
    for (Index i = 0; i < piece->provenance.count; i++)
        TRY(PUSH(&layer->arena, layer->provenance, piece->provenance.at[i]));
    TRY(PUSH(&layer->arena, layer->provenance_ends, layer->provenance.count));
    return layer_append_within(into->context, &into->layer, piece->wkb, piece->size);
}

Status partial_union_of(LayerIndex index, double share, TempLayer *temp)
{
    BatchPlan plan;
    Index *leader_of;
    TRY(ALLOC_ZERO(&temp->context->task.arena, leader_of, index.layer->boxes.count));
    TRY(batch_plan_init(temp->context, index, (LayerIndex){0}, &plan));
    plan.precision = (Precision){.magnitude = plan.precision.magnitude};
    plan.share = share;
    TRY(plan_by_place(&plan, (Index[]){ALL_TIERS, ALL_TIERS}, (bool[]){true, false}, false));
    return partial_union_run(&plan, (Grouping){leader_of, false}, temp_layer_add, temp);
}
