#include "builders/sweep/table.h"

enum { FIRST_CAPACITY = 64 };

static Entry *find_slot(const Table *table, uint64_t key)
{
    size_t slot = scramble(key) & (table->capacity - 1);
    while (table->entries[slot].value != NONE && table->entries[slot].key != key)
        slot = (slot + 1) & (table->capacity - 1);
    return &table->entries[slot];
}

Index table_get(const Table *table, uint64_t key)
{
    return table->capacity ? find_slot(table, key)->value : NONE;
}

static Status grow(Arena *arena, Table *table)
{
    Table grown = {.capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY, .count = table->count};
    TRY(ALLOC_NONE(arena, grown.entries, grown.capacity));
    for (size_t i = 0; i < table->capacity; i++)
        if (table->entries[i].value != NONE)
            *find_slot(&grown, table->entries[i].key) = table->entries[i];
    arena_release(arena, table->entries);
    *table = grown;
    return STATUS_OK;
}

Status table_put(Arena *arena, Table *table, uint64_t key, Index value)
{
    if (2 * table->count >= table->capacity)
        TRY(grow(arena, table));
    Entry *entry = find_slot(table, key);
    table->count += entry->value == NONE;
    *entry = (Entry){key, value};
    return STATUS_OK;
}
