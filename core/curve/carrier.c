// Exact answers about the directions and heights of lines and arcs.
#include "curve/carrier.h"

FORMULA bool points_rightward(Evaluation *r, RealPoint direction)
{
    int sign = real_sign(r, direction.x);
    return (sign ? sign : real_sign(r, direction.y)) > 0;
}

FORMULA Course evaluate_course(Evaluation *r, Curve curve, const Arc *arc)
{
    int turn = sign_of(arc->curvature);
    bool leaves = points_rightward(r, carrier_of(r, (Spoke){curve, false}).tangent);
    bool arrives = !points_rightward(r, carrier_of(r, (Spoke){curve, true}).tangent);
    if (leaves != arrives)
        return (Course){leaves, turn};
    Real cosine = real_dot(r, real_step(r, curve.start, arc->through), real_step(r, arc->through, curve.end));
    return (Course){leaves, real_sign(r, cosine) < 0 ? 2 * turn : 0};
}

Course carrier_course(Scratch *scratch, Curve curve)
{
    const Arc *arc = curve_arc(curve);
    if (!arc)
        return curve_course(scratch, curve);
    if (lesser(fabs(arc->tangent.x), fabs(arc->arrival.x)) > ARC_MARGIN) {
        int turns = (arc->tangent.x > 0) != (arc->arrival.x > 0) ? 1 : arc->cos_half < 0 ? 2 : 0;
        return (Course){arc->tangent.x > 0, turns * sign_of(arc->curvature)};
    }
    Course course;
    DECIDE(course, scratch, evaluate_course, curve, arc);
    return course;
}

/// Orders by tangent, and then by signed curvature.
FORMULA int evaluate_spokes(Evaluation *r, Spoke a, Spoke b)
{
    Carrier p = carrier_of(r, a), q = carrier_of(r, b);
    int turn = real_sign(r, real_cross(r, p.tangent, q.tangent));
    if (turn)
        return turn;
    // The tangents have one direction, so p·q : p·p is the ratio of their lengths.
    return real_sign(r, real_determinant(r, q.bend, real_dot(r, p.tangent, p.tangent), p.bend,
                                         real_dot(r, p.tangent, q.tangent)));
}

int carrier_compare_spokes(Scratch *scratch, Spoke a, Spoke b)
{
    double turn = point_cross(arc_heading(a), arc_heading(b));
    int sign = sign_of(turn);
    if (!(fabs(turn) > ARC_MARGIN))
        DECIDE(sign, scratch, evaluate_spokes, a, b);
    return sign;
}

/// The number (u + v √delta) / w.
typedef struct {
    Real u, v, delta, w;
} Height;

/// How far a curve's carrier is above `place`, on the branch that runs rightward or leftward.
FORMULA Height height_above(Evaluation *r, Curve curve, bool rightward, Point place)
{
    Carrier c = carrier_of(r, (Spoke){curve, false});
    RealPoint step = real_step(r, curve.start, place);
    if (curve_is_line(curve))
        return (Height){real_cross(r, step, c.tangent), c.bend, c.bend, c.tangent.x};
    // Solve bend y² - tangent.x y + rest = 0.
    Real rest = real_mul(r, step.x, real_add(r, real_mul(r, c.bend, step.x), c.tangent.y));
    Real delta = real_determinant(r, c.tangent.x, c.tangent.x, real_times(r, c.bend, 4), rest);
    Real w = real_times(r, c.bend, 2);
    return (Height){real_sub(r, c.tangent.x, real_mul(r, w, step.y)), real_of(r, rightward ? -1 : 1), delta,
                    w};
}

/// Whether an arc's circle passes the vertical just right of `x`.
FORMULA bool evaluate_circle_passes(Evaluation *r, Curve curve, double x)
{
    int cuts = real_sign(r, height_above(r, curve, true, (Point){x, curve.start.y}).delta);
    return cuts > 0 || (cuts == 0 && greater(curve.start.x, curve_arc(curve)->through.x) > x);
}

/// Whether an arc that has both ends on one side of the vertical reaches over it.
static bool reaches_over(Scratch *scratch, Curve curve, double x)
{
    Course course = carrier_course(scratch, curve);
    bool heads_there = course.leaves_rightward == (curve.start.x <= x), passes;
    if (course.turns == 0 || (course.turns % 2 && !heads_there))
        return false;
    DECIDE(passes, scratch, evaluate_circle_passes, curve, x);
    return passes;
}

int carrier_passages(Scratch *scratch, Curve curve, double x, Passage found[2])
{
    const Arc *arc = curve_arc(curve);
    bool once = (curve.start.x > x) != (curve.end.x > x);
    if (!once && !(arc && reaches_over(scratch, curve, x)))
        return 0;
    Box box = curve_ops(curve)->box(curve);
    found[0] = (Passage){curve, box.ymin, box.ymax, once ? curve.end.x > x : arc->curvature > 0};
    found[1] = (Passage){curve, box.ymin, box.ymax, !found[0].rightward};
    return once ? 1 : 2;
}

FORMULA int evaluate_passages(Evaluation *r, Passage a, Passage b, double x)
{
    Point place = {x, a.curve.start.y};
    Height p = height_above(r, a.curve, a.rightward, place), q = height_above(r, b.curve, b.rightward, place);
    // Over the common denominator, the difference is u + v √p.delta - w √q.delta.
    Real u = real_determinant(r, p.u, q.w, q.u, p.w), v = real_mul(r, p.v, q.w), w = real_mul(r, q.v, p.w);
    int flip = real_sign(r, p.w) * real_sign(r, q.w);
    if (!r->exact) {
        Real rest = real_sub(r, u, real_mul(r, w, real_sqrt(r, q.delta)));
        return flip * real_sign_with_root(r, rest, v, p.delta);
    }
    int first = real_sign_with_root(r, u, v, p.delta), second = -real_sign(r, w) * real_sign(r, q.delta);
    if (first * second >= 0)
        return flip * (first ? first : second);
    Real roots = real_determinant(r, real_mul(r, v, v), p.delta, real_mul(r, w, w), q.delta);
    return flip * first *
           real_sign_with_root(r, real_add(r, real_mul(r, u, u), roots), real_times(r, real_mul(r, u, v), 2),
                               p.delta);
}

int carrier_compare_passages(Scratch *scratch, Passage a, Passage b, double x)
{
    if (a.low > b.high || b.low > a.high)
        return a.low > b.high ? 1 : -1;
    int sign;
    DECIDE(sign, scratch, evaluate_passages, a, b, x);
    return sign;
}

FORMULA int evaluate_height(Evaluation *r, Passage passage, Point point)
{
    Height height = height_above(r, passage.curve, passage.rightward, point);
    return real_sign(r, height.w) * real_sign_with_root(r, height.u, height.v, height.delta);
}

int carrier_compare_to_point(Scratch *scratch, Passage passage, Point point)
{
    if (passage.low > point.y || passage.high < point.y)
        return passage.low > point.y ? 1 : -1;
    int sign;
    DECIDE(sign, scratch, evaluate_height, passage, point);
    return sign;
}
