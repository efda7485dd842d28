// From cycles to faces. An anticlockwise cycle is the rim of a face. A clockwise one is the outside of
// a connected component, and a ray finds the face that it lies in.
#include "map/link.h"
#include "map/ray.h"

/// Cycle 0 stands for the rim of the unbounded face, and has no half-edges.
enum { AT_INFINITY = 0 };

typedef struct {
    Index half;
    bool is_outside;
    /// For the outside of a component: about how high it reaches, and with which half-edge.
    double height;
    Index crown;
} Cycle;

typedef ARRAY(Cycle) Cycles;

/// Until the faces are numbered, `map->face` holds each half-edge's cycle.
static Status trace_cycles(Arena *arena, Map *map, Cycles *cycles)
{
    TRY(ALLOC_ZERO(arena, map->face, 2 * (size_t)map->edges.count));
    TRY(PUSH(arena, *cycles, (Cycle){.half = NONE}));
    for (Index first = 0; first < 2 * map->edges.count; first++) {
        if (map->face[first])
            continue;
        int turning = 0;
        for (Index half = first; !map->face[half]; half = map->next[half]) {
            map->face[half] = cycles->count;
            turning += map_turn(map, half, map->next[half]);
        }
        TRY(PUSH(arena, *cycles, (Cycle){first, turning <= 0, -INFINITY, NONE}));
    }
    return STATUS_OK;
}

/// The crown leaves the highest vertex, unless it is a curve that bulges above that.
static void find_crown(const Map *map, Cycle *cycle)
{
    Index half = cycle->half;
    do {
        Curve curve = map_curve(map, half_edge(half));
        double height = map->vertices.at[map_origin(map, half)].y;
        if (curve_ops(curve)->generality)
            height = curve_ops(curve)->box(curve).ymax;
        if (height > cycle->height) {
            cycle->height = height;
            cycle->crown = half;
        }
    } while ((half = map->next[half]) != cycle->half);
}

/// Finds another cycle of the face around a component: its rim, or the outside of a higher component. The
/// ray starts only near the top, so it may first have to cross its own component or a lower one.
static Index cycle_around(Scratch *scratch, const Map *map, Cycles cycles, Index outside)
{
    Index start;
    Ray ray = ray_above(scratch, map, cycles.at[outside].crown, &start);
    for (Index way_out = map->face[start] == outside ? NONE : outside; ray_advance(&ray);) {
        if (way_out == NONE) {
            way_out = map->face[half_twin(ray.hit.half)];
            double lead = cycles.at[way_out].height - cycles.at[outside].height;
            if (!cycles.at[way_out].is_outside || lead > 0 || (lead == 0 && way_out > outside))
                return way_out;
        }
        if (map->face[ray.hit.half] == way_out)
            way_out = NONE;
    }
    return AT_INFINITY;
}

static Status place_components(Task *task, Map *map, Cycles cycles, Index *same_face)
{
    Index components = 0;
    for (Index cycle = 0; cycle < cycles.count; cycle++)
        components += cycles.at[cycle].is_outside;
    bool is_alone = components <= 1;
    if (!is_alone)
        TRY(map_index(task, map));
    for (Index cycle = 0; cycle < cycles.count && !is_alone; cycle++)
        if (cycles.at[cycle].is_outside)
            find_crown(map, &cycles.at[cycle]);
    for (Index cycle = 0; cycle < cycles.count; cycle++)
        if (cycles.at[cycle].is_outside)
            forest_join(same_face, cycle,
                        is_alone ? AT_INFINITY : cycle_around(task->scratch, map, cycles, cycle));
    return STATUS_OK;
}

static Status number_faces(Arena *arena, Map *map, Cycles cycles, Index *same_face)
{
    Index *face_of, face_count = 0;
    Pairs members = {0};
    TRY(ALLOC(arena, face_of, cycles.count));
    TRY(RESERVE(arena, members, cycles.count));
    for (Index cycle = 0; cycle < cycles.count; cycle++) {
        Index root = forest_root(same_face, cycle); // the least of its tree, so it has been numbered
        face_of[cycle] = root == cycle ? face_count++ : face_of[root];
        if (cycle != AT_INFINITY)
            members.at[members.count++] = pair_of(face_of[cycle], cycles.at[cycle].half);
    }
    for (Index half = 0; half < 2 * map->edges.count; half++)
        map->face[half] = face_of[map->face[half]];
    return lists_from_pairs(arena, members, face_count, &map->cycles);
}

static Status place_isolated_vertices(Task *task, Map *map)
{
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        if (lists_get(map->spokes, vertex).count)
            continue;
        TRY(map_index(task, map));
        Ray ray = ray_from(task->scratch, map, map->vertices.at[vertex]);
        Index face = ray_advance(&ray) ? map->face[half_twin(ray.hit.half)] : OUTER_FACE;
        TRY(PUSH(&task->arena, map->isolated_vertices, pair_of(vertex, face)));
    }
    return STATUS_OK;
}

Status map_complete(Task *task, Map *map)
{
    Cycles cycles = {0};
    Index *same_face;
    TRY(map_sort_and_link(task, map));
    TRY(trace_cycles(&task->arena, map, &cycles));
    TRY(forest_new(&task->arena, cycles.count, &same_face));
    TRY(place_components(task, map, cycles, same_face));
    TRY(number_faces(&task->arena, map, cycles, same_face));
    return place_isolated_vertices(task, map);
}

static Index cycle_of(const Map *map, Index half)
{
    return half == NONE ? AT_INFINITY : map->face[half];
}

Status map_join_faces(Task *task, Map *map, Pairs same_face)
{
    Cycles cycles = {0};
    Index *forest;
    TRY(trace_cycles(&task->arena, map, &cycles));
    TRY(forest_new(&task->arena, cycles.count, &forest));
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
