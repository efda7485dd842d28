// The new piece is curved like the other edge, and turned away from it a little. It ends at the first of a
// row of joints on its own edge that is clear of the other, so it moves by about the overlap.
#include "ops/lenses/detour.h"

#include "builders/normalize/normalize.h"
#include "curve/intersect.h"

/// How far past the crossing the first joint is, as a share of the lens. Each next is twice as far.
#define FIRST_STEP 0x1p-10

/// The same as a share of the edge, for a lens that is next to nothing.
#define LEAST_STEP 0x1p-40

/// In tolerances. The overlap is the width of the thinner of the two crescents between two circles, and the
/// lens can be the other.
#define FURTHEST_MOVE 4

typedef struct {
    Scratch *scratch;
    Spoke own, other;
    Point origin;
    double epsilon, clearance;
} Planner;

static Curve curve_of(Scratch *scratch, Leg leg, Arc *storage)
{
    return arc_through(scratch, leg.start, leg.through, leg.end, storage);
}

/// Where a point is beside the line or circle of a curve.
typedef struct {
    Point foot, left; ///< The nearest point, and the unit normal there.
    double offset;    ///< Along that normal.
} Bearing;

static Bearing bearing_from(Curve curve, Point point)
{
    Point step = point_sub(point, curve.start), foot = arc_foot(curve, step);
    Point left = point_sub(point_left(arc_heading((Spoke){curve, false})),
                           point_scale(foot, curve_arc(curve) ? curve_arc(curve)->curvature : 0));
    return (Bearing){point_add(curve.start, foot), left, point_dot(point_sub(step, foot), left)};
}

/// The piece from the origin to a joint. If it is an arc, its middle is as far from the other edge as the
/// joint, so that it keeps off however wide it is.
static Leg draw_bypass(const Planner *planner, Point joint, Point middle)
{
    Curve other = planner->other.curve;
    if (curve_is_line(other))
        return (Leg){planner->origin, planner->origin, joint};
    Bearing beside = bearing_from(other, middle);
    return (Leg){planner->origin,
                 point_add(beside.foot, point_scale(beside.left, bearing_from(other, joint).offset)), joint};
}

/// How far a piece is from the own edge, on which it starts and ends. That is furthest in the middle, unless
/// the rounding of its ends has turned a wide arc.
static double error_of(const Planner *planner, Leg piece, Point middle)
{
    Curve curve = curve_of(planner->scratch, piece, &(Arc){0});
    double error = point_distance(point_add(curve.start, arc_middle(curve)), middle);
    for (int quarter = 1; quarter < 4; quarter += 2)
        error = greater(error,
                        arc_distance(planner->own.curve, curve_ops(curve)->point_at(curve, quarter / 4.0)));
    return error + planner->epsilon;
}

static bool is_clear(const Planner *planner, Leg piece)
{
    return !curves_intersect(planner->scratch, curve_of(planner->scratch, piece, &(Arc){0}),
                             planner->other.curve, 0)
                .count;
}

/// Draws the pieces from the origin on, with the joint at a share of the own edge. Says whether they serve.
static bool draw_pieces(const Planner *planner, double share, Detour *detour)
{
    Spoke own = planner->own;
    Point far = own.from_end ? own.curve.start : own.curve.end;
    Point joint = share < 1 ? spoke_point_at(own, share) : far, middle = spoke_point_at(own, share / 2);
    if (share < 1 && !(fabs(bearing_from(planner->other.curve, joint).offset) >= planner->clearance &&
                       point_distance(joint, far) >= planner->clearance))
        return false;
    *detour =
        (Detour){.count = 1, .origin = planner->origin, .reach = point_distance(planner->origin, joint)};
    detour->pieces[0] = draw_bypass(planner, joint, middle);
    detour->errors[0] = error_of(planner, detour->pieces[0], middle);
    if (share < 1) {
        middle = spoke_point_at(own, (1 + share) / 2);
        detour->pieces[1] = (Leg){joint, curve_arc(own.curve) ? middle : joint, far};
        detour->errors[1] = error_of(planner, detour->pieces[1], middle);
        detour->count = 2;
    }
    return detour->reach > 0 && is_clear(planner, detour->pieces[0]) &&
           is_clear(planner, detour->pieces[detour->count - 1]);
}

static void reverse_pieces(Detour *detour)
{
    Detour old = *detour;
    for (int i = 0; i < old.count; i++) {
        detour->pieces[i] = leg_reversed(old.pieces[old.count - 1 - i]);
        detour->errors[i] = old.errors[old.count - 1 - i];
    }
}

static bool plan_detour(const Planner *planner, Point crossing, Detour *detour)
{
    double lens = spoke_share_of(planner->own, crossing), step = greater(FIRST_STEP * lens, LEAST_STEP);
    while (!draw_pieces(planner, lesser(lens + step, 1), detour)) {
        if (!(lens + step < 1))
            return false;
        step *= 2;
    }
    Leg edge = leg_of(planner->own.curve);
    detour->edge = leg_forward(edge);
    detour->other = leg_forward(leg_of(planner->other.curve));
    if (planner->own.from_end == leg_is_forward(edge))
        reverse_pieces(detour);
    return true;
}

bool detour_around(Scratch *scratch, Lens lens, double tolerance, Detour *detour)
{
    Box box = EMPTY_BOX;
    for (int i = 0; i < 2; i++)
        box = box_join(box, curve_ops(lens.spokes[i].curve)->box(lens.spokes[i].curve));
    Precision precision = {.magnitude = box_magnitude(box)};
    Planner planner = {.scratch = scratch,
                       .origin = lens.origin,
                       .epsilon = precision_epsilon(precision),
                       .clearance = precision_clearance(precision)};
    for (int own = 0; own < 2; own++) {
        planner.own = lens.spokes[own];
        planner.other = lens.spokes[!own];
        if (plan_detour(&planner, lens.crossing, detour) &&
            greater(detour->errors[0], detour->errors[1]) <= FURTHEST_MOVE * (tolerance + planner.clearance))
            return true;
    }
    return false;
}
