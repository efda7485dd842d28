#include "ops/buffer/simple_rings.h"

#include "index/box_tree.h"

// Nesting --------------------------------------------------------------------------------------

typedef struct {
    ChainSearch search;
    SimpleRings rings;
    Pairs enclosures; ///< Each ring, with each one around it.
    Index *depths;
} Nesting;

static Status note_if_inside(Nesting *nesting, Index inner, Index outer)
{
    const Chain *in = nesting->rings.at[inner].chain, *out = nesting->rings.at[outer].chain;
    if (!chain_encloses(&nesting->search, out, nesting->search.geometry->points.at[*in->segments]))
        return STATUS_OK;
    nesting->depths[inner]++;
    return PUSH(&nesting->search.task->arena, nesting->enclosures, pair_of(inner, outer));
}

/// Ends the join with STATUS_NOT_CERTIFIED at the first pair that may meet.
static Status compare_rings(void *user, const Pair *pairs, int count)
{
    Nesting *nesting = user;
    for (int i = 0; i < count; i++) {
        Index a = pair_high(pairs[i]), b = pair_low(pairs[i]);
        if (!allowance_spend(&nesting->search.allowance, 1) ||
            !chains_are_apart(&nesting->search, nesting->rings.at[a].chain, nesting->rings.at[b].chain))
            return STATUS_NOT_CERTIFIED;
        TRY(note_if_inside(nesting, a, b));
        TRY(note_if_inside(nesting, b, a));
    }
    return STATUS_OK;
}

static Status find_parents(Nesting *nesting, bool *are_apart)
{
    const Geometry *geometry = nesting->search.geometry;
    Task *task = nesting->search.task;
    SimpleRings rings = nesting->rings;
    BoxTree tree = {.frame = frame_around(geometry->points.at, geometry->points.count,
                                          points_magnitude(geometry->points.at, geometry->points.count))};
    for (Index i = 0; i < rings.count; i++)
        TRY(box_tree_add(&task->arena, &tree, rings.at[i].chain->box, i));
    TRY(box_tree_finish(&task->arena, &tree));
    TRY(ALLOC_ZERO(&task->arena, nesting->depths, rings.count));
    Status status = box_tree_join(task, &tree, &tree, compare_rings, nesting);
    *are_apart = status == STATUS_OK;
    if (!*are_apart)
        return status == STATUS_NOT_CERTIFIED ? STATUS_OK : status;
    for (Index i = 0; i < nesting->enclosures.count; i++) {
        Index inner = pair_high(nesting->enclosures.at[i]), outer = pair_low(nesting->enclosures.at[i]);
        if (nesting->depths[outer] + 1 == nesting->depths[inner])
            rings.at[inner].parent = outer;
    }
    return STATUS_OK;
}

/// Describes each ring by itself, or none.
static Status describe_rings(ChainSearch *search, bool are_known_simple, SimpleRings *rings)
{
    const Geometry *geometry = search->geometry;
    *rings = (SimpleRings){geometry, NULL, 0};
    TRY(ALLOC(&search->task->arena, rings->at, geometry->paths.count));
    for (Index path = 0; path < geometry->paths.count; path++) {
        Chain *chain;
        TRY(chain_of_path(search, geometry->paths.at[path], &chain));
        int sense =
            chain && (are_known_simple || chain_is_simple(search, chain)) ? chain_sense(search, chain) : 0;
        if (sense == 0)
            return STATUS_OK;
        rings->at[path] = (SimpleRing){chain, sense, NONE, 0};
    }
    rings->count = geometry->paths.count;
    return STATUS_OK;
}

Status simple_rings_find(Task *task, const Geometry *geometry, double clearance, SimpleRings *rings)
{
    Nesting nesting = {.search = {task, geometry, .clearance = clearance}};
    bool are_apart = true;
    TRY(describe_rings(&nesting.search, false, &nesting.rings));
    if (nesting.rings.count > 1)
        TRY(find_parents(&nesting, &are_apart));
    *rings = nesting.rings;
    if (!are_apart)
        rings->count = 0;
    return STATUS_OK;
}

Status simple_rings_of_valid(Task *task, const Geometry *geometry, SimpleRings *rings)
{
    TRY(describe_rings(&(ChainSearch){task, geometry, .clearance = 0}, true, rings));
    for (Index i = 0; i < rings->count; i++)
        if (geometry->paths.at[i].role == ROLE_HOLE)
            rings->at[i].parent = geometry->paths.at[i].shell;
    return STATUS_OK;
}

void simple_rings_release(Task *task, SimpleRings rings)
{
    for (Index i = 0; i < rings.count; i++)
        arena_release(&task->arena, rings.at[i].chain);
}

// Polygons -------------------------------------------------------------------------------------

/// What a ring is to the result.
typedef struct {
    Index shell; ///< The ring that is the shell of its polygon, or NONE if it bounds nothing.
    Index least; ///< Its least vertex.
    Point least_point;
} Boundary;

static Boundary boundary_of(SimpleRings rings, Index ring)
{
    int inside = 0;
    for (Index around = ring; around != NONE; around = rings.at[around].parent)
        inside += rings.at[around].weight;
    int outside = inside - rings.at[ring].weight;
    if ((inside > 0) == (outside > 0))
        return (Boundary){.shell = NONE};
    const Chain *chain = rings.at[ring].chain;
    const Point *points = rings.geometry->points.at;
    Boundary boundary = {ring, *chain->segments, points[*chain->segments]};
    for (; outside > 0; outside -= rings.at[boundary.shell].weight)
        boundary.shell = rings.at[boundary.shell].parent;
    for (Index i = 1; i < chain->count; i++)
        if (point_precedes(points[chain->segments[i]], boundary.least_point))
            boundary = (Boundary){boundary.shell, chain->segments[i], points[chain->segments[i]]};
    return boundary;
}

static bool boundary_precedes(void *user, Index a, Index b)
{
    const Boundary *boundaries = user;
    Index first = boundaries[a].shell, second = boundaries[b].shell;
    if (first != second)
        return point_equal(boundaries[first].least_point, boundaries[second].least_point)
                   ? first < second
                   : point_precedes(boundaries[first].least_point, boundaries[second].least_point);
    return a == first || (b != first && point_precedes(boundaries[a].least_point, boundaries[b].least_point));
}

/// Copies a ring from its least vertex on, anticlockwise if it is a shell.
static Status add_ring(Arena *arena, SimpleRings rings, Index ring, Index least, Role role, Geometry *out)
{
    Path path = rings.geometry->paths.at[ring];
    const Point *points = rings.geometry->points.at + path.first;
    const bool *is_through = rings.geometry->is_through.at + path.first;
    TRY(geometry_begin_path(arena, out, role));
    TRY(geometry_reserve(arena, out, path.count));
    Point *new_points = out->points.at + out->points.count;
    bool *new_is_through = out->is_through.at + out->points.count;
    geometry_adopt_straight(out, path.count);
    Index lap = path.count - 1, step = (rings.at[ring].sense > 0) == (role == ROLE_SHELL) ? 1 : lap - 1;
    for (Index i = 0, at = least - path.first; i <= lap; i++) {
        new_points[i] = points[at];
        new_is_through[i] = is_through[at];
        at = at + step < lap ? at + step : at + step - lap;
    }
    return STATUS_OK;
}

Status simple_rings_extract(Task *task, SimpleRings rings, Geometry *out)
{
    Boundary *boundaries;
    Index *order, count = 0;
    TRY(ALLOC(&task->arena, boundaries, rings.count));
    TRY(ALLOC(&task->arena, order, rings.count));
    for (Index ring = 0; ring < rings.count; ring++) {
        boundaries[ring] = boundary_of(rings, ring);
        if (boundaries[ring].shell != NONE)
            order[count++] = ring;
    }
    TRY(indices_sort(&task->arena, order, count, boundary_precedes, boundaries));
    for (Index i = 0; i < count; i++) {
        Boundary boundary = boundaries[order[i]];
        TRY(add_ring(&task->arena, rings, order[i], boundary.least,
                     boundary.shell == order[i] ? ROLE_SHELL : ROLE_HOLE, out));
    }
    return STATUS_OK;
}
