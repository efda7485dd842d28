// Where two lines or arcs meet, decided exactly.
#ifndef VESICA_CURVE_INTERSECT_H
#define VESICA_CURVE_INTERSECT_H

#include "curve/arc.h"

typedef enum {
    INTERSECTION_CROSS,   ///< Inside both curves, which change sides there.
    INTERSECTION_TANGENT, ///< Inside both curves, which stay on their sides.
    INTERSECTION_TOUCH,   ///< At an end of one curve, and inside the other. The point is exact.
    INTERSECTION_OVERLAP, ///< The curves have a stretch in common, and the point is on it.
} IntersectionKind;

typedef struct {
    int count;
    IntersectionKind kinds[2];
    Point points[2];
} Intersections;

/// Finds where two curves meet, other than at an end of both. Before it is rounded, each point is
/// within `slack` of the truth. It does not depend on which curve is named first.
Intersections curves_intersect(Scratch *scratch, Curve a, Curve b, double slack);

/// A cheap test that most pairs pass. If it holds, the curves meet at most at one common end, and the other
/// ends of each are more than `clearance` from the other curve.
bool curves_are_clear(Curve a, Curve b, double clearance);

/// The point, rounded, at which two straight segments are known to cross.
Point lines_crossing(Scratch *scratch, Curve a, Curve b);

/// Whether a point lies exactly on a curve, and is not one of its ends.
bool curve_holds(Scratch *scratch, Curve curve, Point point);

/// Whether two curves lie exactly on one line or one circle.
bool curves_share_carrier(Scratch *scratch, Curve a, Curve b);

#endif
