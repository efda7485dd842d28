// Describing and measuring circular arcs, in rounded arithmetic.
#include "curve/carrier.h"
#include "curve/intersect.h"
#include "number/angle.h"
#include "number/orientation.h"

#include <float.h>

/// A length that does not underflow, however close two input points are.
static double safe_norm(Point a)
{
    double squared = point_dot(a, a);
    return squared > 0x1p-900 ? sqrt(squared) : point_norm(point_scale(a, 0x1p700)) * 0x1p-700;
}

static Point point_over(Point a, double divisor)
{
    return (Point){a.x / divisor, a.y / divisor};
}

/// `a` turned by the angle of `by`, and scaled by its length.
static Point turned(Point a, Point by)
{
    return (Point){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

/// The sine of the turn at `b` between legs of the given lengths. It is accurate relative to itself,
/// since the radius of a nearly full circle depends on that, and zero only for collinear points.
static double sine_of_turn(Scratch *scratch, Point a, Point b, Point c, double first, double second)
{
    double cross = dd_cross(a, b, b, c).high;
    if (fabs(cross) > first * second * 0x1p-48 + UNDERFLOW_ERROR)
        return cross / (first * second);
    Evaluation *r = &(Evaluation){scratch_clear(scratch), false};
    Real exact = real_cross(r, real_step(r, a, b), real_step(r, b, c));
    if (real_sign(r, exact) == 0)
        return 0;
    double sine = real_offset(r, 0, exact, real_mul(r, real_of(r, first), real_of(r, second)), 0);
    return real_sign(r, exact) * greater(fabs(sine), DBL_MIN);
}

Curve arc_through(Scratch *scratch, Point start, Point through, Point end, Arc *storage)
{
    Point out = point_sub(through, start), on = point_sub(end, through), chord = point_sub(end, start);
    double first = safe_norm(out), second = safe_norm(on), width = safe_norm(chord);
    if (first == 0 || second == 0)
        return line_between(start, end);
    Point tangent = point_left(point_over(on, second)), arrival = tangent, half = {-1, 0};
    double curvature = 2 / first;
    if (width > 0) {
        // The turn at the through point is half of the whole turn, and so is that from tangent to chord.
        half = (Point){point_dot(point_over(out, first), point_over(on, second)),
                       sine_of_turn(scratch, start, through, end, first, second)};
        if (half.y == 0)
            return line_between(start, end);
        tangent = turned(point_over(chord, width), (Point){half.x, -half.y});
        arrival = turned(point_over(chord, width), half);
        curvature = 2 * half.y / width;
    }
    curvature = copysign(lesser(greater(fabs(curvature), DBL_MIN), 1 / DBL_MIN), curvature);
    *storage = (Arc){{&ARC_OPS}, through, tangent, arrival, curvature, half.x};
    return (Curve){start, end, &storage->shape};
}

Status arc_keep(Arena *arena, Curve *curve)
{
    const Arc *arc = curve_arc(*curve);
    if (!arc)
        return STATUS_OK;
    Arc *copy;
    TRY(ALLOC(arena, copy, 1));
    *copy = *arc;
    curve->shape = &copy->shape;
    return STATUS_OK;
}

/// The unit vector of half the angle that an arc turns through.
static Point half_turn(Curve curve, const Arc *arc)
{
    return (Point){arc->cos_half, arc->curvature * safe_norm(point_sub(curve.end, curve.start)) / 2};
}

/// How far the middle of an arc is right of its chord.
static double signed_sagitta(Curve curve, const Arc *arc)
{
    if (arc->cos_half < 0)
        return (1 - arc->cos_half) / arc->curvature;
    return point_distance(curve.start, curve.end) / 2 * half_turn(curve, arc).y / (1 + arc->cos_half);
}

Point arc_middle(Curve curve)
{
    Point halfway = point_scale(point_sub(curve.end, curve.start), 0.5);
    const Arc *arc = curve_arc(curve);
    if (!arc)
        return halfway;
    if (curve_is_closed(curve))
        return point_sub(arc->through, curve.start);
    Point along = point_over(halfway, safe_norm(halfway) + DBL_TRUE_MIN);
    return point_sub(halfway, point_scale(point_left(along), signed_sagitta(curve, arc)));
}

Point arc_heading(Spoke spoke)
{
    const Arc *arc = curve_arc(spoke.curve);
    if (!arc) {
        Point chord = point_sub(spoke_target(spoke), spoke_origin(spoke));
        return point_over(chord, safe_norm(chord));
    }
    return spoke.from_end ? point_scale(arc->arrival, -1) : arc->tangent;
}

Point arc_foot(Curve curve, Point step)
{
    const Arc *arc = curve_arc(curve);
    Point tangent = arc_heading((Spoke){curve, false}), normal = point_left(tangent);
    if (!arc)
        return point_scale(tangent, point_dot(step, tangent));
    // The carrier is the zero set of `power`, whose gradient has length 1 on it.
    double power = arc->curvature / 2 * point_dot(step, step) - point_dot(step, normal);
    Point gradient = point_sub(point_scale(step, arc->curvature), normal);
    double slope = point_norm(gradient);
    if (!(slope > 0 && slope < INFINITY))
        return (Point){0, 0};
    return point_sub(step, point_scale(gradient, 2 * power / ((1 + slope) * slope)));
}

bool arc_spans(Curve curve, Point step)
{
    // The normals at the ends bound a wedge: the arc's own if it is minor, and the gap's if it is major.
    const Arc *arc = curve_arc(curve);
    Point chord = point_sub(curve.end, curve.start);
    bool past_start = point_dot(step, arc ? arc->tangent : chord) > 0;
    bool before_end = point_dot(point_sub(step, chord),
                                arc ? arc_heading((Spoke){curve, true}) : point_scale(chord, -1)) > 0;
    if (!arc || arc->cos_half >= 0)
        return past_start && before_end;
    // Opposite a narrow gap both signs are noise. But a gap of under a quarter turn is short of the centre.
    bool is_opposite = arc->cos_half < -0.75 && arc->curvature * point_cross(arc->tangent, step) > 1;
    return past_start || before_end || is_opposite || curve_is_closed(curve);
}

double arc_distance(Curve curve, Point point)
{
    Point step = point_sub(point, curve.start), chord = point_sub(curve.end, curve.start);
    double squared = point_dot(chord, chord);
    if (curve_is_line(curve) && squared > UNDERFLOW_ERROR) {
        double along = point_dot(chord, step), beyond = greater(greater(-along, along - squared), 0);
        return point_norm(point_scale((Point){point_cross(chord, step), beyond}, 1 / sqrt(squared)));
    }
    if (arc_spans(curve, step))
        return point_distance(step, arc_foot(curve, step));
    return lesser(point_norm(step), point_distance(point, curve.end));
}

bool arc_passes_near(Curve curve, Point point, double reach)
{
    // The power of the point, as in `arc_foot`, rules out nearly all without a root or a division.
    const Arc *arc = curve_arc(curve);
    Point step = point_sub(point, curve.start), chord = point_sub(curve.end, curve.start);
    bool is_far = arc ? fabs(arc->curvature / 2 * point_dot(step, step) - point_cross(arc->tangent, step)) >
                            reach * (2 + fabs(arc->curvature) * reach)
                      : fabs(point_cross(chord, step)) > 2 * reach * (fabs(chord.x) + fabs(chord.y));
    return !is_far && arc_spans(curve, step) && point_distance(step, arc_foot(curve, step)) <= reach;
}

double arc_sweep(Curve curve)
{
    const Arc *arc = curve_arc(curve);
    return !arc ? 0 : curve_is_closed(curve) ? 2 * PI : 2 * angle_of(half_turn(curve, arc));
}

/// How far an arc reaches from its start along an axis, given the parts along that axis of its
/// tangents at both ends and of its normal towards the centre. It is 0 if an end reaches furthest.
static double reach(const Arc *arc, double leaving, double arriving, double inward)
{
    bool peaks = arc->cos_half < 0 ? !(arriving > 0 && leaving < 0) : leaving > 0 && arriving < 0;
    if (inward > 0.5 && fabs(arc->cos_half) > 0.5) // Opposite the peak, the tangents' signs may be noise.
        peaks = arc->cos_half < 0;
    if (!peaks)
        return 0;
    return (inward > 0 ? 1 + inward : leaving * leaving / (1 - inward)) / fabs(arc->curvature);
}

double arc_reach(Curve curve, Point direction)
{
    const Arc *arc = curve_arc(curve);
    double at_ends = greater(point_dot(point_sub(curve.end, curve.start), direction), 0);
    if (!arc)
        return at_ends;
    double inward = point_cross(arc->tangent, direction) * sign_of(arc->curvature);
    return greater(
        at_ends, reach(arc, point_dot(arc->tangent, direction), point_dot(arc->arrival, direction), inward));
}

static Box arc_box(Curve curve)
{
    const Arc *arc = curve_arc(curve);
    Point from = curve.start, t = arc->tangent, u = arc->arrival;
    Box box = box_of(from, curve.end);
    bool is_monotone = (arc->cos_half > 0) & (t.x * u.x > 0) & (t.y * u.y > 0);
    if (!is_monotone) {
        Point n = point_scale(point_left(t), sign_of(arc->curvature));
        Box peaks = {from.x - reach(arc, -t.x, -u.x, -n.x), from.y - reach(arc, -t.y, -u.y, -n.y),
                     from.x + reach(arc, t.x, u.x, n.x), from.y + reach(arc, t.y, u.y, n.y)};
        box = box_join(box, peaks);
    }
    return box_pad(box,
                   2 * ROUNDOFF * (box_magnitude(box) + 4 * (box.xmax - box.xmin + box.ymax - box.ymin)));
}

static double arc_length(Curve curve)
{
    const Arc *arc = curve_arc(curve);
    double sweep = arc_sweep(curve);
    return fabs(sweep) < ROUNDOFF ? point_distance(curve.start, curve.end) : sweep / arc->curvature;
}

static Point arc_point_at(Curve curve, double share)
{
    if (share == 1)
        return curve.end;
    double half = arc_sweep(curve) * share / 2;
    Point direction = angle_direction(half);
    double chord = arc_length(curve) * share * (half != 0 ? direction.y / half : 1);
    return point_add(curve.start, point_scale(turned(curve_arc(curve)->tangent, direction), chord));
}

static double arc_share_of(Curve curve, Point point)
{
    const Arc *arc = curve_arc(curve);
    Point step = point_sub(point, curve.start);
    if (!arc_spans(curve, step))
        return point_norm(step) > point_distance(point, curve.end);
    double along = point_dot(step, arc->tangent), bend = fabs(arc->curvature), sweep = fabs(arc_sweep(curve));
    if (sweep < ROUNDOFF)
        return lesser(along / arc_length(curve), 1);
    double angle = angle_of((Point){1 - arc->curvature * point_cross(arc->tangent, step), bend * along});
    return lesser((angle < 0 ? angle + 2 * PI : angle) / sweep, 1);
}

static double arc_lens_area(Curve curve)
{
    double sweep = arc_sweep(curve), length = arc_length(curve);
    return length * length * sweep * angle_sine_shortfall(sweep) / 2;
}

const CurveOps ARC_OPS = {
    .generality = 1,
    .box = arc_box,
    .course = carrier_course,
    .compare_spokes = carrier_compare_spokes,
    .passages = carrier_passages,
    .compare_passages = carrier_compare_passages,
    .compare_to_point = carrier_compare_to_point,
    .point_at = arc_point_at,
    .share_of = arc_share_of,
    .length = arc_length,
    .lens_area = arc_lens_area,
    .holds = curve_holds,
};
