// Fits arcs to ellipses and splines, between their knots and their meetings.
#include "dxf/fitting.h"

#include "dxf/bounds.h"

#define DEFAULT_ERROR_SHARE 1e-6

/// An arc's error is a smooth wave. This many samples find its height to within `SAMPLING_MARGIN`.
enum { SAMPLES = 10, MAX_HALVINGS = 40 };
#define SAMPLING_MARGIN 1.25

/// Where one arc ends and the next starts. Of two that coincide, the higher rank stays.
typedef struct {
    double t;
    Xyz point;
    enum { RANK_BREAK, RANK_MEETING, RANK_END } rank;
    /// Arcs leave a meeting along the true tangent, so that curves which only touch do not cross.
    bool keeps_tangent;
} Joint;

typedef VECTOR(Joint) Joints;

typedef struct {
    Fitting *fitting;
    Figure *figure;
    Freeform *curve;
    double tolerance, resolution;
} Fitter;

static Joint joint_at(const Freeform *curve, double t)
{
    return (Joint){.t = t, .point = freeform_point(curve, t)};
}

/// The arc that leaves one joint along the curve's tangent, and ends at another.
static Stroke arc_leaving(const Freeform *curve, Joint from, Joint to)
{
    Xyz tangent = freeform_tangent(curve, from.t, to.t);
    return stroke_bulging(
        from.point, to.point,
        stroke_bulge(stroke_arc(xyz_scale(tangent, -1), (Xyz){0}, xyz_sub(to.point, from.point))));
}

static Stroke guess(const Fitter *fitter, Joint a, Joint middle, Joint b)
{
    Stroke arc = a.keeps_tangent   ? arc_leaving(fitter->curve, a, b)
                 : b.keeps_tangent ? stroke_reversed(arc_leaving(fitter->curve, b, a))
                                   : stroke_arc(a.point, middle.point, b.point);
    double bulge = fabs(stroke_bulge(arc)), sagitta = bulge * xy_distance(a.point, b.point) / 2;
    return sagitta <= fitter->resolution || bulge > 1 ? stroke_line(a.point, b.point) : arc;
}

static bool fits(const Fitter *fitter, Stroke stroke, Joint a, Joint b)
{
    Xyz chord = xyz_sub(b.point, a.point);
    double length = xy_norm(chord);
    for (int i = 1; i < SAMPLES; i++) {
        Xyz point = freeform_point(fitter->curve, a.t + (b.t - a.t) * i / SAMPLES);
        double along = xy_dot(chord, xyz_sub(point, a.point));
        double error = along > 0 && along < length * length
                           ? stroke_offset(stroke, point)
                           : fmin(xy_distance(point, a.point), xy_distance(point, b.point));
        if (error * SAMPLING_MARGIN > fitter->tolerance)
            return false;
    }
    return true;
}

// Halving is symmetric, so two copies of a curve get the same arcs, whichever way each runs.
static bool fit(Fitter *fitter, Joint a, Joint b, int halvings)
{
    Joint middle = joint_at(fitter->curve, (a.t + b.t) / 2);
    Stroke stroke = guess(fitter, a, middle, b);
    bool needs_two = a.keeps_tangent && b.keeps_tangent && stroke.kind == STROKE_ARC;
    if (halvings < MAX_HALVINGS && (needs_two || !fits(fitter, stroke, a, b)))
        return fit(fitter, a, middle, halvings + 1) && fit(fitter, middle, b, halvings + 1);
    if (!xy_equal(a.point, b.point)) {
        figure_add(fitter->figure, stroke);
        APPEND(fitter->fitting->stand_ins, (StandIn){stroke, fitter->curve, a.t, b.t});
    }
    return fitter->fitting->stand_ins.count <= MAX_FITTED_ARCS;
}

static int by_parameter(const void *a, const void *b)
{
    const Joint *first = a, *second = b;
    return first->t != second->t ? (first->t > second->t) - (first->t < second->t)
                                 : (int)first->rank - (int)second->rank;
}

static size_t first_meeting(const Fitting *fitting, size_t stroke)
{
    size_t low = 0, high = fitting->meetings.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (fitting->meetings.at[middle].stroke < stroke)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// A stroke's ends, breaks and meetings, in its own direction.
static Joints list_joints(const Fitting *fitting, size_t index)
{
    Stroke stroke = fitting->drawing->figure.strokes.at[index];
    Joints joints = {0};
    APPEND(joints, (Joint){.t = stroke.from, .point = stroke.start, .rank = RANK_END});
    APPEND(joints, (Joint){.t = stroke.to, .point = stroke.end, .rank = RANK_END});
    for (double t = stroke.from; (t = freeform_next_break(stroke.curve, t, stroke.to)) != stroke.to;)
        APPEND(joints, joint_at(stroke.curve, t));
    const Meeting *meetings = fitting->meetings.at;
    for (size_t i = first_meeting(fitting, index); i < fitting->meetings.count && meetings[i].stroke == index;
         i++)
        APPEND(joints, (Joint){meetings[i].t, meetings[i].point, RANK_MEETING, true});
    qsort(joints.at, joints.count, sizeof *joints.at, by_parameter);
    for (size_t i = 0, j = joints.count - 1; stroke.from > stroke.to && i < j; i++, j--) {
        Joint joint = joints.at[i];
        joints.at[i] = joints.at[j];
        joints.at[j] = joint;
    }
    return joints;
}

static void merge_joints(Joints *joints, const Freeform *curve, double near)
{
    size_t last = 0;
    for (size_t i = 1; i < joints->count; i++) {
        Joint *kept = &joints->at[last], joint = joints->at[i];
        bool coincide = xy_distance(kept->point, joint.point) <= near &&
                        joint.rank + kept->rank < 2 * RANK_END &&
                        xy_distance(kept->point, freeform_point(curve, (kept->t + joint.t) / 2)) <= near;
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

static bool add_freeform(Fitting *fitting, size_t index, Figure *figure)
{
    Stroke stroke = fitting->drawing->figure.strokes.at[index];
    double size = freeform_size(stroke), resolution = freeform_resolution(stroke.curve);
    double wanted = fitting->max_error > 0 ? fitting->max_error : DEFAULT_ERROR_SHARE * size;
    Fitter fitter = {fitting, figure, stroke.curve, fmax(wanted, 4 * resolution), resolution};
    fitting->error = fmax(fitting->error, fitter.tolerance);
    Joints joints = list_joints(fitting, index);
    merge_joints(&joints, stroke.curve, MEETING_SHARE * size + resolution);
    bool is_within_limit = true;
    for (size_t i = 1; i < joints.count && is_within_limit; i++)
        is_within_limit = fit(&fitter, joints.at[i - 1], joints.at[i], 0);
    CPLFree(joints.at);
    return is_within_limit;
}

bool fitting_add_trail(Fitting *fitting, Trail trail, Figure *figure)
{
    for (size_t i = trail.first; i < trail.first + trail.count; i++) {
        Stroke stroke = fitting->drawing->figure.strokes.at[i];
        if (stroke.kind != STROKE_FREEFORM)
            figure_add(figure, stroke);
        else if (!add_freeform(fitting, i, figure))
            return false;
    }
    return true;
}

void fitting_free(Fitting *fitting)
{
    CPLFree(fitting->meetings.at);
    CPLFree(fitting->stand_ins.at);
    if (fitting->index)
        CPLQuadTreeDestroy(fitting->index);
}
