// The bytes of a layer's geometries: in memory up to a budget, and then in a temporary file.
#ifndef VESICA_LAYERS_STORE_H
#define VESICA_LAYERS_STORE_H

#include "base/task.h"

/// Where some bytes are: at `memory`, or if that is NULL, at `offset` in the file.
typedef struct {
    const unsigned char *memory;
    uint64_t offset;
    Index size;
} Stored;

/// A zeroed store is empty. Several threads may read one at a time.
typedef struct {
    Arena arena;
    uint64_t in_memory;
    unsigned char *room; ///< The unused part of the last block.
    size_t room_size;
    struct Spill *spill;
} Store;

Status store_put(Task *task, Store *store, const void *bytes, Index size, uint64_t budget, Stored *stored);

/// Points `bytes` at what was stored, which may be read into `buffer` for that.
Status store_get(Task *task, const Store *store, Stored stored, Bytes *buffer, const unsigned char **bytes);

void store_free(Store *store);

#endif
