// Carrying winding numbers from face to face.
//
// One walker tours a spanning tree of the faces, and keeps the winding number of every ring as it
// goes. A step costs only the label of the edge that it crosses, however deep the rings are stacked.
#include "map/cover.h"

#include "geometry/measure.h"

#include <string.h>

typedef struct {
    const Map *map;
    const Geometry *input; ///< NULL if the labels name loops.
    int *winding;          ///< For each path, or each loop.
    int *depth;    ///< For each shell: 1 if the walker is in it, less the number of its holes that it is in.
    int *polygons; ///< For each feature, how many of its polygons the walker is in.
    Indices covering; ///< The features with any such polygon, in rising order.
    int *turns;       ///< For each path, the sign of its area, if the walker lists inversions instead.
} Walker;

static void toggle_feature(Indices *covering, Index feature, bool enter)
{
    Index place = covering->count;
    while (place > 0 && covering->at[place - 1] >= feature)
        place--;
    Index *at = covering->at + place;
    if (enter) {
        memmove(at + 1, at, (covering->count++ - place) * sizeof *at);
        *at = feature;
    } else {
        memmove(at, at + 1, (--covering->count - place) * sizeof *at);
    }
}

/// Adds `step` to a number, and says whether that took it to `mark` (1), from it (-1), or neither (0).
static int step_past(int *number, int step, int mark)
{
    int was_there = *number == mark;
    *number += step;
    return (*number == mark) - was_there;
}

static void wind_loop(Walker *walker, Index loop, int step)
{
    int into_loop = -step_past(&walker->winding[loop], step, 0);
    if (into_loop)
        toggle_feature(&walker->covering, loop, into_loop > 0);
}

static void wind_ring(Walker *walker, Index ring, int step)
{
    Path path = walker->input->paths.at[ring];
    if (role_dimension(path.role) < 2)
        return;
    int into_ring = -step_past(&walker->winding[ring], step, 0);
    int into_polygon =
        step_past(&walker->depth[path.shell], path.role == ROLE_SHELL ? into_ring : -into_ring, 1);
    int into_feature = -step_past(&walker->polygons[path.feature], into_polygon, 0);
    if (into_feature)
        toggle_feature(&walker->covering, path.feature, into_feature > 0);
}

static void wind_against(Walker *walker, Index ring, int step)
{
    int turn = walker->turns[ring], *winding = &walker->winding[ring];
    int was_inverted = *winding * turn < 0;
    *winding += step;
    Index feature = walker->input->paths.at[ring].feature;
    int into_feature = -step_past(&walker->polygons[feature], (*winding * turn < 0) - was_inverted, 0);
    if (into_feature)
        toggle_feature(&walker->covering, feature, into_feature > 0);
}

/// Steps across a half-edge, into its face.
static void cross(Walker *walker, Index half)
{
    List terms = lists_get(walker->map->labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++) {
        Index segment = term_segment(terms.at[i]);
        int step = term_half(terms.at[i], half_edge(half)) == half ? 1 : -1;
        if (walker->input)
            (walker->turns ? wind_against : wind_ring)(walker, walker->input->path_of.at[segment], step);
        else
            wind_loop(walker, segment, step);
    }
}

/// Lists for each face the half-edges that lead from it to its neighbours in a spanning tree.
static Status find_doors(Arena *arena, const Map *map, Lists *doors)
{
    Index *forest;
    Pairs found = {0};
    TRY(forest_new(arena, map_face_count(map), &forest));
    TRY(RESERVE(arena, found, 2 * (size_t)map_face_count(map)));
    Pair previous = 0;
    for (Index half = 0; half < 2 * map->edges.count && found.count + 2 < 2 * map_face_count(map);
         half += 2) {
        Index left = map->face[half], right = map->face[half + 1];
        Pair faces = pair_of(left < right ? left : right, left ^ right);
        if (faces != previous && forest_join(forest, left, right)) {
            found.at[found.count++] = pair_of(right, half);
            found.at[found.count++] = pair_of(left, half + 1);
        }
        previous = faces;
    }
    return lists_from_pairs(arena, found, map_face_count(map), doors);
}

static Status tour(Task *task, Walker *walker, Lists doors, Pairs *covered)
{
    Arena *arena = &task->arena;
    Index *taken, *way_back;
    TRY(ALLOC_ZERO(arena, taken, doors.count));
    TRY(ALLOC_NONE(arena, way_back, doors.count));
    for (Index face = OUTER_FACE;;) {
        List choices = lists_get(doors, face);
        bool is_done = taken[face] == choices.count;
        Index door = is_done ? way_back[face] : choices.at[taken[face]++];
        if (door == NONE)
            return STATUS_OK;
        if (!is_done && door == way_back[face])
            continue;
        cross(walker, door);
        face = walker->map->face[door];
        if (is_done)
            continue;
        way_back[face] = half_twin(door);
        if (covered->count > MAX_COVERS)
            return FAIL(task, STATUS_LIMIT,
                        "the features overlap too deeply: their faces are covered more than %d times in all",
                        MAX_COVERS);
        TRY(RESERVE(arena, *covered, walker->covering.count));
        for (Index i = 0; i < walker->covering.count; i++)
            covered->at[covered->count++] = pair_of(face, walker->covering.at[i]);
    }
}

static Status cover_faces(Task *task, Walker walker, Index ring_count, Index feature_count, Lists *covers)
{
    Arena *arena = &task->arena;
    Lists doors;
    Pairs covered = {0};
    TRY(ALLOC_ZERO(arena, walker.winding, ring_count));
    TRY(ALLOC(arena, walker.covering.at, feature_count));
    TRY(find_doors(arena, walker.map, &doors));
    TRY(tour(task, &walker, doors, &covered));
    TRY(lists_from_pairs(arena, covered, map_face_count(walker.map), covers));
    arena_release(arena, covered.at);
    return STATUS_OK;
}

Status map_cover_faces(Task *task, const Map *map, const Geometry *input, Lists *covers)
{
    Walker walker = {.map = map, .input = input};
    TRY(ALLOC_ZERO(&task->arena, walker.depth, input->paths.count));
    TRY(ALLOC_ZERO(&task->arena, walker.polygons, input->feature_count));
    return cover_faces(task, walker, input->paths.count, input->feature_count, covers);
}

Status map_find_inversions(Task *task, const Map *map, const Geometry *input, Lists *inversions)
{
    Walker walker = {.map = map, .input = input};
    TRY(ALLOC_ZERO(&task->arena, walker.turns, input->paths.count));
    TRY(ALLOC_ZERO(&task->arena, walker.polygons, input->feature_count));
    for (Index i = 0; i < input->paths.count; i++) {
        Path path = input->paths.at[i];
        double area = role_dimension(path.role) == 2 ? ring_area(task->scratch, input, path) : 0;
        walker.turns[i] = (area > 0) - (area < 0);
    }
    return cover_faces(task, walker, input->paths.count, input->feature_count, inversions);
}

Status map_cover_faces_by_loops(Task *task, const Map *map, Index loop_count, Lists *covers)
{
    return cover_faces(task, (Walker){.map = map}, loop_count, loop_count, covers);
}
