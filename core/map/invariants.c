// Each step relies on those before it, so a corrupted index is reported before it is followed.
#include "map/invariants.h"

#include <string.h>

static Status check_edges(Task *task, const Map *map)
{
    INVARIANT(task, map->labels.count == map->edges.count, "each edge has a label");
    for (Index half = 0; half < 2 * map->edges.count; half++)
        INVARIANT(task, map_origin(map, half) < map->vertices.count, "an edge ends at vertices");
    for (Index vertex = 0; vertex < map->vertices.count; vertex++)
        INVARIANT(task, isfinite(map->vertices.at[vertex].x) && isfinite(map->vertices.at[vertex].y),
                  "a vertex is finite");
    return STATUS_OK;
}

static Status check_twins(Task *task, const Map *map)
{
    INVARIANT(task,
              map->spokes.count == map->vertices.count &&
                  map->spokes.first[map->spokes.count] == 2 * map->edges.count,
              "there is one spoke for each half-edge");
    for (Index half = 0; half < 2 * map->edges.count; half++) {
        List spokes = lists_get(map->spokes, map_origin(map, half));
        INVARIANT(task, map->rank[half] < spokes.count && spokes.at[map->rank[half]] == half,
                  "a half-edge and its twin are spokes of the two ends of their edge");
    }
    return STATUS_OK;
}

/// This makes `next` a permutation, so that every cycle closes.
static Status check_cycles(Task *task, const Map *map)
{
    for (Index half = 0; half < 2 * map->edges.count; half++) {
        List spokes = lists_get(map->spokes, map_target(map, half));
        Index clockwise = (map->rank[half_twin(half)] + spokes.count - 1) % spokes.count;
        INVARIANT(task, map->next[half] == spokes.at[clockwise],
                  "a cycle goes on along the spoke just clockwise of the twin");
    }
    return STATUS_OK;
}

/// Marks the half-edges of the face in `is_listed`.
static Status check_face(Task *task, const Map *map, Index face, bool *is_listed)
{
    List cycles = lists_get(map->cycles, face);
    Index rims = 0;
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        INVARIANT(task, half < 2 * map->edges.count && !is_listed[half], "a cycle is listed once");
        int turning = 0;
        for (; !is_listed[half]; half = map->next[half]) {
            INVARIANT(task, map->face[half] == face, "the half-edges of a cycle have its face");
            is_listed[half] = true;
            turning += map_turn(map, half, map->next[half]);
        }
        INVARIANT(task, turning == 1 || turning == -1, "a cycle turns once");
        rims += turning == 1;
    }
    INVARIANT(task, rims == (face != OUTER_FACE),
              "a bounded face has one anticlockwise cycle, and the unbounded face has none");
    return STATUS_OK;
}

static Status check_faces(Task *task, const Map *map)
{
    bool *is_listed;
    TRY(ALLOC_ZERO(&task->arena, is_listed, 2 * (size_t)map->edges.count));
    for (Index face = 0; face < map_face_count(map); face++)
        TRY(check_face(task, map, face, is_listed));
    for (Index half = 0; half < 2 * map->edges.count; half++)
        INVARIANT(task, is_listed[half], "each cycle is listed by a face");
    return STATUS_OK;
}

static Status check_isolated_vertices(Task *task, const Map *map)
{
    Pairs isolated = map->isolated_vertices;
    Index found = 0;
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        if (lists_get(map->spokes, vertex).count)
            continue;
        INVARIANT(task,
                  found < isolated.count && pair_high(isolated.at[found]) == vertex &&
                      pair_low(isolated.at[found]) < map_face_count(map),
                  "each vertex without edges lies in a face");
        found++;
    }
    INVARIANT(task, found == isolated.count, "an isolated vertex has no edges");
    return STATUS_OK;
}

static Status check_euler(Task *task, const Map *map)
{
    Index *forest;
    int64_t components = map->vertices.count;
    TRY(forest_new(&task->arena, map->vertices.count, &forest));
    for (Index edge = 0; edge < map->edges.count; edge++)
        components -= forest_join(forest, map->edges.at[edge].start, map->edges.at[edge].end);
    INVARIANT(task, (int64_t)map->vertices.count - map->edges.count + map_face_count(map) == 1 + components,
              "Euler's formula, V - E + F = 1 + C");
    return STATUS_OK;
}

static Status check_topology(Task *task, const Map *map)
{
    TRY(check_edges(task, map));
    TRY(check_twins(task, map));
    TRY(check_cycles(task, map));
    TRY(check_euler(task, map));
    TRY(check_faces(task, map));
    return check_isolated_vertices(task, map);
}

Status map_check(Task *task, const Map *map)
{
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, check_topology(&helper, map));
}

static Status check_windings(Task *task, const Map *map, const Geometry *input)
{
    Pairs departures = {0}, arrivals = {0}; // Each is a vertex and a ring.
    for (Index edge = 0; edge < map->edges.count; edge++) {
        List terms = lists_get(map->labels, edge);
        for (Index i = 0; i < terms.count; i++) {
            Index segment = term_segment(terms.at[i]), half = term_half(terms.at[i], edge);
            INVARIANT(task, !input || segment < input->points.count, "a label names input segments");
            if (input && role_dimension(segment_path(input, segment)->role) < 2)
                continue;
            Index ring = input ? input->path_of.at[segment] : segment;
            TRY(PUSH(&task->arena, departures, pair_of(map_origin(map, half), ring)));
            TRY(PUSH(&task->arena, arrivals, pair_of(map_target(map, half), ring)));
        }
    }
    TRY(pairs_sort(&task->arena, departures));
    TRY(pairs_sort(&task->arena, arrivals));
    INVARIANT(task, !arrivals.count || memcmp(arrivals.at, departures.at, arrivals.count * sizeof(Pair)) == 0,
              "windings close around each vertex");
    return STATUS_OK;
}

Status map_check_windings(Task *task, const Map *map, const Geometry *input)
{
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, check_windings(&helper, map, input));
}
