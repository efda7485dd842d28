#include "layers/temp_layer.h"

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

Status temp_layer_get(Task *task, const TempLayer *temp, Index feature, Bytes *buffer, OutputPiece *piece)
{
    const vesica_layer *layer = &temp->layer;
    Index first = feature ? layer->provenance_ends.at[feature - 1] : 0;
    Index count = layer->provenance_ends.at[feature] - first;
    piece->provenance = (Provenances){count ? layer->provenance.at + first : NULL, count, 0};
    piece->size = layer->geometries.at[feature].size;
    return store_get(task, &layer->store, layer->geometries.at[feature], buffer, &piece->wkb);
}

typedef struct {
    const Index *parents;
    Precedes precedes;
    void *user;
} ParentOrder;

static bool feature_precedes(void *user, Index a, Index b)
{
    const ParentOrder *order = user;
    Index first = order->parents[a], second = order->parents[b];
    if (order->precedes &&
        order->precedes(order->user, first, second) != order->precedes(order->user, second, first))
        return order->precedes(order->user, first, second);
    return first < second;
}

static Status copy_in_order(const TempLayer *temp, ParentOrder by, TempLayer *sorted)
{
    Task *task = &temp->context->task;
    Index *order;
    Bytes buffer = {0};
    TRY(indices_count_up(&task->arena, temp->parents.count, &order));
    TRY(indices_sort(&task->arena, order, temp->parents.count, feature_precedes, &by));
    for (Index i = 0; i < temp->parents.count; i++) {
        OutputPiece piece = {.parents = &(int64_t){temp->parents.at[order[i]]}};
        TRY(temp_layer_get(task, temp, order[i], &buffer, &piece));
        TRY(temp_layer_add(sorted, &piece));
    }
    return task_poll(task);
}

Status temp_layer_sort(TempLayer *temp, Precedes precedes, void *user)
{
    TempLayer sorted = {.context = temp->context};
    Status status = copy_in_order(temp, (ParentOrder){temp->parents.at, precedes, user}, &sorted);
    layer_clear(&temp->layer);
    *temp = sorted;
    return status;
}
