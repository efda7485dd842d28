// Where two lines or arcs meet. There are three formulas: for two lines, for curves that share an
// end, and for the rest. The second exists because the third has a root exactly at a shared end, which
// no filter can decide.
#include "curve/intersect.h"

#include "curve/carrier.h"
#include "number/orientation.h"

static void add_intersection(Intersections *intersections, IntersectionKind kind, Point point)
{
    intersections->kinds[intersections->count] = kind;
    intersections->points[intersections->count++] = point;
}

static Intersections one_intersection(IntersectionKind kind, Point point)
{
    return (Intersections){1, {kind}, {point}};
}

static bool line_holds(Scratch *scratch, Curve line, Point point)
{
    return !point_equal(point, line.start) && !point_equal(point, line.end) &&
           point_precedes(line.start, point) == point_precedes(point, line.end) &&
           orientation(scratch, line.start, line.end, point) == 0;
}

FORMULA bool evaluate_on_carrier(Evaluation *r, Curve curve, Point point)
{
    return !real_sign(
        r, carrier_side(r, carrier_of(r, (Spoke){curve, false}), real_step(r, curve.start, point)));
}

static bool carrier_holds(Scratch *scratch, Curve curve, Point point)
{
    bool holds = point_equal(point, curve.start) || point_equal(point, curve.end);
    if (!holds)
        DECIDE(holds, scratch, evaluate_on_carrier, curve, point);
    return holds;
}

bool curve_holds(Scratch *scratch, Curve curve, Point point)
{
    const Arc *arc = curve_arc(curve);
    if (!arc)
        return line_holds(scratch, curve, point);
    bool is_on_its_side = curve_is_closed(curve) ? !point_equal(point, curve.start)
                                                 : orientation(scratch, curve.start, curve.end, point) ==
                                                       -sign_of(arc->curvature);
    return is_on_its_side && carrier_holds(scratch, curve, point);
}

/// The radical line of two carriers, normal·w + offset = 0, for steps w from the start of `a`.
typedef struct {
    RealPoint normal;
    Real offset;
} Radical;

FORMULA Radical radical_line(Evaluation *r, Carrier p, Curve a, Curve b)
{
    Carrier q = carrier_of(r, (Spoke){b, false});
    RealPoint back = real_step(r, b.start, a.start);
    RealPoint slope = real_blend(r, real_of(r, 1), real_left(r, q.tangent), real_times(r, q.bend, 2), back);
    Real side = carrier_side(r, q, back);
    if (curve_is_line(b))
        return (Radical){slope, side};
    return (Radical){real_blend(r, p.bend, slope, q.bend, real_left(r, p.tangent)),
                     real_mul(r, p.bend, side)};
}

FORMULA bool evaluate_same_circle(Evaluation *r, Curve a, Curve b)
{
    Radical line = radical_line(r, carrier_of(r, (Spoke){a, false}), a, b);
    return !real_sign(r, real_dot(r, line.normal, line.normal)) && !real_sign(r, line.offset);
}

bool curves_share_carrier(Scratch *scratch, Curve a, Curve b)
{
    if (curve_is_line(a) || curve_is_line(b))
        return a.shape == b.shape && !orientation(scratch, a.start, a.end, b.start) &&
               !orientation(scratch, a.start, a.end, b.end);
    bool same;
    DECIDE(same, scratch, evaluate_same_circle, a, b);
    return same;
}

/// For curves on one carrier.
static Intersections overlap_of(Scratch *scratch, Curve a, Curve b)
{
    const Curve curves[] = {a, b};
    for (int i = 0; i < 4; i++) {
        Point end = i < 2 ? curves[i].start : curves[i - 2].end;
        if (curve_holds(scratch, curves[1 - i % 2], end))
            return one_intersection(INTERSECTION_OVERLAP, end);
    }
    if (curve_arc(a))
        return curve_holds(scratch, b, curve_arc(a)->through)
                   ? one_intersection(INTERSECTION_OVERLAP, curve_arc(a)->through)
                   : (Intersections){0};
    bool same = point_equal(a.start, b.start) ? point_equal(a.end, b.end)
                                              : point_equal(a.start, b.end) && point_equal(a.end, b.start);
    return same ? one_intersection(INTERSECTION_OVERLAP, a.start) : (Intersections){0};
}

static Point crossing_exactly(Scratch *scratch, Curve a, Curve b)
{
    Evaluation *r = &(Evaluation){scratch_clear(scratch), false};
    RealPoint first = real_step(r, a.start, a.end), second = real_step(r, b.start, b.end);
    Real top = real_cross(r, real_step(r, a.start, b.start), second), bottom = real_cross(r, first, second);
    return (Point){real_offset(r, a.start.x, real_mul(r, top, first.x), bottom, 0),
                   real_offset(r, a.start.y, real_mul(r, top, first.y), bottom, 0)};
}

/// Sets `rounded` to the coordinate a `share` of the way, and says whether that is surely the nearest
/// double, given that the share is off by `error` at most.
static bool interpolate(double from, double to, DoubleDouble share, double error, double *rounded)
{
    DoubleDouble sum = dd_add((DoubleDouble){from, 0}, dd_mul(share, dd_sum(to, -from)));
    double doubt = fabs(to - from) * error + fabs(from) * 0x1p-100;
    *rounded = sum.high;
    return sum.high + (sum.low + doubt) == sum.high && sum.high + (sum.low - doubt) == sum.high;
}

/// It stays out of line, so that the quick way does not pay for its frame.
__attribute__((noinline)) static Point crossing_closely(Scratch *scratch, Curve a, Curve b)
{
    DoubleDouble bottom = dd_cross(a.start, a.end, b.start, b.end);
    DoubleDouble share = dd_div(dd_cross(a.start, b.start, b.start, b.end), bottom);
    double first = fabs(a.end.x - a.start.x) + fabs(a.end.y - a.start.y);
    double second = fabs(b.end.x - b.start.x) + fabs(b.end.y - b.start.y);
    double error = (0x1p-98 * (first + second) * second + UNDERFLOW_ERROR) / fabs(bottom.high);
    Point point;
    if (interpolate(a.start.x, a.end.x, share, error, &point.x) &&
        interpolate(a.start.y, a.end.y, share, error, &point.y))
        return point;
    return crossing_exactly(scratch, a, b);
}

/// Plain doubles give the nearest point if the segments are short beside their coordinates, as they are on a
/// national grid. The share of the way along `a` is off by the roundings of its two cross products at most.
Point lines_crossing(Scratch *scratch, Curve a, Curve b)
{
    Point u = point_sub(a.end, a.start), v = point_sub(b.end, b.start), gap = point_sub(b.start, a.start);
    if ((u.x == 0 && v.y == 0) || (u.y == 0 && v.x == 0))
        return u.x == 0 ? (Point){a.start.x + 0.0, b.start.y + 0.0}
                        : (Point){b.start.x + 0.0, a.start.y + 0.0};
    double inverse = 1 / point_cross(u, v), share = point_cross(gap, v) * inverse;
    double products = fabs(gap.x * v.y) + fabs(gap.y * v.x) + fabs(u.x * v.y) + fabs(u.y * v.x);
    double error = (10 * ROUNDOFF * products + UNDERFLOW_ERROR) * fabs(inverse);
    Point step = point_scale(u, share), doubt = point_scale(u, error);
    Point point = point_add(a.start, point_add(step, doubt));
    bool is_sure = point_equal(point, point_add(a.start, point_sub(step, doubt))) && error < 0x1p-20;
    return is_sure ? point : crossing_closely(scratch, a, b);
}

static Intersections lines_intersect(Scratch *scratch, Curve a, Curve b)
{
    int b_start = orientation(scratch, a.start, a.end, b.start),
        b_end = orientation(scratch, a.start, a.end, b.end);
    if (b_start == b_end)
        return b_start ? (Intersections){0} : overlap_of(scratch, a, b);
    int a_start = orientation(scratch, b.start, b.end, a.start),
        a_end = orientation(scratch, b.start, b.end, a.end);
    bool inside_a = a_start && a_end, inside_b = b_start && b_end;
    if (a_start == a_end || (!inside_a && !inside_b))
        return (Intersections){0};
    if (inside_a && inside_b)
        return one_intersection(INTERSECTION_CROSS, lines_crossing(scratch, a, b));
    return one_intersection(INTERSECTION_TOUCH, !a_start   ? a.start
                                                : !a_end   ? a.end
                                                : !b_start ? b.start
                                                           : b.end);
}

/// Inversion about the shared end, w → w / |w|², makes each curve a ray: from the image of its far
/// end, along its tangent at the shared end. So the question is whether two rays meet.
FORMULA Intersections evaluate_spokes_meet(Evaluation *r, Spoke a, Spoke b, double slack)
{
    Point origin = spoke_origin(a);
    Carrier p = carrier_of(r, a), q = carrier_of(r, b);
    RealPoint far_a = real_step(r, origin, spoke_target(a)), far_b = real_step(r, origin, spoke_target(b));
    RealPoint gap = real_blend(r, real_dot(r, far_a, far_a), far_b, real_dot(r, far_b, far_b), far_a);
    Real turn = real_cross(r, p.tangent, q.tangent);
    bool same_ends = point_equal(spoke_target(a), spoke_target(b));
    int along_a = same_ends ? 0 : real_sign(r, real_cross(r, gap, q.tangent));
    int along_b = same_ends ? 0 : real_sign(r, real_cross(r, gap, p.tangent));
    if (along_a * along_b < 0)
        return (Intersections){0};
    if (!along_a && !along_b) { // one far end, or one carrier
        bool overlap = !real_sign(r, turn) && (real_sign(r, real_dot(r, p.tangent, q.tangent)) > 0 ||
                                               (!same_ends && real_sign(r, real_dot(r, gap, p.tangent)) > 0));
        return overlap ? one_intersection(INTERSECTION_OVERLAP, origin) : (Intersections){0};
    }
    if (real_sign(r, turn) * (along_a + along_b) <= 0)
        return (Intersections){0};
    if (!along_a || !along_b)
        return one_intersection(INTERSECTION_TOUCH, spoke_target(along_a ? b : a));
    RealPoint way = real_blend(r, p.bend, q.tangent, q.bend, p.tangent);
    Real bottom = real_dot(r, way, way);
    return one_intersection(INTERSECTION_CROSS,
                            (Point){real_offset(r, origin.x, real_mul(r, turn, way.x), bottom, slack),
                                    real_offset(r, origin.y, real_mul(r, turn, way.y), bottom, slack)});
}

/// The points (s left(normal) - offset normal) / norm of a radical line at which it meets the circle of
/// an arc: the roots of bend s² + linear s + constant.
typedef struct {
    Radical line;
    Real norm, bend, linear, constant, delta;
} RadicalQuadratic;

FORMULA RadicalQuadratic roots_of(Evaluation *r, Carrier c, Radical line)
{
    RadicalQuadratic roots = {.line = line, .norm = real_dot(r, line.normal, line.normal), .bend = c.bend};
    roots.linear = real_times(r, real_dot(r, c.tangent, line.normal), -1);
    roots.constant = real_mul(
        r, line.offset, real_add(r, real_mul(r, c.bend, line.offset), real_cross(r, c.tangent, line.normal)));
    roots.delta = real_determinant(r, roots.linear, roots.linear, real_times(r, c.bend, 4), roots.constant);
    return roots;
}

/// The sign of direction·(w - from), at the root s = (-linear + branch √delta) / (2 bend).
FORMULA int root_beyond(Evaluation *r, const RadicalQuadratic *roots, int branch, RealPoint direction,
                        RealPoint from)
{
    Real rate = real_cross(r, roots->line.normal, direction);
    Real behind = real_add(r, real_mul(r, roots->line.offset, real_dot(r, roots->line.normal, direction)),
                           real_mul(r, roots->norm, real_dot(r, from, direction)));
    Real u = real_determinant(r, real_times(r, roots->bend, -2), behind, rate, roots->linear);
    return real_sign(r, roots->bend) * real_sign_with_root(r, u, real_times(r, rate, branch), roots->delta);
}

/// 1 if a root is inside the curve, 0 if it is at an end, and -1 if it is outside.
FORMULA int root_place(Evaluation *r, const RadicalQuadratic *roots, int branch, Point origin, Curve curve)
{
    const Arc *arc = curve_arc(curve);
    RealPoint start = real_step(r, origin, curve.start), chord = real_step(r, curve.start, curve.end);
    if (!arc)
        return -root_beyond(r, roots, branch, chord, start) *
               root_beyond(r, roots, branch, chord, real_step(r, origin, curve.end));
    if (curve_is_closed(curve))
        return root_beyond(r, roots, branch, real_step(r, curve.start, arc->through), start);
    return -sign_of(arc->curvature) * root_beyond(r, roots, branch, real_left(r, chord), start);
}

FORMULA Point root_point(Evaluation *r, const RadicalQuadratic *roots, int branch, Point origin, double slack)
{
    // Of the root's two forms, take the one that does not cancel.
    Real root = real_times(r, real_sqrt(r, roots->delta), branch);
    bool cancels = (r->exact ? real_sign(r, roots->linear) : sign_of(roots->linear.value)) == branch;
    Real top = cancels ? real_times(r, roots->constant, -2) : real_sub(r, root, roots->linear);
    Real bottom = cancels ? real_add(r, root, roots->linear) : real_times(r, roots->bend, 2);
    RealPoint step = real_blend(r, top, real_left(r, roots->line.normal),
                                real_mul(r, bottom, roots->line.offset), roots->line.normal);
    bottom = real_mul(r, bottom, roots->norm);
    return (Point){real_offset(r, origin.x, step.x, bottom, slack),
                   real_offset(r, origin.y, step.y, bottom, slack)};
}

static Point nearer_end(Curve curve, Point point)
{
    return point_distance_squared(point, curve.start) <= point_distance_squared(point, curve.end)
               ? curve.start
               : curve.end;
}

/// For an arc `a` and any `b`. The count is -1 if they have one carrier.
FORMULA Intersections evaluate_arc_meets(Evaluation *r, Curve a, Curve b, double slack)
{
    Carrier circle = carrier_of(r, (Spoke){a, false});
    RadicalQuadratic roots = roots_of(r, circle, radical_line(r, circle, a, b));
    if (!real_sign(r, roots.norm))
        return (Intersections){.count = real_sign(r, roots.line.offset) ? 0 : -1};
    Intersections intersections = {0};
    int cuts = real_sign(r, roots.delta);
    for (int branch = 1; branch >= 1 - 2 * cuts && !r->unsure; branch -= 2) {
        int in_a = root_place(r, &roots, branch, a.start, a);
        int in_b = in_a < 0 ? -1 : root_place(r, &roots, branch, a.start, b);
        if (in_b < 0 || in_a + in_b == 0)
            continue;
        Point point = root_point(r, &roots, branch, a.start, slack);
        if (in_a && in_b)
            add_intersection(&intersections, cuts ? INTERSECTION_CROSS : INTERSECTION_TANGENT, point);
        else
            add_intersection(&intersections, INTERSECTION_TOUCH, nearer_end(in_a ? b : a, point));
    }
    return intersections;
}

/// Puts arcs before lines, and otherwise goes by coordinates.
static bool goes_first(Curve a, Curve b)
{
    if (curve_is_line(a) || curve_is_line(b))
        return curve_is_line(b);
    if (!point_equal(a.start, b.start))
        return point_precedes(a.start, b.start);
    return point_precedes(curve_arc(a)->through, curve_arc(b)->through);
}

/// A crossing with a level or an upright line is exactly on it.
static Point onto_line(Curve curve, Point point)
{
    if (!curve_is_line(curve))
        return point;
    return (Point){curve.start.x == curve.end.x ? curve.start.x : point.x,
                   curve.start.y == curve.end.y ? curve.start.y : point.y};
}

Intersections curves_intersect(Scratch *scratch, Curve a, Curve b, double slack)
{
    if (curve_is_line(a) && curve_is_line(b))
        return lines_intersect(scratch, a, b);
    Spoke first = {goes_first(a, b) ? a : b, false}, second = {goes_first(a, b) ? b : a, false};
    Intersections intersections;
    if (spokes_share_origin(&first, &second))
        DECIDE(intersections, scratch, evaluate_spokes_meet, first, second, slack);
    else
        DECIDE(intersections, scratch, evaluate_arc_meets, first.curve, second.curve, slack);
    if (intersections.count < 0 || (intersections.count && intersections.kinds[0] == INTERSECTION_OVERLAP))
        return overlap_of(scratch, first.curve, second.curve);
    for (int i = 0; i < intersections.count; i++)
        intersections.points[i] = onto_line(second.curve, intersections.points[i]);
    return intersections;
}
