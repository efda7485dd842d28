// A chord is halved until nothing lies between it and its arc. Such chords cross neither each other nor any
// edge. Halving has its limits, so they are normalized all the same, and then take the labels of their arcs.
#include "ops/simplify/straighten.h"

#include "builders/normalize/flatten.h"
#include "curve/intersect.h"
#include "index/box_tree.h"
#include "map/cover.h"

/// A chord is halved at most this often, which leaves a 65,536th of its sagitta.
enum { MOST_HALVINGS = 8 };

/// No chord from the tip of a cusp is clear. Each is made to have a sagitta of this many epsilons, so that
/// the more an arc bends, the steeper its chord is, and the chords keep the order of the arcs.
enum { TIP_SAGITTA = 256 };

typedef struct {
    Task *task;
    const Map *map;
    double epsilon;
    BoxTree tree; ///< Of the edges, and after those the isolated vertices.
    Indices near;
    Index *order;   ///< The edges by their coordinates, since normalizing favours what comes first.
    Geometry paths; ///< A line for each of those, and after those a point for each mark.
    Index edge;     ///< The arc that is being drawn.
    double sagitta; ///< The largest of any chord.
} Straightener;

/// An isolated vertex is a line without length.
static Curve item_curve(const Map *map, Index item)
{
    if (item < map->edges.count)
        return map_curve(map, item);
    Point point = map->vertices.at[pair_high(map->isolated_vertices.at[item - map->edges.count])];
    return line_between(point, point);
}

static Status index_items(Straightener *straightener, double magnitude)
{
    const Map *map = straightener->map;
    Arena *arena = &straightener->task->arena;
    straightener->tree.frame = frame_around(map->vertices.at, map->vertices.count, magnitude);
    for (Index item = 0; item < map->edges.count + map->isolated_vertices.count; item++) {
        Curve curve = item_curve(map, item);
        TRY(box_tree_add(arena, &straightener->tree, curve_ops(curve)->box(curve), item));
    }
    return box_tree_finish(arena, &straightener->tree);
}

/// Whether a point lies between a chord and its arc, or next to the chord.
static bool is_cut_off(const Straightener *straightener, Curve chord, Point point)
{
    Curve curve = map_curve(straightener->map, straightener->edge);
    const Arc *arc = curve_arc(curve);
    Point step = point_sub(point, curve.start);
    double turn = sign_of(arc->curvature);
    bool is_in_circle =
        turn * (arc->curvature / 2 * point_dot(step, step) - point_cross(arc->tangent, step)) < 0;
    bool is_beyond = turn * point_cross(point_sub(chord.end, chord.start), point_sub(point, chord.start)) < 0;
    return !point_equal(point, chord.start) && !point_equal(point, chord.end) &&
           ((is_in_circle && is_beyond) || arc_passes_near(chord, point, 2 * straightener->epsilon));
}

static Status find_obstacle(Straightener *straightener, Curve chord, double sagitta, bool *is_blocked)
{
    Box box = box_pad(box_of(chord.start, chord.end), sagitta + 2 * straightener->epsilon);
    straightener->near.count = 0;
    TRY(box_tree_collect(&straightener->task->arena, &straightener->tree, box, &straightener->near));
    for (Index i = 0; i < straightener->near.count && !*is_blocked; i++) {
        Index item = straightener->near.at[i];
        Curve other = item_curve(straightener->map, item);
        *is_blocked =
            item != straightener->edge &&
            (is_cut_off(straightener, chord, other.start) || is_cut_off(straightener, chord, other.end) ||
             (item < straightener->map->edges.count &&
              !curves_are_clear(chord, other, straightener->epsilon) &&
              curves_intersect(straightener->task->scratch, chord, other, straightener->epsilon).count));
    }
    return STATUS_OK;
}

/// The sagitta of a chord over a share of an arc is under this.
static double sagitta_of(Curve arc, double share)
{
    return fabs(arc_sweep(arc)) * ARC_OPS.length(arc) * share * share / 8;
}

/// Draws on along the arc, from one share of it to another.
static Status draw_chords(Straightener *straightener, double from, double to, int halvings_left)
{
    Curve arc = map_curve(straightener->map, straightener->edge);
    Curve chord = line_between(LAST(straightener->paths.points), ARC_OPS.point_at(arc, to));
    double sagitta = sagitta_of(arc, to - from),
           tip = sqrt(TIP_SAGITTA * straightener->epsilon / sagitta_of(arc, 1));
    bool is_at_end = from == 0 || to == 1, is_blocked = false;
    if (halvings_left > 0 && (is_at_end ? to - from > 2 * tip : sagitta > straightener->epsilon))
        TRY(find_obstacle(straightener, chord, sagitta, &is_blocked));
    if (!is_blocked) {
        straightener->sagitta = greater(straightener->sagitta, sagitta);
        return geometry_add_point(&straightener->task->arena, &straightener->paths, chord.end, false);
    }
    double cut = !is_at_end || to - from > 4 * tip ? (from + to) / 2 : from == 0 ? tip : 1 - tip;
    TRY(draw_chords(straightener, from, cut, halvings_left - (from > 0)));
    return draw_chords(straightener, cut, to, halvings_left - (to < 1));
}

static Status draw_edge(Straightener *straightener, Index edge, double max_error)
{
    Arena *arena = &straightener->task->arena;
    Curve curve = map_curve(straightener->map, edge);
    TRY(geometry_begin_path(arena, &straightener->paths, ROLE_LINE));
    TRY(geometry_add_point(arena, &straightener->paths, curve.start, false));
    if (curve_is_line(curve))
        return geometry_add_point(arena, &straightener->paths, curve.end, false);
    straightener->edge = edge;
    for (int i = 0, count = (int)flatten_count_chords(curve, max_error); i < count; i++)
        TRY(draw_chords(straightener, (double)i / count, (i + 1.0) / count, MOST_HALVINGS));
    return task_poll(straightener->task);
}

static bool edge_precedes(void *user, Index a, Index b)
{
    const Map *map = user;
    Index u = map->edges.at[a].start, v = map->edges.at[b].start;
    return u == v ? map->rank[2 * a] < map->rank[2 * b]
                  : point_precedes(map->vertices.at[u], map->vertices.at[v]);
}

static Status draw_paths(Straightener *straightener, double max_error)
{
    const Map *map = straightener->map;
    Arena *arena = &straightener->task->arena;
    double chords = 0;
    for (Index edge = 0; edge < map->edges.count; edge++)
        chords += curve_arc(map_curve(map, edge)) ? flatten_count_chords(map_curve(map, edge), max_error) : 0;
    TRY(flatten_check_count(straightener->task, chords, max_error));
    TRY(indices_count_up(arena, map->edges.count, &straightener->order));
    TRY(indices_sort(arena, straightener->order, map->edges.count, edge_precedes, (void *)map));
    for (Index i = 0; i < map->edges.count; i++)
        TRY(draw_edge(straightener, straightener->order[i], max_error));
    for (Index i = 0; i < map->marks.count; i++) {
        TRY(geometry_begin_path(arena, &straightener->paths, ROLE_POINT));
        TRY(geometry_add_point(arena, &straightener->paths, map->vertices.at[pair_high(map->marks.at[i])],
                               false));
    }
    return STATUS_OK;
}

/// Makes the labels and marks of the map of the paths name what those of the curved map do.
static Status relabel(const Straightener *straightener, Map *map)
{
    Arena *arena = &straightener->task->arena;
    const Map *curved = straightener->map;
    const Index *path_of = straightener->paths.path_of.at;
    Pairs terms = {0};
    for (Index edge = 0; edge < map->edges.count; edge++) {
        List chords = lists_get(map->labels, edge);
        for (Index i = 0; i < chords.count; i++) {
            List label = lists_get(curved->labels, straightener->order[path_of[term_segment(chords.at[i])]]);
            for (Index j = 0; j < label.count; j++)
                TRY(PUSH(arena, terms, pair_of(edge, label.at[j] ^ chords.at[i] % 2)));
        }
    }
    for (Pair *mark = map->marks.at; mark < map->marks.at + map->marks.count; mark++)
        *mark = pair_of(pair_high(*mark),
                        pair_low(curved->marks.at[path_of[pair_low(*mark)] - curved->edges.count]));
    TRY(pairs_sort(arena, map->marks));
    return lists_from_pairs(arena, terms, map->edges.count, &map->labels);
}

Status straighten_map(Task *task, const LabelledMap *curved, Precision precision, double max_error,
                      LabelledMap *straight)
{
    Straightener straightener = {task, &curved->map, precision_epsilon(precision), .paths.feature_count = 1};
    *straight =
        (LabelledMap){curved->input, .has_only_areas = curved->has_only_areas, .flattening = max_error};
    TRY(index_items(&straightener, precision.magnitude + straightener.epsilon));
    TRY(draw_paths(&straightener, greater(max_error, straightener.epsilon)));
    TRY(normalize(task, &straightener.paths, precision, &straight->map));
    TRY(relabel(&straightener, &straight->map));
    straight->map.error_bound += curved->map.error_bound + straightener.sagitta + straightener.epsilon;
    return map_cover_faces(task, &straight->map, curved->input, &straight->covers);
}
