// Sorting along the Hilbert curve.
#include "index/hilbert.h"

/// The curve fills a square of side 2^BITS, and is followed STRIDE bits of x and y at a time.
enum { BITS = 12, STRIDE = 2, CELLS = 1 << 2 * STRIDE, CROWD = 16 };

/// A part of the curve is the whole, mirrored in none, either or both of the diagonals.
enum { IN_RISING = 1, IN_FALLING = 2, MIRRORINGS = 4 };

/// For each mirroring, and cell of a square of side 2^STRIDE: its place along the curve, plus CELLS times the
/// mirroring of the part in that cell.
typedef struct {
    uint8_t at[MIRRORINGS * CELLS];
} Steps;

static Steps find_steps(void)
{
    Steps steps;
    for (unsigned i = 0; i < MIRRORINGS * CELLS; i++) {
        unsigned mirroring = i / CELLS, place = 0;
        for (int bit = STRIDE - 1; bit >= 0; bit--) {
            unsigned x = i >> (STRIDE + bit) & 1, y = i >> bit & 1;
            unsigned change = (mirroring & IN_RISING ? x ^ y : 0) ^ (mirroring & IN_FALLING ? x ^ y ^ 1 : 0);
            unsigned right = x ^ change, upper = y ^ change;
            place = place << 2 | (3 * right ^ upper);
            mirroring ^= upper ? 0 : right ? IN_FALLING : IN_RISING;
        }
        steps.at[i] = (uint8_t)(mirroring * CELLS + place);
    }
    return steps;
}

static inline Index hilbert_key(const Steps *steps, unsigned x, unsigned y)
{
    const unsigned low = (1 << STRIDE) - 1;
    Index key = 0, step = 0;
    for (int bit = BITS - STRIDE; bit >= 0; bit -= STRIDE) {
        step = steps->at[step / CELLS * CELLS + ((x >> bit & low) << STRIDE | (y >> bit & low))];
        key = key * CELLS + step % CELLS;
    }
    return key;
}

/// Sorts entries whose low indices name points.
static Status sort_along_curve(Arena *arena, const Steps *steps, const Point *points, Pairs entries)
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
        entries.at[i] = pair_of(hilbert_key(steps, (unsigned)cell.x, (unsigned)cell.y), item);
    }
    TRY(pairs_sort_by_high(arena, entries));
    for (Index first = 0, end = 0; first < entries.count; first = end) {
        while (end < entries.count && pair_high(entries.at[end]) == pair_high(entries.at[first]))
            end++;
        if (end - first > CROWD)
            TRY(sort_along_curve(arena, steps, points, (Pairs){entries.at + first, end - first, 0}));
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
    Steps steps = find_steps();
    TRY(sort_along_curve(arena, &steps, points, entries));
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
