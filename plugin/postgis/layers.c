// The library's layers within PostgreSQL's memory contexts.
#include "layers.h"

#include <utils/memutils.h>

MemoryContext memory_new(void)
{
    return __extension__ AllocSetContextCreate(CurrentMemoryContext, "vesica", ALLOCSET_DEFAULT_SIZES);
}

static void release_layer(void *layer)
{
    vesica_layer_free(layer);
}

vesica_layer *layer_new(Call *call, MemoryContext memory)
{
    Owner *owner = owner_new(memory, release_layer);
    vesica_layer *layer = NULL;
    vesica_status status = vesica_layer_new(call->context, &layer);
    owner_take(owner, layer);
    call_check(call, status);
    return layer;
}

void layer_add(Call *call, vesica_layer *layer, NullableDatum geometry, MemoryContext scratch)
{
    MemoryContext before = MemoryContextSwitchTo(scratch);
    Wkb wkb = geometry.isnull ? (Wkb){0} : call_read(call, geometry.value);
    call_check(call, vesica_layer_add(call->context, layer, wkb.bytes, wkb.size));
    MemoryContextSwitchTo(before);
    MemoryContextReset(scratch);
}

typedef struct {
    const Receiver *receiver;
    Wkb wkb;
    const int64_t *parents;
} Piece;

static void deliver(void *user)
{
    const Piece *piece = user;
    const Receiver *receiver = piece->receiver;
    MemoryContext before = MemoryContextSwitchTo(receiver->scratch);
    receiver->receive(receiver->user, call_write(receiver->call, piece->wkb), piece->parents);
    MemoryContextSwitchTo(before);
    MemoryContextReset(receiver->scratch);
}

int receive_piece(void *receiver, const unsigned char *wkb, size_t size, const int64_t *parents,
                  size_t parent_count)
{
    (void)parent_count;
    Piece piece = {receiver, {wkb, size}, parents};
    return call_shielded(piece.receiver->call, deliver, &piece);
}

Datum geometry_copy(Datum geometry, MemoryContext memory)
{
    MemoryContext before = MemoryContextSwitchTo(memory);
    Datum copy = PointerGetDatum(PG_DETOAST_DATUM_COPY(geometry));
    MemoryContextSwitchTo(before);
    return copy;
}
