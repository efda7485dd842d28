// The region that loops of curves enclose.
#include "ops/region/depth.h"
#include "ops/region/region.h"

/// Two loose ends were meant to meet if their gap is below this share of the length of both their edges.
#define NEAR_MISS_SHARE 0x1p-7

/// A vertex at which only one edge ends.
typedef struct {
    Point place;
    double length; ///< Of that edge.
} LooseEnd;

typedef ARRAY(LooseEnd) LooseEnds;

static Status find_loose_ends(Arena *arena, const Map *map, LooseEnds *ends)
{
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        if (spokes.count != 1)
            continue;
        Curve curve = map_curve(map, half_edge(spokes.at[0]));
        TRY(PUSH(arena, *ends, (LooseEnd){map->vertices.at[vertex], curve_ops(curve)->length(curve)}));
    }
    return STATUS_OK;
}

/// Fails with the narrowest gap between loose ends that were meant to meet, as any were if nothing is
/// enclosed. The ends are in the sweep's order, from left to right.
static Status check_gaps(Task *task, LooseEnds ends, bool is_empty)
{
    double gap = INFINITY;
    Point place = {0, 0};
    for (const LooseEnd *end = ends.at; end < ends.at + ends.count; end++) {
        double reach = is_empty ? INFINITY : NEAR_MISS_SHARE * end->length;
        for (const LooseEnd *other = end + 1;
             other < ends.at + ends.count && other->place.x - end->place.x < lesser(gap, reach); other++) {
            double distance = point_distance(end->place, other->place);
            if (distance < lesser(gap, reach) && (is_empty || distance < NEAR_MISS_SHARE * other->length)) {
                gap = distance;
                place = end->place;
            }
        }
    }
    if (gap == INFINITY)
        return STATUS_OK;
    return FAIL(task, STATUS_BAD_INPUT,
                "a loop does not close: it has a gap of %.3g at %.15g %.15g, which a larger tolerance closes",
                gap, place.x, place.y);
}

Status region_of_loops(Task *task, const Problem *problem, Region *region)
{
    const Map *map = &region->arrangement.map;
    Index *depths;
    region->placement = IDENTITY;
    TRY(method_run(task, NULL, problem, &region->arrangement));
    // What a user's tolerance merges is meant to be one.
    TRY(problem->tolerance > 0 ? map_depths(&task->arena, map, &depths)
                               : arrangement_depths(&task->arena, &region->arrangement, &depths));
    bool is_empty = true;
    TRY(ALLOC(&task->arena, region->is_inside, map_face_count(map)));
    for (Index face = 0; face < map_face_count(map); face++) { // The box adds one to each depth.
        region->is_inside[face] = face != OUTER_FACE && depths[face] % 2 == 0;
        is_empty &= !region->is_inside[face];
    }
    LooseEnds ends = {0};
    TRY(find_loose_ends(&task->arena, map, &ends));
    TRY(ends.count ? check_gaps(task, ends, is_empty) : STATUS_OK);
    if (is_empty && problem->count)
        return FAIL(task, STATUS_BAD_INPUT,
                    "the curves enclose nothing that is wider than %.3g: give loops, or a smaller tolerance",
                    region->arrangement.resolution);
    return STATUS_OK;
}
