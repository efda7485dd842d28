// Filling a layer from rows, and receiving its pieces as geometries.
#ifndef VESICA_POSTGIS_LAYERS_H
#define VESICA_POSTGIS_LAYERS_H

#include "call.h"

/// A memory context within the current one.
MemoryContext memory_new(void);

/// A layer that lasts as long as `memory`.
vesica_layer *layer_new(Call *call, MemoryContext memory);

/// Appends a geometry, or an empty place for NULL. `scratch` is reset.
void layer_add(Call *call, vesica_layer *layer, NullableDatum geometry, MemoryContext scratch);

/// Where the pieces of a result go. `receive` may raise errors. It runs in `scratch`, which is then reset.
typedef struct {
    Call *call;
    MemoryContext scratch;
    void (*receive)(void *user, Datum geometry, const int64_t *parents);
    void *user;
} Receiver;

/// The `vesica_piece_fn` of a `Receiver`.
int receive_piece(void *receiver, const unsigned char *wkb, size_t size, const int64_t *parents,
                  size_t parent_count);

/// A copy of a geometry in `memory`.
Datum geometry_copy(Datum geometry, MemoryContext memory);

#endif
