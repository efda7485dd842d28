// The curves of drawings that GIS formats cannot hold: ellipses and splines.
#ifndef VESICA_ALGEBRAIC_PARAMETRIC_H
#define VESICA_ALGEBRAIC_PARAMETRIC_H

#include "algebraic/nurbs.h"
#include "geometry/segment.h"

struct Parametric {
    Nurbs spline; ///< Of degree 0 for an ellipse.
    /// An ellipse is centre + u cos t + v sin t, for any two independent vectors and t in degrees.
    Xyz centre, u, v;
    Box box; ///< Around the whole curve. `parametric_measure` sets it.
};

static inline bool parametric_is_ellipse(const Parametric *curve)
{
    return curve->spline.degree == 0;
}

void parametric_measure(Parametric *curve);

Xyz parametric_point(const Parametric *curve, double t);

/// A vector along which the curve leaves `t` on its way to `to`, with no break between them.
Xyz parametric_tangent(const Parametric *curve, double t, double to);

/// The first knot of a spline, or quarter of an ellipse, past `t` on the way to `to`, or else `to`.
double parametric_next_break(const Parametric *curve, double t, double to);

/// The parameter between two near ones at which the curve is nearest to a point beside it.
double parametric_project(const Parametric *curve, Xyz point, double from, double to);

/// About how far a parametric segment reaches, which for a flat arc is far less than its ellipse does.
double parametric_size(Segment segment);

/// How far the ends of a parametric segment are from its curve, at most.
double parametric_miss(Segment segment);

/// Turns, scales and shifts the ellipse of a segment until it passes through the segment's ends. Returns how
/// far that moves the stretch at most, which is many times the miss if its ends are close together.
double ellipse_pin(Segment segment, Parametric *pinned);

/// A box around a segment of any kind.
Box segment_bounds(Scratch *scratch, Segment segment);

#endif
