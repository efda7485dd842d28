// Lenses: where two edges that share an end cross once more, as an arc and its tangent do once their points
// are rounded. INTERLIS calls that an overlap, and lets it pass up to a tolerance.
#ifndef VESICA_CURVE_LENS_H
#define VESICA_CURVE_LENS_H

#include "curve/arc.h"

typedef struct {
    Spoke spokes[2]; ///< The edges as they leave their common end.
    Point origin, crossing;
} Lens;

/// Says whether two lines or arcs make a lens, and overlap by at most the tolerance. For an arc and a line
/// the overlap is the radius less the centre's distance from the line. For two arcs with centres d apart it
/// is d - |r₁ - r₂| if d < max(r₁, r₂), and else r₁ + r₂ - d. The lens has the more curved first, and points
/// to their shapes.
bool lens_find(Scratch *scratch, Curve a, Curve b, double tolerance, Lens *lens);

/// How far along a spoke a point on it is, as a share of its length.
double spoke_share_of(Spoke spoke, Point point);

Point spoke_point_at(Spoke spoke, double share);

#endif
