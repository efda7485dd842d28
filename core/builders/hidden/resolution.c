#include "builders/hidden/resolution.h"

static bool is_less(DoubleDouble a, DoubleDouble b)
{
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

static DoubleDouble height(const Resolution *resolution, Index line)
{
    Graph graph = resolution->lines[line];
    return dd_add(dd_mul((DoubleDouble){graph.slope, 0}, resolution->x), (DoubleDouble){graph.intercept, 0});
}

static bool starts_below(void *resolution, Index a, Index b)
{
    return is_less(height(resolution, a), height(resolution, b));
}

/// Only a steeper line passes the one above it. So no pair crosses twice, whatever the rounding.
static DoubleDouble calculate_intersection(Graph below, Graph above)
{
    if (below.slope <= above.slope)
        return (DoubleDouble){INFINITY, 0};
    DoubleDouble rise = dd_sum(above.intercept, -below.intercept);
    DoubleDouble gain = dd_sum(below.slope, -above.slope);
    DoubleDouble x = dd_div(rise, gain);
    return isfinite(x.high) ? x : (DoubleDouble){rise.high / gain.high, 0};
}

static void schedule(Resolution *resolution, Index gap)
{
    Due due = {{INFINITY, 0}, gap};
    if (gap + 1 < resolution->count)
        due.x = calculate_intersection(resolution->lines[resolution->order[gap]],
                                       resolution->lines[resolution->order[gap + 1]]);
    Index node = resolution->count + gap;
    for (; node > 1; node /= 2) {
        resolution->tournament[node] = due;
        if (is_less(resolution->tournament[node ^ 1].x, due.x))
            due = resolution->tournament[node ^ 1];
    }
    resolution->tournament[node] = due;
}

Status resolution_start(Arena *arena, const Graph *lines, Index count, double x, Resolution *resolution)
{
    *resolution = (Resolution){.lines = lines, .count = count, .x = {x, 0}};
    TRY(ALLOC(arena, resolution->order, count));
    TRY(ALLOC(arena, resolution->rank, count));
    TRY(ALLOC_ZERO(arena, resolution->tournament, 2 * (size_t)count));
    for (Index line = 0; line < count; line++)
        resolution->order[line] = line;
    TRY(indices_sort(arena, resolution->order, count, starts_below, resolution));
    for (Index rank = 0; rank < count; rank++) {
        resolution->rank[resolution->order[rank]] = rank;
        schedule(resolution, rank);
    }
    return STATUS_OK;
}

Index resolution_advance(Resolution *resolution, double end)
{
    Due next = resolution->tournament[1];
    if (next.x.high >= end)
        return NONE;
    if (is_less(resolution->x, next.x))
        resolution->x = next.x;
    Index gap = next.gap, rising = resolution->order[gap], falling = resolution->order[gap + 1];
    resolution->order[resolution->rank[falling] = gap] = falling;
    resolution->order[resolution->rank[rising] = gap + 1] = rising;
    for (Index changed = gap - (gap > 0); changed <= gap + 1; changed++)
        schedule(resolution, changed);
    return gap;
}

Point resolution_point(const Resolution *resolution, Index line)
{
    return (Point){resolution->x.high, height(resolution, line).high};
}
