// A hash table from numbers to indices.
#ifndef VESICA_SWEEP_TABLE_H
#define VESICA_SWEEP_TABLE_H

#include "base/lists.h"

typedef struct {
    uint64_t key;
    Index value; ///< NONE in a free slot.
} Entry;

/// A zeroed table is empty.
typedef struct {
    Entry *entries;
    size_t capacity, count;
} Table;

/// The value of a key, or NONE.
Index table_get(const Table *table, uint64_t key);

/// Sets the value of a key to something other than NONE.
Status table_put(Arena *arena, Table *table, uint64_t key, Index value);

#endif
