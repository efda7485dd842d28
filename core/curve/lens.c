// The overlap follows from the radii and the angle at the common end, without the centres, so it is as
// accurate on a national grid and for a flat arc as anywhere.
#include "curve/lens.h"

#include "curve/intersect.h"

double spoke_share_of(Spoke spoke, Point point)
{
    double share = curve_ops(spoke.curve)->share_of(spoke.curve, point);
    return spoke.from_end ? 1 - share : share;
}

Point spoke_point_at(Spoke spoke, double share)
{
    return curve_ops(spoke.curve)->point_at(spoke.curve, spoke.from_end ? 1 - share : share);
}

static double bend_of(Curve curve)
{
    return curve_arc(curve) ? fabs(curve_arc(curve)->curvature) : 0;
}

/// The unit vector from a spoke's origin towards its centre. A line's may point to either side.
static Point inward_of(Spoke spoke)
{
    bool turns_left = curve_arc(spoke.curve) && (curve_arc(spoke.curve)->curvature > 0) != spoke.from_end;
    return point_scale(point_left(arc_heading(spoke)), turns_left ? 1 : -1);
}

/// With u and v inward, d² = (r₂ - r₁)² + r₁r₂|u - v|² = (r₁ + r₂)² - r₁r₂|u + v|². All is divided by the
/// larger radius r₂, and a line is the limit in which that is infinite.
static double overlap_of(const Spoke spokes[2])
{
    Point u = inward_of(spokes[0]), v = inward_of(spokes[1]), sum = point_add(u, v);
    double bend = bend_of(spokes[0].curve), ratio = bend_of(spokes[1].curve) / bend;
    double apart = point_distance_squared(u, v), d = sqrt((1 - ratio) * (1 - ratio) + ratio * apart);
    if (apart >= 2 - ratio)
        return point_dot(sum, sum) / (1 + ratio + d) / bend;
    return apart > 0 ? apart / (d + (1 - ratio)) / bend : 0;
}

/// A circle leaves its start both ways, and takes the shorter.
static Spoke spoke_towards(Curve curve, Point origin, Point crossing)
{
    return (Spoke){curve, curve_is_closed(curve) ? curve_ops(curve)->share_of(curve, crossing) > 0.5
                                                 : point_equal(curve.end, origin)};
}

static bool is_end_of(Curve curve, Point point)
{
    return point_equal(point, curve.start) || point_equal(point, curve.end);
}

bool lens_find(Scratch *scratch, Curve a, Curve b, double tolerance, Lens *lens)
{
    Point origin = is_end_of(b, a.start) ? a.start : a.end;
    if (!is_end_of(b, origin))
        return false;
    Intersections found = curves_intersect(scratch, a, b, 0);
    if (found.count != 1 || found.kinds[0] != INTERSECTION_CROSS)
        return false;
    bool is_first = bend_of(a) >= bend_of(b);
    *lens = (Lens){{spoke_towards(is_first ? a : b, origin, found.points[0]),
                    spoke_towards(is_first ? b : a, origin, found.points[0])},
                   origin,
                   found.points[0]};
    return overlap_of(lens->spokes) <= tolerance * (1 + ARC_MARGIN); // One of just the tolerance passes.
}
