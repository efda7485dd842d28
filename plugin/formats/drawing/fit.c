// Fits arcs to ellipses and splines, between their knots and the points where they meet other curves.
#include "algebraic/arc_fit.h"
#include "base/lists.h"
#include "formats/drawing/drawing.h"

#include <stdlib.h>

/// The most arcs that may be fitted to one drawing.
enum { MAX_FITTED_ARCS = 10000000 };

/// Sides that part at less than this slope make a cusp.
#define CUSP_SLOPE 0.125

/// The quarters of an ellipse only part the work, and may be off by this share of its size.
#define QUARTER_SLACK 0x1p-10

/// Where the fit starts afresh. Of two joints that coincide, the higher rank stays.
typedef struct {
    double t;
    Xyz point;
    enum { RANK_BREAK, RANK_CUT, RANK_END } rank;
    /// Arcs leave a cut along the true tangent, so that curves which only touch do not cross.
    bool keeps_tangent;
} Joint;

typedef ARRAY(Joint) Joints;

typedef struct {
    Task *task;
    Fitting *fitting;
    const Parametric *curve;
    double max_error;
    Geometry *out;
    /// The two joints that the fit is between, each with the step from the curve to its point.
    struct {
        double t;
        Point step;
    } misses[2];
} Fitter;

/// The curve, eased over to joints that were moved off it to meet their neighbours.
static Point point_of_curve(void *user, double t)
{
    const Fitter *fitter = user;
    double range = fitter->misses[1].t - fitter->misses[0].t;
    double share = range != 0 ? (t - fitter->misses[0].t) / range : 0;
    Point step =
        point_add(point_scale(fitter->misses[0].step, 1 - share), point_scale(fitter->misses[1].step, share));
    return point_add(xy_of(parametric_point(fitter->curve, t)), step);
}

/// A miss that is small beside the error of the fit is left to the first arc.
static void note_miss(Fitter *fitter, int side, Joint joint)
{
    Point step = xy_of(xyz_sub(joint.point, parametric_point(fitter->curve, joint.t)));
    bool is_slight = point_norm(step) <= fitter->max_error / 16;
    fitter->misses[side].t = joint.t;
    fitter->misses[side].step = is_slight ? (Point){0, 0} : step;
    if (!is_slight)
        fitter->fitting->error = greater(fitter->fitting->error, fitter->max_error + point_norm(step));
}

/// The end from which to fit. It does not depend on which way the curve runs, so copies get the same arcs.
static bool starts_at_first(Fitter *fitter, Joint a, Joint b)
{
    if (a.keeps_tangent != b.keeps_tangent)
        return a.keeps_tangent;
    if (!xy_equal(a.point, b.point))
        return point_precedes(xy_of(a.point), xy_of(b.point));
    return point_precedes(point_of_curve(fitter, (3 * a.t + b.t) / 4),
                          point_of_curve(fitter, (a.t + 3 * b.t) / 4));
}

static Fidelity fidelity_from(const Fitter *fitter, Joint from, Joint to)
{
    Point heading =
        from.keeps_tangent ? xy_of(parametric_tangent(fitter->curve, from.t, to.t)) : (Point){0, 0};
    return (Fidelity){.max_error = fitter->max_error, .heading = heading};
}

static void reverse_arcs(FittedArcs arcs, Index first)
{
    for (Index i = first, j = arcs.count - 1; i <= j && j != NONE; i++, j--) {
        FittedArc a = arcs.at[i], b = arcs.at[j];
        arcs.at[i] = (FittedArc){stretch_reversed(b.stretch), b.end, b.through, b.start, b.is_straight};
        arcs.at[j] = (FittedArc){stretch_reversed(a.stretch), a.end, a.through, a.start, a.is_straight};
    }
}

/// Fits from `a` to `b`. If both keep their tangents, each half is fitted from its own end.
static Status fit_track(Fitter *fitter, Task *task, Joint a, Joint b, FittedArcs *arcs)
{
    Track *track;
    TRY(track_new(&task->arena, resolution_in(fitter->curve->box) / 4 / TRACK_ACCURACY, &track));
    TRY(track_follow(task, track, point_of_curve, fitter, a.t, b.t));
    Stretch whole = {track, 0, track->pieces.count};
    if (!b.keeps_tangent || (track->pieces.count == 1 && track->pieces.at->bulge <= track->tolerance))
        return fit_arcs(task, fidelity_from(fitter, a, b), whole, xy_of(a.point), xy_of(b.point), arcs);
    double middle = whole.to / 2;
    TRY(fit_arcs(task, fidelity_from(fitter, a, b), (Stretch){track, 0, middle}, xy_of(a.point),
                 track_point(track, middle), arcs));
    Index first = arcs->count;
    TRY(fit_arcs(task, fidelity_from(fitter, b, a), (Stretch){track, whole.to, middle}, xy_of(b.point),
                 track_point(track, middle), arcs));
    reverse_arcs(*arcs, first);
    return STATUS_OK;
}

static Status put(const Fitter *fitter, Point point, bool is_through, double z)
{
    TRY(geometry_reserve(&fitter->task->arena, fitter->out, 1));
    geometry_put(fitter->out, point_add(point, (Point){0, 0}), is_through, (Ordinates){z, NAN});
    return STATUS_OK;
}

/// Extends the path by an arc that stands for the curve between two parameters, and ends at the height `z`.
static Status put_arc(const Fitter *fitter, FittedArc arc, double from, double to, double z)
{
    vesica_drawing *drawing = fitter->fitting->drawing;
    if (point_equal(arc.start, arc.end))
        return STATUS_OK;
    if (drawing->fitted.count == MAX_FITTED_ARCS)
        return FAIL(fitter->task, STATUS_LIMIT,
                    "%s: the ellipses and splines need more than the limit of %d arcs: allow a larger error",
                    drawing->name, MAX_FITTED_ARCS);
    Provenance own = {fitter->out->points.count - 1, .ordinal = drawing->fitted.count, .to = 1};
    TRY(PUSH(&fitter->task->arena, fitter->out->provenance, own));
    TRY(PUSH(&drawing->arena, drawing->fitted, (ParametricStretch){NONE, fitter->curve, from, to}));
    if (!arc.is_straight)
        TRY(put(fitter, arc.through, true, parametric_point(fitter->curve, (from + to) / 2).z));
    return put(fitter, arc.end, false, z);
}

/// `helper` holds the track.
static Status fit_between(Fitter *fitter, Task *helper, Joint a, Joint b)
{
    FittedArcs arcs = {0};
    note_miss(fitter, 0, a);
    note_miss(fitter, 1, b);
    bool is_forward = starts_at_first(fitter, a, b);
    TRY(fit_track(fitter, helper, is_forward ? a : b, is_forward ? b : a, &arcs));
    if (!is_forward)
        reverse_arcs(arcs, 0);
    double from = a.t;
    for (Index i = 0; i < arcs.count; i++) {
        bool is_last = i + 1 == arcs.count;
        double to = is_last ? b.t : track_own_parameter(arcs.at[i].stretch.track, arcs.at[i].stretch.to);
        TRY(put_arc(fitter, arcs.at[i], from, to,
                    is_last ? b.point.z : parametric_point(fitter->curve, to).z));
        from = to;
    }
    return STATUS_OK;
}

static int by_parameter(const void *a, const void *b)
{
    const Joint *first = a, *second = b;
    return first->t != second->t ? sign_of(first->t - second->t) : (int)first->rank - (int)second->rank;
}

static Index first_cut(const vesica_drawing *drawing, Index segment)
{
    return LOWER_BOUND(drawing->cuts, segment, segment);
}

/// A vector along which a segment leaves its start.
static Point heading_of(Scratch *scratch, Segment segment)
{
    if (segment.kind == SEGMENT_PARAMETRIC)
        return xy_of(parametric_tangent(segment.curve, segment.from,
                                        parametric_next_break(segment.curve, segment.from, segment.to)));
    Point start = xy_of(segment.start), end = xy_of(segment.end);
    if (segment.kind == SEGMENT_LINE)
        return point_sub(end, start);
    Arc storage;
    return arc_heading((Spoke){.curve = arc_through(scratch, start, xy_of(segment.through), end, &storage)});
}

/// Whether a path turns so sharply that arcs which leave the corner off their true tangents might cross.
static bool is_cusp(Scratch *scratch, Segment in, Segment out)
{
    Point back = heading_of(scratch, segment_reversed(in)), on = heading_of(scratch, out);
    return fabs(point_cross(back, on)) < CUSP_SLOPE * point_dot(back, on);
}

/// Lists the ends of segment `i` of a path.
static Status list_ends(Task *task, Segments path, Index i, Joints *joints)
{
    Segment segment = path.at[i];
    bool is_closed = xy_equal(path.at->start, LAST(path).end);
    bool starts_at_cusp =
        (i > 0 || is_closed) && is_cusp(task->scratch, path.at[(i + path.count - 1) % path.count], segment);
    bool ends_at_cusp =
        (i + 1 < path.count || is_closed) && is_cusp(task->scratch, segment, path.at[(i + 1) % path.count]);
    TRY(PUSH(&task->arena, *joints, (Joint){segment.from, segment.start, RANK_END, starts_at_cusp}));
    return PUSH(&task->arena, *joints, (Joint){segment.to, segment.end, RANK_END, ends_at_cusp});
}

/// Adds a segment's breaks and cuts to its ends, and puts all in its own direction.
static Status list_joints(Arena *arena, const vesica_drawing *drawing, Index index, Segment segment,
                          Joints *joints)
{
    for (double t = segment.from; (t = parametric_next_break(segment.curve, t, segment.to)) != segment.to;)
        TRY(PUSH(arena, *joints, (Joint){t, parametric_point(segment.curve, t), RANK_BREAK, false}));
    const CurveCut *cuts = drawing->cuts.at;
    for (Index i = first_cut(drawing, index); i < drawing->cuts.count && cuts[i].segment == index; i++)
        TRY(PUSH(arena, *joints, (Joint){cuts[i].t, cuts[i].point, RANK_CUT, true}));
    qsort(joints->at, joints->count, sizeof *joints->at, by_parameter);
    for (Index i = 0, j = joints->count - 1; segment.from > segment.to && i < j; i++, j--) {
        Joint joint = joints->at[i];
        joints->at[i] = joints->at[j];
        joints->at[j] = joint;
    }
    return STATUS_OK;
}

/// Joints within `same` are one, and a break gives way to any joint within `beside_break`.
static void merge_joints(Joints *joints, const Parametric *curve, double same, double beside_break)
{
    Index last = 0;
    for (Index i = 1; i < joints->count; i++) {
        Joint *kept = &joints->at[last], joint = joints->at[i];
        double near = (kept->rank == RANK_BREAK) != (joint.rank == RANK_BREAK) ? beside_break : same;
        bool coincide = xy_distance(kept->point, joint.point) <= near &&
                        joint.rank + kept->rank < 2 * RANK_END &&
                        xy_distance(kept->point, parametric_point(curve, (kept->t + joint.t) / 2)) <= near;
        if (!coincide) {
            joints->at[++last] = joint;
            continue;
        }
        bool keeps_tangent = kept->keeps_tangent || joint.keeps_tangent;
        *kept = joint.rank > kept->rank ? joint : *kept;
        kept->keeps_tangent = keeps_tangent;
    }
    joints->count = last + 1;
}

static Status fit_parametric(Task *task, Fitting *fitting, Index index, Segments path, Index i, Geometry *out)
{
    Segment segment = path.at[i];
    double size = parametric_size(segment), resolution = resolution_in(segment.curve->box);
    double wanted = fitting->max_error > 0 ? fitting->max_error : DEFAULT_FIT_SHARE * size;
    Fitter fitter = {task, fitting, segment.curve, greater(wanted, 4 * resolution), .out = out};
    fitting->error = greater(fitting->error, fitter.max_error);
    Joints joints = {0};
    TRY(list_ends(task, path, i, &joints));
    TRY(list_joints(&task->arena, fitting->drawing, index, segment, &joints));
    // A break just beside another joint would leave a splinter. That of a spline may be a corner.
    double same = COINCIDENCE_SHARE * size + resolution;
    double slack = parametric_is_ellipse(segment.curve) ? QUARTER_SLACK * size : fitter.max_error / 4;
    merge_joints(&joints, segment.curve, same, same + slack);
    Task helper = task_helper(task);
    Status status = STATUS_OK;
    for (Index k = 1; k < joints.count && status == STATUS_OK; k++, arena_reset(&helper.arena))
        status = fit_between(&fitter, &helper, joints.at[k - 1], joints.at[k]);
    return task_dismiss(task, &helper, status);
}

Status fitting_add_path(Task *task, Fitting *fitting, Index path, Geometry *out)
{
    const Geometry *drawn = &fitting->drawing->geometry;
    Fitter plain = {task, fitting, .out = out};
    Segments segments = {0};
    TRY(geometry_get_segments(&task->arena, drawn, path, &segments));
    TRY(geometry_begin_path(&task->arena, out, drawn->paths.at[path].role));
    TRY(put(&plain, xy_of(segments.at->start), false, segments.at->start.z));
    for (Index i = 0, index = drawn->paths.at[path].first; index < path_last(drawn->paths.at[path]);
         i++, index = segment_end(drawn, index)) {
        Segment segment = segments.at[i];
        if (segment.kind == SEGMENT_ARC)
            TRY(put(&plain, xy_of(segment.through), true, segment.through.z));
        TRY(segment.kind == SEGMENT_PARAMETRIC ? fit_parametric(task, fitting, index, segments, i, out)
                                               : put(&plain, xy_of(segment.end), false, segment.end.z));
    }
    // A curve that is all within rounding of its start still leaves a path that WKB can hold.
    return LAST(out->paths).count > 1 || LAST(out->paths).role == ROLE_POINT
               ? STATUS_OK
               : put(&plain, xy_of(segments.at->start), false, segments.at->start.z);
}
