// Finds blocks, and measures their expansion before any is inserted.
#include "formats/dxf/blocks.h"

#include "formats/dxf/bounds.h"

#include <stdlib.h>

enum { IS_EXTERNAL = 4 };

static int by_name(const void *a, const void *b)
{
    return compare_names(((const DxfBlock *)a)->name, ((const DxfBlock *)b)->name);
}

Status blocks_read(Arena *arena, Blocks *blocks, Entry section)
{
    bool is_open = false;
    for (Entry entry; entry_next(&section, &entry);) {
        if (entry_is(entry, "BLOCK")) {
            TRY(PUSH(arena, *blocks,
                     (DxfBlock){.record = entry,
                                .name = entry_text(entry, 2, ""),
                                .base = entry_point(entry, 10, (Xyz){0}),
                                .entities = {entry.end, entry.end},
                                .is_external = entry_integer(entry, 70, 0) & IS_EXTERNAL}));
            is_open = true;
        } else if (entry_is(entry, "ENDBLK")) {
            is_open = false;
        } else if (is_open) {
            LAST(*blocks).entities.end = entry.end;
        }
    }
    if (blocks->count > 0)
        qsort(blocks->at, blocks->count, sizeof *blocks->at, by_name);
    return STATUS_OK;
}

DxfBlock *blocks_find(const Blocks *blocks, Entry insert)
{
    DxfBlock key = {.name = entry_text(insert, 2, "")};
    return blocks->count ? bsearch(&key, blocks->at, blocks->count, sizeof key, by_name) : NULL;
}

bool entry_names_block(Entry entry)
{
    return entry_is(entry, "INSERT") || entry_is(entry, "DIMENSION") || entry_is(entry, "ARC_DIMENSION") ||
           entry_is(entry, "LARGE_RADIAL_DIMENSION") || entry_is(entry, "ACAD_TABLE");
}

int insert_repeats(Entry insert, int code)
{
    int count = entry_integer(insert, code, 1);
    return count > 1 && entry_number(insert, code == 70 ? 44 : 45, 0) != 0 ? count : 1;
}

/// Adds the depth and the expansion of the blocks that `outer` inserts to its own.
static Status measure(Blocks *blocks, const Tags *tags, DxfBlock *outer, int level)
{
    outer->state = BLOCK_OPEN;
    for (Entry rest = outer->entities, entry; entry_next(&rest, &entry);) {
        DxfBlock *block = entry_is(entry, "INSERT") ? blocks_find(blocks, entry) : NULL;
        if (!block)
            continue;
        if (block->state == BLOCK_OPEN)
            return tags_fail(tags, STATUS_BAD_INPUT, entry.at,
                             "this INSERT puts a block inside itself: remove it");
        if (block->state == BLOCK_UNSEEN && level < MAX_BLOCK_DEPTH) {
            block->expansion = 1 + (double)(block->entities.end - block->entities.at);
            TRY(measure(blocks, tags, block, level + 1));
        }
        if (level + block->depth >= MAX_BLOCK_DEPTH)
            return tags_fail(tags, STATUS_LIMIT, entry.at,
                             "blocks nest deeper than the limit of %d: explode some", MAX_BLOCK_DEPTH);
        outer->depth = outer->depth > block->depth ? outer->depth : block->depth + 1;
        outer->expansion += block->expansion * insert_repeats(entry, 70) * insert_repeats(entry, 71);
        if (outer->expansion > MAX_EXPANSION)
            return tags_fail(tags, STATUS_LIMIT, entry.at,
                             "blocks expand past the limit of %d group codes: split the drawing",
                             MAX_EXPANSION);
    }
    outer->state = BLOCK_MEASURED;
    return STATUS_OK;
}

Status blocks_check(Blocks *blocks, const Tags *tags, Entry entities)
{
    return measure(blocks, tags, &(DxfBlock){.entities = entities}, 0);
}
