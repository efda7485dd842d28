// Carrying winding numbers from face to face.
//
// One walker tours a spanning tree of the faces, and keeps the winding number of every ring as it
// goes. A step costs only the label of the edge that it crosses, however deep the rings are stacked.
#include "map/cover.h"

#include "geometry/measure.h"
#include "map/tour.h"

/// How many stops ahead the walker fetches the labels that it will cross.
enum { LOOKAHEAD = 8 };

typedef struct {
    const Map *map;
    const Geometry *input; ///< NULL if the labels name loops.
    int *winding;          ///< For each path, or each loop.
    int *depth;    ///< For each shell: 1 if the walker is in it, less the number of its holes that it is in.
    int *polygons; ///< For each feature, how many of its polygons the walker is in.
    Indices covering; ///< The features with any such polygon, in rising order.
    int *turns;       ///< For each path, the sign of its area, if the walker lists inversions instead.
} Walker;

static inline void toggle_feature(Indices *covering, Index feature, bool enter)
{
    Index *at = covering->at, count = covering->count;
    if (enter) {
        Index carried = feature;
        for (Index i = 0; i < count; i++) {
            Index here = at[i];
            at[i] = here < carried ? here : carried;
            carried = here < carried ? carried : here;
        }
        at[count] = carried;
    } else {
        for (Index i = 0; i + 1 < count; i++)
            at[i] = at[i + (at[i] >= feature)];
    }
    covering->count = enter ? count + 1 : count - 1;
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

static inline void wind_ring(Walker *walker, Index ring, int step)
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
static inline void cross(Walker *walker, Index half)
{
    List terms = lists_get(walker->map->labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++) {
        Index segment = term_segment(terms.at[i]);
        int step = 1 - 2 * (term_half(terms.at[i], half_edge(half)) != half);
        if (!walker->input)
            wind_loop(walker, segment, step);
        else if (walker->turns)
            wind_against(walker, walker->input->path_of.at[segment], step);
        else
            wind_ring(walker, walker->input->path_of.at[segment], step);
    }
}

static inline void look_ahead(const Map *map, const Stop *stop)
{
    __builtin_prefetch(map->labels.first + half_edge(stop[2 * LOOKAHEAD].door));
    __builtin_prefetch(map->labels.items + map->labels.first[half_edge(stop[LOOKAHEAD].door)]);
    __builtin_prefetch(map->face + stop[LOOKAHEAD].door);
}

/// The stops that the walker has to go back through are kept at the start of their array, where it has been.
static Status walk(Task *task, Walker *walker, Stop *stops, Pairs *covered)
{
    const Map *map = walker->map;
    for (Index i = 1, count = stops[0].end, depth = 0; i < count; i++) {
        TRY(task_tick(task, i));
        if (i + 2 * LOOKAHEAD < count)
            look_ahead(map, stops + i);
        for (; stops[depth].end == i; depth--)
            cross(walker, half_twin(stops[depth].door));
        Stop stop = stops[++depth] = stops[i];
        cross(walker, stop.door);
        if (covered->count > MAX_COVERS)
            return FAIL(task, STATUS_LIMIT,
                        "the features overlap too deeply: their faces are covered more than %d times in all",
                        MAX_COVERS);
        TRY(RESERVE(&task->arena, *covered, walker->covering.count));
        for (Index k = 0; k < walker->covering.count; k++)
            covered->at[covered->count + k] = pair_of(map->face[stop.door], walker->covering.at[k]);
        covered->count += walker->covering.count;
    }
    return STATUS_OK;
}

static Status cover_faces(Task *task, Walker walker, Index ring_count, Index feature_count, Lists *covers)
{
    Arena *arena = &task->arena;
    Stop *stops;
    Pairs covered = {0};
    TRY(ALLOC_ZERO(arena, walker.winding, ring_count));
    TRY(ALLOC(arena, walker.covering.at, feature_count));
    TRY(map_plan_tour(arena, walker.map, &stops));
    TRY(RESERVE(arena, covered, 2 * (size_t)map_face_count(walker.map)));
    TRY(walk(task, &walker, stops, &covered));
    arena_release(arena, stops);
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
