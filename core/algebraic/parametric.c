#include "algebraic/parametric.h"

#include "number/angle.h"

#include <float.h>

void parametric_measure(Parametric *curve)
{
    double reach = sqrt(greater(curve->u.x * curve->u.x + curve->v.x * curve->v.x,
                                curve->u.y * curve->u.y + curve->v.y * curve->v.y));
    curve->box = parametric_is_ellipse(curve) ? xy_box(curve->centre, reach) : nurbs_box(&curve->spline);
}

Xyz parametric_point(const Parametric *curve, double t)
{
    if (!parametric_is_ellipse(curve))
        return nurbs_point(&curve->spline, t);
    Point direction = direction_of_degrees(t);
    return xyz_add(curve->centre, xyz_mix(curve->u, direction.x, curve->v, direction.y));
}

Xyz parametric_tangent(const Parametric *curve, double t, double to)
{
    if (!parametric_is_ellipse(curve))
        return nurbs_tangent(&curve->spline, t, to);
    Point heading = point_scale(point_left(direction_of_degrees(t)), to - t);
    return xyz_mix(curve->u, heading.x, curve->v, heading.y);
}

double parametric_next_break(const Parametric *curve, double t, double to)
{
    if (!parametric_is_ellipse(curve))
        return nurbs_next_knot(&curve->spline, t, to);
    return to > t ? fmin(to, 90 * (floor(t / 90) + 1)) : fmax(to, 90 * (ceil(t / 90) - 1));
}

// Bisects on which side of the point the curve is, along the chord.
double parametric_project(const Parametric *curve, Xyz point, double from, double to)
{
    Xyz chord = xyz_sub(parametric_point(curve, to), parametric_point(curve, from));
    for (int step = 0; step < DBL_MANT_DIG; step++) {
        double middle = (from + to) / 2;
        *(xy_dot(chord, xyz_sub(parametric_point(curve, middle), point)) < 0 ? &from : &to) = middle;
    }
    return (from + to) / 2;
}

double parametric_size(Segment segment)
{
    double share = parametric_is_ellipse(segment.curve) ? fmin(1, fabs(segment.to - segment.from) / 180) : 1;
    return share * box_size(segment.curve->box);
}

Box segment_bounds(Scratch *scratch, Segment segment)
{
    if (segment.kind != SEGMENT_ARC)
        return segment.kind == SEGMENT_LINE ? box_of(xy_of(segment.start), xy_of(segment.end))
                                            : segment.curve->box;
    Curve arc =
        arc_through(scratch, xy_of(segment.start), xy_of(segment.through), xy_of(segment.end), &(Arc){0});
    return curve_ops(arc)->box(arc);
}
