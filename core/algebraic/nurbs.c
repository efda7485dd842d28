#include "algebraic/nurbs.h"

#include "number/polynomial.h"

#include <float.h>
#include <string.h>

/// Products of weights this small still do not underflow.
#define MIN_WEIGHT 1e-60

Status nurbs_new(Arena *arena, int degree, size_t count, Nurbs *spline)
{
    *spline = (Nurbs){.degree = degree, .count = count};
    TRY(ALLOC_ZERO(arena, spline->controls, count));
    return ALLOC_ZERO(arena, spline->knots, nurbs_knot_count(spline));
}

double nurbs_first(const Nurbs *spline)
{
    return spline->knots[spline->degree];
}

double nurbs_last(const Nurbs *spline)
{
    return spline->knots[spline->count];
}

const char *nurbs_fault(const Nurbs *spline)
{
    for (size_t i = 0; i < spline->count; i++)
        if (!(spline->controls[i].weight >= MIN_WEIGHT))
            return "a weight is not positive";
    for (size_t i = 0; i < spline->count + (size_t)spline->degree; i++)
        if (!(spline->knots[i] <= spline->knots[i + 1]))
            return "its knots are not in rising order";
    return nurbs_first(spline) < nurbs_last(spline) ? NULL : "its knots are all equal";
}

/// The last span of nonzero length that starts at or before `t`, or else the first. Span `i` runs
/// from knot `i` to the next.
static size_t span_at(const Nurbs *spline, double t)
{
    t = fmax(t, nurbs_first(spline));
    size_t low = (size_t)spline->degree, high = spline->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        bool starts_before = spline->knots[middle] <= t && spline->knots[middle] < nurbs_last(spline);
        *(starts_before ? &low : &high) = middle;
    }
    return low;
}

/// The point between two control points, in homogeneous coordinates. Either end is exact.
static Control between(Control a, Control b, double share)
{
    if (share == 0 || share == 1)
        return share == 0 ? a : b;
    double weight = (1 - share) * a.weight + share * b.weight;
    return (Control){xyz_mix(a.point, 1, xyz_sub(b.point, a.point), share * b.weight / weight), weight};
}

/// De Boor's algorithm with its own parameter at each level: the blossom of one span's polynomial
/// (Ramshaw, "Blossoming: A Connect-the-Dots Approach to Splines"). Equal parameters give a point of
/// the curve, and a run of knots gives a control point.
static Control blossom(const Nurbs *spline, size_t span, const double *parameters)
{
    size_t degree = (size_t)spline->degree;
    const double *knots = spline->knots + span - degree;
    Control row[MAX_DEGREE + 1];
    memcpy(row, spline->controls + span - degree, (degree + 1) * sizeof *row);
    for (size_t level = 1; level <= degree; level++)
        for (size_t i = degree; i >= level; i--)
            row[i] = between(row[i - 1], row[i],
                             (parameters[level - 1] - knots[i]) / (knots[i + degree + 1 - level] - knots[i]));
    return row[degree];
}

/// The blossom of the span at `within`, at `first` and then always at `rest`.
static Xyz blossom_at(const Nurbs *spline, double within, double first, double rest)
{
    double parameters[MAX_DEGREE];
    for (int i = 0; i < spline->degree; i++)
        parameters[i] = i ? rest : first;
    return blossom(spline, span_at(spline, within), parameters).point;
}

Xyz nurbs_point(const Nurbs *spline, double t)
{
    return blossom_at(spline, t, t, t);
}

Xyz nurbs_tangent(const Nurbs *spline, double t, double to)
{
    return xyz_sub(blossom_at(spline, (t + to) / 2, to, t), nurbs_point(spline, t));
}

double nurbs_next_knot(const Nurbs *spline, double t, double to)
{
    if (to > t)
        return fmin(to, spline->knots[span_at(spline, t) + 1]);
    return fmax(to, spline->knots[span_at(spline, nextafter(t, to))]);
}

static void reverse(Nurbs *spline)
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

Status nurbs_trim(Arena *arena, const Nurbs *spline, double from, double to, Nurbs *part)
{
    double low = fmin(from, to), high = fmax(from, to);
    size_t degree = (size_t)spline->degree, first = span_at(spline, low);
    size_t last = span_at(spline, nextafter(high, low));
    TRY(nurbs_new(arena, spline->degree, last - first + degree + 1, part));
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
    return STATUS_OK;
}

Box nurbs_box(const Nurbs *spline)
{
    Box box = EMPTY_BOX;
    for (size_t i = 0; i < spline->count; i++)
        box = box_join(box, xy_box(spline->controls[i].point, 0));
    return box;
}

/// A point of an interpolating spline.
typedef struct {
    Xyz slope;     ///< Of the chord that leaves it.
    double length; ///< Of that chord.
    Xyz tangent;
} FitPoint;

// Continuous curvature makes each tangent half a mean of its neighbours', taken from a known vector.
// So each sweep of Gauss and Seidel at least halves the error, whether or not the curve is closed.
static void solve_tangents(FitPoint *fit, size_t last, bool free_start, bool free_end, bool closed)
{
    for (int sweep = 0; sweep < DBL_MANT_DIG; sweep++) {
        if (free_start && !closed)
            fit[0].tangent = xyz_mix(fit[0].slope, 1.5, fit[1].tangent, -0.5);
        for (size_t i = !closed; i < last; i++) {
            const FitPoint *before = &fit[i ? i - 1 : last - 1], *after = &fit[i + 1];
            double share = fit[i].length / (fit[i].length + before->length);
            fit[i].tangent = xyz_mix(xyz_mix(before->slope, 1.5, before->tangent, -0.5), share,
                                     xyz_mix(fit[i].slope, 1.5, after->tangent, -0.5), 1 - share);
            if (closed)
                fit[last].tangent = fit[0].tangent;
        }
        if (free_end && !closed)
            fit[last].tangent = xyz_mix(fit[last - 1].slope, 1.5, fit[last - 1].tangent, -0.5);
    }
}

// Each inner knot is double, which makes the control points those of the Bezier segments.
static void place_controls(Nurbs *spline, const Xyz *points, const FitPoint *fit, size_t last)
{
    spline->controls[0] = (Control){points[0], 1};
    double knot = 0;
    for (size_t i = 0; i < last; i++) {
        double third = fit[i].length / 3;
        spline->controls[2 * i + 1] = (Control){xyz_mix(points[i], 1, fit[i].tangent, third), 1};
        spline->controls[2 * i + 2] = (Control){xyz_mix(points[i + 1], 1, fit[i + 1].tangent, -third), 1};
        knot += fit[i].length;
        spline->knots[2 * i + 4] = spline->knots[2 * i + 5] = knot;
    }
    spline->controls[2 * last + 1] = (Control){points[last], 1};
    spline->knots[2 * last + 4] = spline->knots[2 * last + 5] = knot;
}

Status nurbs_interpolate(Arena *arena, const Xyz *points, size_t count, Xyz start_tangent, Xyz end_tangent,
                         bool closed, Nurbs *spline)
{
    FitPoint *fit;
    TRY(ALLOC_ZERO(arena, fit, count));
    TRY(nurbs_new(arena, 3, 2 * count, spline));
    size_t last = count - 1;
    for (size_t i = 0; i < last; i++) {
        Xyz chord = xyz_sub(points[i + 1], points[i]);
        fit[i].length = xyz_norm(chord);
        fit[i].slope = xyz_unit(chord);
    }
    fit[0].tangent = xyz_unit(start_tangent);
    fit[last].tangent = xyz_unit(end_tangent);
    bool free_start = xyz_norm(start_tangent) == 0, free_end = xyz_norm(end_tangent) == 0;
    solve_tangents(fit, last, free_start, free_end, closed && free_start && free_end);
    place_controls(spline, points, fit, last);
    arena_release(arena, fit);
    return STATUS_OK;
}
