// Circular arcs, given as hosts store them: two ends and a point on the way.
//
// Those three points are the arc, exactly. If the ends coincide, it is the anticlockwise circle
// whose diameter runs to the through point. The rest of `Arc` is a rounded description for
// constructions. It works from the start and never through the centre, so flat arcs lose nothing.
#ifndef VESICA_CURVE_ARC_H
#define VESICA_CURVE_ARC_H

#include "curve/line.h"

typedef struct {
    Shape shape;
    Point through;
    Point tangent;    ///< The unit tangent at the start.
    Point arrival;    ///< The unit tangent at the end.
    double curvature; ///< Positive if anticlockwise. Its sign is exact.
    double cos_half;  ///< The cosine of half the angle that the arc turns through.
} Arc;

/// Far more than the relative error of the rounded description. Beyond it, its signs are the true ones.
#define ARC_MARGIN 0x1p-30

extern const CurveOps ARC_OPS;

/// The arc through three points, described in `storage`, or the straight segment if they are collinear.
Curve arc_through(Scratch *scratch, Point start, Point through, Point end, Arc *storage);

/// The arc of a curve, or NULL if the curve is something else.
static inline const Arc *curve_arc(Curve curve)
{
    return curve_ops(curve) == &ARC_OPS ? (const Arc *)curve.shape : NULL;
}

/// Gives an arc that was described in temporary storage a copy in `arena`.
Status arc_keep(Arena *arena, Curve *curve);

/// The point halfway along a line or an arc, as a step from its start.
Point arc_middle(Curve curve);

/// The unit tangent along which a line or an arc leaves its start, or leaves its end backwards.
Point arc_heading(Spoke spoke);

/// The nearest point of the line or circle that carries a curve. Both are steps from the curve's start.
Point arc_foot(Curve curve, Point step);

/// Whether the foot of a step from the start of a line or an arc lies between its ends.
bool arc_spans(Curve curve, Point step);

/// The distance from a point to a line or an arc.
double arc_distance(Curve curve, Point point);

/// Whether a point has a foot between the ends of a line or an arc, and is within `reach` of it.
bool arc_passes_near(Curve curve, Point point, double reach);

/// How far a line or an arc gets beyond its start, in the direction of a unit vector.
double arc_reach(Curve curve, Point direction);

/// The signed angle that a line or an arc turns through.
double arc_sweep(Curve curve);

#endif
