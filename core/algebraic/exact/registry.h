// A hash table that keeps one object of each value, so that equal objects are equal pointers.
#ifndef VESICA_EXACT_REGISTRY_H
#define VESICA_EXACT_REGISTRY_H

#include "base/arena.h"

typedef struct {
    uint64_t hash;
    void *object; ///< NULL in a free slot.
} Registered;

/// A zeroed registry is empty.
typedef struct {
    Registered *slots;
    size_t capacity, count;
} Registry;

typedef bool (*Matches)(const void *object, const void *key);

static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

/// The object with this hash that matches `key`, or NULL.
void *registry_find(const Registry *registry, uint64_t hash, Matches matches, const void *key);

/// Adds `size` zeroed bytes for the caller to fill in, and returns them, or NULL.
void *registry_add(Arena *arena, Registry *registry, uint64_t hash, size_t size);

#endif
