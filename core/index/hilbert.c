// Sorting along the Hilbert curve.
#include "index/hilbert.h"

/// Up to FEW points, the coarser curve has many more cells than points, and sorts in two passes instead of
/// three.
enum { FINE_BITS = 12, COARSE_BITS = 8, FEW = 4096, CROWD = 16 };

/// The keys of this many points are made side by side, which the compiler turns into vector instructions.
enum { BLOCK = 64 };

/// Gives each entry, as its high index, the place of its point's cell along the curve that fills a square of
/// side 2^`bits`.
static void find_keys(const Point *points, Point corner, double scale, int bits, Pairs entries)
{
    uint32_t x[BLOCK] = {0}, y[BLOCK] = {0}, keys[BLOCK] = {0};
    for (Index i = 0; i < entries.count; i++) {
        Point cell = point_scale(point_sub(points[pair_low(entries.at[i])], corner), scale);
        x[i] = (uint32_t)cell.x;
        y[i] = (uint32_t)cell.y;
    }
    for (int bit = bits - 1; bit >= 0; bit--) {
        for (Index i = 0, lanes = (entries.count + 3) / 4 * 4; i < lanes; i++) {
            uint32_t right = x[i] >> bit & 1, upper = y[i] >> bit & 1;
            keys[i] = keys[i] << 2 | right << 1 | (right ^ upper);
            // The lower quadrants hold mirror images: in the rising diagonal, and in the falling one.
            uint32_t lower = upper - 1, change = ((x[i] ^ y[i]) ^ -right) & lower;
            x[i] ^= change;
            y[i] ^= change;
        }
    }
    for (Index i = 0; i < entries.count; i++)
        entries.at[i] = pair_of(keys[i], pair_low(entries.at[i]));
}

/// Sorts entries whose low indices name points.
static Status sort_along_curve(Arena *arena, const Point *points, Pairs entries)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < entries.count; i++)
        box = box_join(box, box_of(points[pair_low(entries.at[i])], points[pair_low(entries.at[i])]));
    int bits = entries.count <= FEW ? COARSE_BITS : FINE_BITS;
    double scale = ((1 << bits) - 1) / greater(box.xmax - box.xmin, box.ymax - box.ymin);
    if (!(scale > 0 && scale < INFINITY))
        return STATUS_OK;
    for (Index first = 0; first < entries.count; first += BLOCK)
        find_keys(
            points, (Point){box.xmin, box.ymin}, scale, bits,
            (Pairs){entries.at + first, entries.count - first < BLOCK ? entries.count - first : BLOCK, 0});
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
