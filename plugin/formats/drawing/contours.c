// Walks the forest of nested rings, from the leaves up.
#include "formats/drawing/contours.h"

#include "base/lists.h"
#include "ops/nest.h"

typedef struct {
    Lists inner;  ///< For each ring, those to cut before it.
    Index *taken; ///< For each ring, how many of those have been visited, or NONE before its own visit.
    Indices stack;
} Walk;

static Status visit(Arena *arena, Walk *walk, Index ring)
{
    if (walk->taken[ring] != NONE)
        return STATUS_OK;
    walk->taken[ring] = 0;
    return PUSH(arena, walk->stack, ring);
}

static Status add_tree(Arena *arena, Walk *walk, Index root, Indices *order)
{
    TRY(visit(arena, walk, root));
    while (walk->stack.count > 0) {
        Index ring = LAST(walk->stack);
        List inner = lists_get(walk->inner, ring);
        if (walk->taken[ring] < inner.count) {
            TRY(visit(arena, walk, inner.at[walk->taken[ring]++]));
        } else {
            walk->stack.count--;
            TRY(PUSH(arena, *order, ring));
        }
    }
    return STATUS_OK;
}

// Where parts overlap, the smallest ring around a hole need not be its own shell, so both links count. What
// lies within copies of a ring is linked to their original, which is therefore cut first.
Status contours_order(Task *task, const Geometry *rings, const Index *shell_of, Indices *order)
{
    Index *originals, *around, count = rings->feature_count;
    Pairs links = {0};
    TRY(nest_rings(task, rings, &originals, &around));
    for (Index ring = 0; ring < count; ring++) {
        TRY(around[ring] == NONE ? STATUS_OK : PUSH(&task->arena, links, pair_of(around[ring], ring)));
        TRY(originals[ring] == ring ? STATUS_OK : PUSH(&task->arena, links, pair_of(ring, originals[ring])));
        TRY(shell_of[ring] == NONE ? STATUS_OK : PUSH(&task->arena, links, pair_of(shell_of[ring], ring)));
    }
    Walk walk = {0};
    TRY(lists_from_pairs(&task->arena, links, count, &walk.inner));
    TRY(ALLOC_NONE(&task->arena, walk.taken, count));
    for (Index ring = 0; ring < count; ring++)
        if (around[ring] == NONE && shell_of[ring] == NONE)
            TRY(add_tree(&task->arena, &walk, ring, order));
    for (Index ring = 0; ring < count; ring++) // An invalid polygon may lie within its own hole.
        TRY(add_tree(&task->arena, &walk, ring, order));
    return STATUS_OK;
}
