// An arc keeps its three points, and so its place in the feature's provenance.
#include "ops/coverage/snap.h"

#include "builders/normalize/pieces.h"
#include "index/box_tree.h"

/// Where an arc's drift is measured, between its ends.
enum { DRIFT_SAMPLES = 16 };

/// Where a point could go. Of two, the better is of higher priority, then a vertex, then nearer.
typedef struct {
    Point place;
    double priority, distance;
    bool is_vertex;
} Target;

typedef struct {
    Task *task;
    const Geometry *input;
    const double *priorities;
    double distance, rounding, error_bound;
    BoxTree tree;
    Point point; ///< That which is looking for a target.
    bool takes_vertices;
    double own_priority;
    Target best;
} Snapper;

static void consider(Snapper *snapper, Target target)
{
    Target best = snapper->best;
    target.distance = point_distance(target.place, snapper->point);
    bool is_better = target.priority != best.priority     ? target.priority > best.priority
                     : target.is_vertex != best.is_vertex ? target.is_vertex
                     : target.distance != best.distance   ? target.distance < best.distance
                                                          : point_precedes(target.place, best.place);
    if (is_better && target.distance <= snapper->distance)
        snapper->best = target;
}

static Status consider_segment(void *user, Index segment, Box *window)
{
    (void)window;
    Snapper *snapper = user;
    double priority = snapper->priorities[segment_path(snapper->input, segment)->feature];
    if (priority <= snapper->own_priority)
        return STATUS_OK;
    Curve curve = segment_curve(snapper->task->scratch, snapper->input, segment, &(Arc){0});
    Point step = point_sub(snapper->point, curve.start);
    if (snapper->takes_vertices)
        consider(snapper, (Target){curve.start, priority, .is_vertex = true});
    if (!(curve_is_line(curve) && curve_is_closed(curve)) && arc_spans(curve, step))
        consider(snapper, (Target){point_add(curve.start, arc_foot(curve, step)), .priority = priority});
    return STATUS_OK;
}

/// Moves a point to its best target, unless it is on that edge already. `has_target` gets whether there is
/// one.
static Status snap_point(Snapper *snapper, bool takes_vertices, Point *point, bool *has_target)
{
    snapper->point = *point;
    snapper->takes_vertices = takes_vertices;
    snapper->best = (Target){*point, .priority = snapper->own_priority};
    TRY(box_tree_search(&snapper->tree, box_pad(box_of(*point, *point), snapper->distance), consider_segment,
                        snapper));
    *has_target = snapper->best.priority > snapper->own_priority;
    if (snapper->best.is_vertex || snapper->best.distance > snapper->rounding) {
        *point = snapper->best.place;
        snapper->error_bound = greater(snapper->error_bound, snapper->best.distance);
    }
    return STATUS_OK;
}

static double drift_between(Curve old, Curve moved)
{
    double drift = 0;
    for (int i = 1; i < DRIFT_SAMPLES; i++) {
        double share = (double)i / DRIFT_SAMPLES;
        drift = greater(drift, arc_distance(old, curve_ops(moved)->point_at(moved, share)));
        drift = greater(drift, arc_distance(moved, curve_ops(old)->point_at(old, share)));
    }
    return drift;
}

/// Gives an arc whose ends have been snapped its through point: its old middle, which `follows` a target too
/// if both ends have one. A through point near an end would make the arc swing.
static Status snap_arc(Snapper *snapper, Index segment, bool follows, Point points[3])
{
    Scratch *scratch = snapper->task->scratch;
    Curve old = segment_curve(scratch, snapper->input, segment, &(Arc){0});
    Point middle = point_add(old.start, arc_middle(old)), snapped = middle;
    if (follows)
        TRY(snap_point(snapper, false, &snapped, &follows));
    if (point_equal(points[0], old.start) && point_equal(points[2], old.end) && point_equal(snapped, middle))
        return STATUS_OK;
    bool has_collapsed = point_equal(points[0], points[2]) && !curve_is_wide(old);
    points[1] = has_collapsed ? points[0] : snapped;
    Curve moved = arc_through(scratch, points[0], points[1], points[2], &(Arc){0});
    if (!has_collapsed)
        snapper->error_bound =
            greater(snapper->error_bound, (1 + 1.0 / DRIFT_SAMPLES) * drift_between(old, moved));
    return STATUS_OK;
}

/// `points` are a copy of those of the path.
static Status snap_path(Snapper *snapper, Path path, Point *points)
{
    bool start_has_target, end_has_target;
    TRY(snap_point(snapper, true, points, &start_has_target));
    for (Index segment = path.first, end; segment < path_last(path); segment = end) {
        end = segment_end(snapper->input, segment);
        TRY(snap_point(snapper, true, &points[end - path.first], &end_has_target));
        if (end > segment + 1)
            TRY(snap_arc(snapper, segment, start_has_target && end_has_target,
                         &points[segment - path.first]));
        start_has_target = end_has_target;
    }
    return STATUS_OK;
}

static Status index_segments(Snapper *snapper)
{
    const Geometry *input = snapper->input;
    Arena *arena = &snapper->task->arena;
    snapper->tree.frame = frame_around(input->points.at, input->points.count,
                                       points_magnitude(input->points.at, input->points.count));
    for (const Path *path = input->paths.at; path < input->paths.at + input->paths.count; path++)
        for (Index segment = path->first; segment < path_last(*path); segment = segment_end(input, segment))
            TRY(box_tree_add(arena, &snapper->tree, segment_box(snapper->task->scratch, input, segment),
                             segment));
    return box_tree_finish(arena, &snapper->tree);
}

Status snap_to_priorities(Task *task, const Geometry *input, const double *priorities, Precision precision,
                          const PieceConsumer *consumer, double *error_bound)
{
    Snapper snapper = {task, input, priorities, precision.tolerance,
                       .rounding = RELATIVE_EPSILON * precision.magnitude};
    Geometry out = {.has_z = input->has_z, .has_m = input->has_m};
    TRY(index_segments(&snapper));
    for (Index path = 0; path < input->paths.count;) {
        Index feature = input->paths.at[path].feature;
        snapper.own_priority = priorities[feature];
        geometry_restart(&out);
        for (; path < input->paths.count && input->paths.at[path].feature == feature; path++) {
            if (!consumer_wants(consumer, feature) || !input->paths.at[path].count)
                continue;
            TRY(geometry_copy_path(&task->arena, &out, input, path));
            TRY(snap_path(&snapper, input->paths.at[path], out.points.at + LAST(out.paths).first));
        }
        if (out.paths.count)
            TRY(consumer->take(consumer->user, task, &out, (List){&feature, 1}, NULL));
    }
    *error_bound = snapper.error_bound;
    return task_poll(task);
}
