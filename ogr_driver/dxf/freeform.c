// Evaluates, trims and interpolates ellipses and rational B-splines.
#include "dxf/freeform.h"

#include "dxf/bounds.h"

#include <float.h>

Freeform *freeform_new_spline(int degree, size_t count)
{
    size_t knots = count + (size_t)degree + 1;
    Freeform *curve = CPLCalloc(1, sizeof *curve + count * sizeof(Control) + knots * sizeof(double));
    *curve = (Freeform){.degree = degree, .count = count, .knots = (double *)(curve->controls + count)};
    return curve;
}

Freeform *freeform_new_ellipse(Xyz centre, Xyz u, Xyz v)
{
    Freeform *curve = CPLMalloc(sizeof *curve);
    *curve = (Freeform){.centre = centre, .u = u, .v = v};
    return curve;
}

double freeform_first(const Freeform *spline)
{
    return spline->knots[spline->degree];
}

double freeform_last(const Freeform *spline)
{
    return spline->knots[spline->count];
}

const char *freeform_fault(const Freeform *spline)
{
    for (size_t i = 0; i < spline->count; i++)
        if (!(spline->controls[i].weight >= 1 / MAX_DXF_COORDINATE))
            return "a weight is not positive";
    for (size_t i = 0; i < spline->count + (size_t)spline->degree; i++)
        if (!(spline->knots[i] <= spline->knots[i + 1]))
            return "its knots are not in rising order";
    return freeform_first(spline) < freeform_last(spline) ? NULL : "its knots are all equal";
}

/// The last span of nonzero length that starts at or before `t`, or else the first. Span `i` runs
/// from knot `i` to the next.
static size_t span_at(const Freeform *spline, double t)
{
    t = fmax(t, freeform_first(spline));
    size_t low = (size_t)spline->degree, high = spline->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        bool starts_before = spline->knots[middle] <= t && spline->knots[middle] < freeform_last(spline);
        *(starts_before ? &low : &high) = middle;
    }
    return low;
}

/// The point between two control points, in homogeneous coordinates. Either end is exact.
static Control between(Control a, Control b, double share)
{
    if (share == 0 || share == 1)
        return share == 0 ? a : b;
    double weight = a.weight + share * (b.weight - a.weight);
    return (Control){xyz_mix(a.point, 1, xyz_sub(b.point, a.point), share * b.weight / weight), weight};
}

/// De Boor's algorithm with its own parameter at each level: the blossom of one span's polynomial
/// (Ramshaw, "Blossoming: A Connect-the-Dots Approach to Splines"). Equal parameters give a point of
/// the curve, and a run of knots gives a control point.
static Control blossom(const Freeform *spline, size_t span, const double *parameters)
{
    size_t degree = (size_t)spline->degree;
    const double *knots = spline->knots + span - degree;
    Control row[MAX_SPLINE_DEGREE + 1];
    memcpy(row, spline->controls + span - degree, (degree + 1) * sizeof *row);
    for (size_t level = 1; level <= degree; level++)
        for (size_t i = degree; i >= level; i--)
            row[i] = between(row[i - 1], row[i],
                             (parameters[level - 1] - knots[i]) / (knots[i + degree + 1 - level] - knots[i]));
    return row[degree];
}

Xyz freeform_point(const Freeform *curve, double t)
{
    if (curve->degree == 0) {
        Xyz heading = xy_heading(t);
        return xyz_add(curve->centre, xyz_mix(curve->u, heading.x, curve->v, heading.y));
    }
    double parameters[MAX_SPLINE_DEGREE];
    for (int i = 0; i < curve->degree; i++)
        parameters[i] = t;
    return blossom(curve, span_at(curve, t), parameters).point;
}

Xyz freeform_tangent(const Freeform *curve, double t, double to)
{
    if (curve->degree == 0) {
        Xyz heading = xyz_scale(xy_left(xy_heading(t)), to - t);
        return xyz_mix(curve->u, heading.x, curve->v, heading.y);
    }
    double parameters[MAX_SPLINE_DEGREE];
    for (int i = 0; i < curve->degree; i++)
        parameters[i] = i ? t : to;
    return xyz_sub(blossom(curve, span_at(curve, (t + to) / 2), parameters).point, freeform_point(curve, t));
}

double freeform_next_break(const Freeform *curve, double t, double to)
{
    if (curve->degree == 0)
        return to > t ? fmin(to, 90 * (floor(t / 90) + 1)) : fmax(to, 90 * (ceil(t / 90) - 1));
    if (to > t)
        return fmin(to, curve->knots[span_at(curve, t) + 1]);
    return fmax(to, curve->knots[span_at(curve, nextafter(t, to))]);
}

// Bisects on which side of the point the curve is, along the chord.
double freeform_project(const Freeform *curve, Xyz point, double from, double to)
{
    Xyz chord = xyz_sub(freeform_point(curve, to), freeform_point(curve, from));
    for (int step = 0; step < DBL_MANT_DIG; step++) {
        double middle = (from + to) / 2;
        *(xy_dot(chord, xyz_sub(freeform_point(curve, middle), point)) < 0 ? &from : &to) = middle;
    }
    return (from + to) / 2;
}

static void reverse(Freeform *spline)
{
    size_t last = spline->count + (size_t)spline->degree;
    double sum = spline->knots[0] + spline->knots[last];
    for (size_t i = 0; 2 * i <= last; i++) {
        double knot = spline->knots[i];
        spline->knots[i] = sum - spline->knots[last - i];
        spline->knots[last - i] = sum - knot;
    }
    for (size_t i = 0, j = spline->count - 1; i < j; i++, j--) {
        Control control = spline->controls[i];
        spline->controls[i] = spline->controls[j];
        spline->controls[j] = control;
    }
}

Freeform *freeform_trim(const Freeform *spline, double from, double to)
{
    double low = fmin(from, to), high = fmax(from, to);
    size_t degree = (size_t)spline->degree, first = span_at(spline, low);
    size_t last = span_at(spline, nextafter(high, low));
    Freeform *part = freeform_new_spline(spline->degree, last - first + degree + 1);
    for (size_t i = 0; i <= part->count + degree; i++)
        part->knots[i] = fmin(high, fmax(low, spline->knots[first - degree + i]));
    for (size_t i = 0; i < part->count; i++) {
        const double *knots = part->knots + i + 1;
        size_t old = first - degree + i;
        bool is_kept = knots[0] == spline->knots[old + 1] && knots[degree - 1] == spline->knots[old + degree];
        size_t span = knots[0] == low ? first : last;
        part->controls[i] = is_kept ? spline->controls[old] : blossom(spline, span, knots);
    }
    if (from > to)
        reverse(part);
    return part;
}

Extent freeform_extent(const Freeform *curve)
{
    if (curve->degree == 0)
        return extent_around(curve->centre,
                             fmax(hypot(curve->u.x, curve->v.x), hypot(curve->u.y, curve->v.y)));
    Extent extent = NO_EXTENT;
    for (size_t i = 0; i < curve->count; i++)
        extent = extent_with(extent, curve->controls[i].point);
    return extent;
}

double freeform_size(Stroke stroke)
{
    double share = stroke.curve->degree ? 1 : fmin(1, fabs(stroke.to - stroke.from) / 180);
    return share * extent_size(freeform_extent(stroke.curve));
}

double freeform_resolution(const Freeform *curve)
{
    Extent extent = freeform_extent(curve);
    return fmax(resolution_at((Xyz){extent.minx, extent.miny, 0}),
                resolution_at((Xyz){extent.maxx, extent.maxy, 0}));
}

/// A point of an interpolating spline.
typedef struct {
    Xyz slope;     ///< Of the chord that leaves it.
    double length; ///< Of that chord.
    Xyz tangent;
} Station;

// Continuous curvature makes each tangent half a mean of its neighbours', taken from a known vector.
// So each sweep of Gauss and Seidel at least halves the error, whether or not the curve is closed.
static void solve_tangents(Station *stations, size_t last, bool free_start, bool free_end, bool closed)
{
    for (int sweep = 0; sweep < DBL_MANT_DIG; sweep++) {
        if (free_start && !closed)
            stations[0].tangent = xyz_mix(stations[0].slope, 1.5, stations[1].tangent, -0.5);
        for (size_t i = !closed; i < last; i++) {
            const Station *before = &stations[i ? i - 1 : last - 1], *after = &stations[i + 1];
            double share = stations[i].length / (stations[i].length + before->length);
            stations[i].tangent = xyz_mix(xyz_mix(before->slope, 1.5, before->tangent, -0.5), share,
                                          xyz_mix(stations[i].slope, 1.5, after->tangent, -0.5), 1 - share);
            if (closed)
                stations[last].tangent = stations[0].tangent;
        }
        if (free_end && !closed)
            stations[last].tangent = xyz_mix(stations[last - 1].slope, 1.5, stations[last - 1].tangent, -0.5);
    }
}

// Each inner knot is double, which makes the control points those of the Bezier segments.
static void place_controls(Freeform *spline, const Xyz *points, const Station *stations, size_t last)
{
    spline->controls[0] = (Control){points[0], 1};
    double knot = 0;
    for (size_t i = 0; i < last; i++) {
        double third = stations[i].length / 3;
        spline->controls[2 * i + 1] = (Control){xyz_mix(points[i], 1, stations[i].tangent, third), 1};
        spline->controls[2 * i + 2] =
            (Control){xyz_mix(points[i + 1], 1, stations[i + 1].tangent, -third), 1};
        knot += stations[i].length;
        spline->knots[2 * i + 4] = spline->knots[2 * i + 5] = knot;
    }
    spline->controls[2 * last + 1] = (Control){points[last], 1};
    spline->knots[2 * last + 4] = spline->knots[2 * last + 5] = knot;
}

Freeform *freeform_interpolate(const Xyz *points, size_t count, Xyz start_tangent, Xyz end_tangent,
                               bool closed)
{
    Station *stations = CPLCalloc(count, sizeof *stations);
    Freeform *spline = freeform_new_spline(3, 2 * count);
    size_t last = count - 1;
    for (size_t i = 0; i < last; i++) {
        Xyz chord = xyz_sub(points[i + 1], points[i]);
        stations[i].length = xyz_norm(chord);
        stations[i].slope = xyz_unit(chord);
    }
    stations[0].tangent = xyz_unit(start_tangent);
    stations[last].tangent = xyz_unit(end_tangent);
    bool free_start = xyz_norm(start_tangent) == 0, free_end = xyz_norm(end_tangent) == 0;
    solve_tangents(stations, last, free_start, free_end, closed && free_start && free_end);
    place_controls(spline, points, stations, last);
    CPLFree(stations);
    return spline;
}
