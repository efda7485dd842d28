#include "algebraic/exact/registry.h"

enum { FIRST_CAPACITY = 64 };

void *registry_find(const Registry *registry, uint64_t hash, Matches matches, const void *key)
{
    for (size_t i = hash; registry->capacity > 0; i++) {
        Registered slot = registry->slots[i & (registry->capacity - 1)];
        if (!slot.object || (slot.hash == hash && matches(slot.object, key)))
            return slot.object;
    }
    return NULL;
}

static void place(Registry *registry, Registered entry)
{
    size_t i = entry.hash;
    while (registry->slots[i & (registry->capacity - 1)].object)
        i++;
    registry->slots[i & (registry->capacity - 1)] = entry;
    registry->count++;
}

static Status grow(Arena *arena, Registry *registry)
{
    Registry larger = {.capacity = registry->capacity ? 2 * registry->capacity : FIRST_CAPACITY};
    TRY(ALLOC_ZERO(arena, larger.slots, larger.capacity));
    for (size_t i = 0; i < registry->capacity; i++)
        if (registry->slots[i].object)
            place(&larger, registry->slots[i]);
    if (registry->slots)
        arena_release(arena, registry->slots);
    *registry = larger;
    return STATUS_OK;
}

void *registry_add(Arena *arena, Registry *registry, uint64_t hash, size_t size)
{
    if (2 * registry->count >= registry->capacity && grow(arena, registry) != STATUS_OK)
        return NULL;
    void *object = arena_alloc_filled(arena, 1, size, 0);
    if (object)
        place(registry, (Registered){hash, object});
    return object;
}
