// The exact line or circle that carries an edge, and the table operations that ask about it.
#ifndef VESICA_CURVE_CARRIER_H
#define VESICA_CURVE_CARRIER_H

#include "curve/arc.h"
#include "number/real.h"

/// The points w, as steps from the origin of a spoke, with bend |w|² = tangent × w. The spoke leaves
/// along `tangent`, and its signed curvature is 2 bend / |tangent|.
typedef struct {
    Real bend;
    RealPoint tangent;
} Carrier;

static inline Point spoke_origin(Spoke spoke)
{
    return spoke.from_end ? spoke.curve.end : spoke.curve.start;
}

static inline Point spoke_target(Spoke spoke)
{
    return spoke.from_end ? spoke.curve.start : spoke.curve.end;
}

/// Turns two spokes so that they leave a common end of their curves, if those are open and have one.
static inline bool spokes_share_origin(Spoke *a, Spoke *b)
{
    if (curve_is_closed(a->curve) || curve_is_closed(b->curve))
        return false;
    for (int ends = 0; ends < 4; ends++) {
        a->from_end = ends / 2;
        b->from_end = ends % 2;
        if (point_equal(spoke_origin(*a), spoke_origin(*b)))
            return true;
    }
    return false;
}

FORMULA Carrier carrier_of(Evaluation *r, Spoke spoke)
{
    Point origin = spoke_origin(spoke);
    RealPoint chord = real_step(r, origin, spoke_target(spoke));
    const Arc *arc = curve_arc(spoke.curve);
    if (!arc)
        return (Carrier){real_of(r, 0), chord};
    if (curve_is_closed(spoke.curve)) {
        RealPoint across =
            spoke.from_end ? real_step(r, origin, arc->through) : real_step(r, arc->through, origin);
        return (Carrier){real_of(r, spoke.from_end ? -1 : 1), real_left(r, across)};
    }
    RealPoint step = real_step(r, origin, arc->through);
    return (Carrier){real_cross(r, step, chord),
                     real_blend(r, real_dot(r, chord, chord), step, real_dot(r, step, step), chord)};
}

/// Positive for a point on the carrier's left, and negative for one on its right.
FORMULA Real carrier_side(Evaluation *r, Carrier carrier, RealPoint w)
{
    return real_sub(r, real_cross(r, carrier.tangent, w), real_mul(r, carrier.bend, real_dot(r, w, w)));
}

/// The members of `CurveOps` that are exact, for lines and arcs alike.
Course carrier_course(Scratch *scratch, Curve curve);
int carrier_compare_spokes(Scratch *scratch, Spoke a, Spoke b);
int carrier_passages(Scratch *scratch, Curve curve, double x, Passage found[2]);
int carrier_compare_passages(Scratch *scratch, Passage a, Passage b, double x);
int carrier_compare_to_point(Scratch *scratch, Passage passage, Point point);

#endif
