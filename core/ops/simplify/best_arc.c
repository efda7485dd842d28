// The arcs over one chord are a pencil, with half their sweep θ as its parameter. Put the chord on the x
// axis, from -h to h. A point then lies a cos θ + b sin θ to the outside of an anticlockwise arc, to first
// order, where a = -y and b = (x² + y² - h²) / 2h. That holds as the arc flattens into its chord.
#include "ops/simplify/best_arc.h"

/// An arc that must bend is bent this share of the way into the angles that are left, to be clear of their
/// limits.
#define SAFE_SHARE 0.25

typedef struct {
    Run run;
    bool has_middles;
    Point start;
    Point along; ///< The unit vector of the chord.
    double half; ///< h.
} Pencil;

static Index sample_count(const Pencil *pencil)
{
    return ((pencil->run.to - pencil->run.from) << pencil->has_middles) - 1;
}

/// A sample, as a step from the start.
static inline Point sample_at(const Pencil *pencil, Index i)
{
    Curve link = run_link(pencil->run, pencil->run.from + (i >> pencil->has_middles));
    return pencil->has_middles && i % 2 == 0
               ? point_add(point_sub(link.start, pencil->start), arc_middle(link))
               : point_sub(link.end, pencil->start);
}

/// The a and b of a sample.
static inline Point coefficients(const Pencil *pencil, Index i)
{
    Point step = sample_at(pencil, i);
    return (Point){point_cross(step, pencil->along),
                   point_dot(step, step) / (2 * pencil->half) - point_dot(step, pencil->along)};
}

static Point unit(Point vector)
{
    return point_scale(vector, 1 / point_norm(vector));
}

/// The cos θ and sin θ of least squares: the lesser eigenvector of the moments. Of the two arcs on that
/// circle, it is the one on the side of the samples, which is to the right if the sine is positive.
static Point least_squares(const Pencil *pencil)
{
    double aa = 0, ab = 0, bb = 0, side = 0;
    for (Index i = 0; i < sample_count(pencil); i++) {
        Point c = point_scale(coefficients(pencil, i), 1 / pencil->half);
        aa += c.x * c.x;
        ab += c.x * c.y;
        bb += c.y * c.y;
        side += c.x;
    }
    double lean = (bb - aa) / 2, spread = point_norm((Point){lean, ab});
    Point angle = unit(lean > 0 ? (Point){lean + spread, -ab} : (Point){-ab, spread - lean});
    return angle.y * side < 0 ? point_scale(angle, -1) : angle;
}

/// Each sample allows an interval of changes of θ. Says whether those have any in common, and makes one.
static bool bend_within(const Pencil *pencil, double distance, Point *angle)
{
    double low = -INFINITY, high = INFINITY;
    double second_order = distance * distance * angle->y / (2 * pencil->half);
    for (Index i = 0; i < sample_count(pencil) && low <= high; i++) {
        Point c = coefficients(pencil, i);
        double offset = point_dot(*angle, c) - second_order, rate = point_cross(*angle, c);
        if (rate != 0) {
            low = greater(low, (-offset - copysign(distance, rate)) / rate);
            high = lesser(high, (-offset + copysign(distance, rate)) / rate);
        }
    }
    double margin = SAFE_SHARE * (high - low), change = greater(low + margin, lesser(0, high - margin));
    *angle = unit(point_add(*angle, point_scale(point_left(*angle), change)));
    return low <= high;
}

/// The diameter d of a circle through the start makes p · p = p · d for each step p to a point of it.
static Point circle_through(const Pencil *pencil)
{
    double xx = 0, xy = 0, yy = 0, size = box_size(pencil->run.chain->box);
    Point sum = {0, 0};
    for (Index i = 0; i < sample_count(pencil); i++) {
        Point p = point_scale(sample_at(pencil, i), 1 / size);
        xx += p.x * p.x;
        xy += p.x * p.y;
        yy += p.y * p.y;
        sum = point_add(sum, point_scale(p, point_dot(p, p)));
    }
    Point diameter = {sum.x * yy - sum.y * xy, sum.y * xx - sum.x * xy};
    return point_add(pencil->start, point_scale(diameter, size / (xx * yy - xy * xy)));
}

bool best_arc_through(Run run, bool has_middles, double distance, Point *through)
{
    Curve chord = run_chord(run);
    Pencil pencil = {run, has_middles, chord.start, .half = point_distance(chord.start, chord.end) / 2};
    if (curve_is_closed(chord)) {
        *through = circle_through(&pencil);
    } else {
        pencil.along = unit(point_sub(chord.end, chord.start));
        Point angle = least_squares(&pencil);
        if (!bend_within(&pencil, distance, &angle))
            return false;
        double bulge = angle.x > 0 ? angle.y / (1 + angle.x) : (1 - angle.x) / angle.y;
        Point step = point_sub(pencil.along, point_scale(point_left(pencil.along), bulge));
        *through = point_add(chord.start, point_scale(step, pencil.half));
    }
    // Where the samples decide nothing, this is not a number.
    return point_taxicab(*through) <= MAX_MAGNITUDE;
}
