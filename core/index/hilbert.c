// Sorting along the Hilbert curve.
#include "index/hilbert.h"

enum { BITS = 11, CROWD = 16 };

/// The place of a cell along the curve that fills a square of side 2^BITS.
static Index hilbert_key(unsigned x, unsigned y)
{
    Index key = 0;
    for (int bit = BITS - 1; bit >= 0; bit--) {
        unsigned right = x >> bit & 1, upper = y >> bit & 1;
        key = key << 2 | (3 * right ^ upper);
        // The lower quadrants hold mirror images: in the rising diagonal, and in the falling one.
        unsigned lower = upper - 1, change = ((x ^ y) ^ -right) & lower;
        x ^= change;
        y ^= change;
    }
    return key;
}

/// Sorts entries whose low indices name points.
static Status sort_along_curve(Arena *arena, const Point *points, Pairs entries)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < entries.count; i++)
        box = box_join(box, box_of(points[pair_low(entries.at[i])], points[pair_low(entries.at[i])]));
    double scale = ((1 << BITS) - 1) / greater(box.xmax - box.xmin, box.ymax - box.ymin);
    if (!(scale > 0 && scale < INFINITY))
        return STATUS_OK;
    for (Index i = 0; i < entries.count; i++) {
        Index item = pair_low(entries.at[i]);
        Point cell = point_scale(point_sub(points[item], (Point){box.xmin, box.ymin}), scale);
        entries.at[i] = pair_of(hilbert_key((unsigned)cell.x, (unsigned)cell.y), item);
    }
    TRY(pairs_sort_by_high(arena, entries));
    for (Index first = 0, end = 0; first < entries.count; first = end) {
        while (end < entries.count && pair_high(entries.at[end]) == pair_high(entries.at[first]))
            end++;
        if (end - first > CROWD)
            TRY(sort_along_curve(arena, points, (Pairs){entries.at + first, end - first, 0}));
    }
    return STATUS_OK;
}

Status hilbert_order(Arena *arena, const Point *points, Index count, Index **order)
{
    Pairs entries = {NULL, count, count};
    TRY(ALLOC(arena, entries.at, count));
    TRY(ALLOC(arena, *order, count));
    for (Index i = 0; i < count; i++)
        entries.at[i] = i;
    TRY(sort_along_curve(arena, points, entries));
    for (Index i = 0; i < count; i++)
        (*order)[i] = pair_low(entries.at[i]);
    arena_release(arena, entries.at);
    return STATUS_OK;
}

Status hilbert_arrange(Arena *arena, const Point *points, Index *items, Index count)
{
    Index *order;
    TRY(hilbert_order(arena, points, count, &order));
    for (Index i = 0; i < count; i++)
        order[i] = items[order[i]];
    for (Index i = 0; i < count; i++)
        items[i] = order[i];
    arena_release(arena, order);
    return STATUS_OK;
}
