// From cycles to faces.
#include "map/components.h"
#include "map/link.h"

/// Until the faces are numbered, `map->face` holds each half-edge's cycle.
static Status trace_cycles(Task *task, Map *map, Cycles *cycles)
{
    Arena *arena = &task->arena;
    Index count = 2 * map->edges.count, *cycle_of;
    const Index *next = map->next, *rank = map->rank;
    TRY(ALLOC_ZERO(arena, cycle_of, count));
    map->face = cycle_of;
    TRY(PUSH(arena, cycles->halves, NONE));
    for (Index first = 0; first < count; first++) {
        if (cycle_of[first])
            continue;
        Index cycle = cycles->halves.count, half = first;
        TRY(task_tick(task, cycle));
        int turning = 0;
        do { // This is `map_turn`, since only the first spoke has a later one just clockwise of it.
            cycle_of[half] = cycle;
            turning += map->laps[half] - (rank[half_twin(half)] == 0);
        } while ((half = next[half]) != first);
        TRY(PUSH(arena, cycles->halves, first));
        if (turning <= 0)
            TRY(PUSH(arena, cycles->outsides, cycle));
    }
    return STATUS_OK;
}

/// Turns the forest into the face of each cycle, and returns the number of faces.
static Index number_trees(Index *same_face, Index count)
{
    Index faces = 0;
    for (Index cycle = 0; cycle < count;
         cycle++) // A parent is less than its child, and so has its face by now.
        same_face[cycle] = same_face[cycle] == cycle ? faces++ : same_face[same_face[cycle]];
    return faces;
}

/// Leaves the face of each cycle in `same_face`.
static Status number_faces(Arena *arena, Map *map, Cycles cycles, Index *same_face)
{
    Index face_count = number_trees(same_face, cycles.halves.count);
    const Index *face_of = same_face;
    Index *face = map->face;
    for (Index half = 0, count = 2 * map->edges.count; half < count; half++)
        face[half] = face_of[face[half]];
    TRY(lists_from_owners(arena, face_of + 1, (List){cycles.halves.at + 1, cycles.halves.count - 1},
                          face_count, &map->cycles));
    RELEASE(arena, cycles.halves.at, cycles.outsides.at);
    return STATUS_OK;
}

Status map_complete(Task *task, Map *map)
{
    Cycles cycles = {0};
    Index *same_face;
    TRY(map_sort_and_link(task, map));
    TRY(trace_cycles(task, map, &cycles));
    TRY(forest_new(&task->arena, cycles.halves.count, &same_face));
    TRY(map_place_components(task, map, cycles, same_face));
    TRY(number_faces(&task->arena, map, cycles, same_face));
    for (Index i = 0; i < map->isolated_vertices.count; i++) {
        Pair *isolated = &map->isolated_vertices.at[i];
        *isolated = pair_of(pair_high(*isolated), same_face[pair_low(*isolated)]);
    }
    arena_release(&task->arena, same_face);
    return STATUS_OK;
}

static Index cycle_of(const Map *map, Index half)
{
    return half == NONE ? AT_INFINITY : map->face[half];
}

Status map_join_faces(Task *task, Map *map, Pairs same_face)
{
    Cycles cycles = {0};
    Index *forest;
    TRY(trace_cycles(task, map, &cycles));
    TRY(forest_new(&task->arena, cycles.halves.count, &forest));
    for (Index i = 0; i < same_face.count; i++)
        forest_join(forest, cycle_of(map, pair_high(same_face.at[i])),
                    cycle_of(map, pair_low(same_face.at[i])));
    return number_faces(&task->arena, map, cycles, forest);
}

double map_face_area(const Map *map, Index face)
{
    List cycles = lists_get(map->cycles, face);
    double area = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        Point base = map->vertices.at[map_origin(map, half)];
        do {
            Curve curve = map_curve(map, half_edge(half));
            double share = point_cross(point_sub(curve.start, base), point_sub(curve.end, curve.start)) / 2 +
                           curve_ops(curve)->lens_area(curve);
            area += half % 2 ? -share : share;
            half = map->next[half];
        } while (half != cycles.at[i]);
    }
    return area;
}
