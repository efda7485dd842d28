// Sets of names, by open addressing.
#include "formats/dxf/names.h"

#include "base/lists.h"

/// The slot that holds a name, or else the free one where it belongs.
static Index *slot_of(const Names *names, const char *name)
{
    enum { CASE_BIT = 'a' - 'A', MULTIPLIER = 257 };
    uint64_t hash = 0;
    for (const char *at = name; *at; at++)
        hash = hash * MULTIPLIER + ((unsigned char)*at | CASE_BIT);
    for (hash = scramble(hash);; hash++) {
        Index *slot = &names->slots[hash & (names->slot_count - 1)];
        if (*slot == NONE || same_name(names->list.at[*slot], name))
            return slot;
    }
}

Index names_find(const Names *names, const char *name)
{
    return names->slot_count ? *slot_of(names, name) : NONE;
}

static Status grow(Arena *arena, Names *names)
{
    size_t count = names->slot_count ? 2 * names->slot_count : 16;
    Index *slots;
    TRY(ALLOC_NONE(arena, slots, count));
    names->slots = slots;
    names->slot_count = count;
    for (Index i = 0; i < names->list.count; i++)
        *slot_of(names, names->list.at[i]) = i;
    return STATUS_OK;
}

Status names_add(Arena *arena, Names *names, const char *name, Index *place)
{
    TRY(2 * (size_t)names->list.count < names->slot_count ? STATUS_OK : grow(arena, names));
    Index *slot = slot_of(names, name);
    if (*slot == NONE) {
        TRY(string_keep(arena, name, &name));
        TRY(PUSH(arena, names->list, name));
        *slot = names->list.count - 1;
    }
    *place = *slot;
    return STATUS_OK;
}

Status names_add_distinct(Arena *arena, Names *names, const char *name)
{
    Text numbered = {.arena = arena};
    const char *distinct = name;
    for (long long number = names->list.count; names_find(names, distinct) != NONE; number++) {
        text_clear(&numbered);
        text_put(&numbered, name);
        text_print(&numbered, "_%lld", number);
        TRY(numbered.status);
        distinct = text_string(&numbered);
    }
    return names_add(arena, names, distinct, &(Index){0});
}
