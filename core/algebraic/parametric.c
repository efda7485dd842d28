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

double parametric_miss(Segment segment)
{
    return greater(xy_distance(parametric_point(segment.curve, segment.from), segment.start),
                   xy_distance(parametric_point(segment.curve, segment.to), segment.end));
}

/// The product of two vectors as complex numbers.
static Xyz xy_times(Xyz a, Xyz b)
{
    return xyz_mix(a, b.x, xy_left(a), b.y);
}

// As complex numbers, each point p moves by shift + strain (p - start).
double ellipse_pin(Segment segment, Parametric *pinned)
{
    *pinned = *segment.curve;
    Xyz start = parametric_point(pinned, segment.from), end = parametric_point(pinned, segment.to);
    Xyz shift = {segment.start.x - start.x, segment.start.y - start.y, 0}, strain = {0};
    Xyz chord = xyz_sub(end, start), change = xyz_sub(xyz_sub(segment.end, segment.start), chord);
    if (!xy_equal(segment.start, segment.end) && xy_equal(start, end))
        return INFINITY;
    if (!xy_equal(segment.start, segment.end))
        strain =
            xyz_scale((Xyz){xy_dot(chord, change), xy_cross(chord, change), 0}, 1 / xy_dot(chord, chord));
    Xyz swing = xy_times(strain, xyz_sub(pinned->centre, start));
    pinned->centre = xyz_add(pinned->centre, xyz_add(shift, swing));
    pinned->u = xyz_add(pinned->u, xy_times(strain, pinned->u));
    pinned->v = xyz_add(pinned->v, xy_times(strain, pinned->v));
    parametric_measure(pinned);
    double speed =
        sqrt(xy_dot(segment.curve->u, segment.curve->u) + xy_dot(segment.curve->v, segment.curve->v));
    double reach = speed * lesser(2, fabs(segment.to - segment.from) * (PI / 180));
    return xy_norm(shift) + xy_norm(strain) * reach;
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
