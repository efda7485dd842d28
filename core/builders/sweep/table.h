// A hash table from numbers to indices.
#ifndef VESICA_SWEEP_TABLE_H
#define VESICA_SWEEP_TABLE_H

#include "base/arena.h"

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

/// Spreads the bits of a number, one to one.
static inline uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 31) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 29) * 0x9e3779b97f4a7c15U;
    return bits ^ bits >> 32;
}

#endif
