// Separating two lines or arcs by a line or a circle, in rounded arithmetic with a wide margin.
//
// Beside being cheap, this spares the exact test its worst case: pieces of one circle, which rounding has
// left on circles that differ by next to nothing.
#include "curve/carrier.h"
#include "curve/intersect.h"

/// The cosine of half of about 200°. Only narrower arcs are tried, since their description is well
/// conditioned.
#define LEAST_COS_HALF (-0.17)

/// Between this and its inverse, the square of a radius neither overflows nor underflows.
#define LARGEST_RADIUS 0x1p400

static bool is_narrow(Curve curve)
{
    return curve_is_line(curve) || curve_arc(curve)->cos_half > LEAST_COS_HALF;
}

/// A spoke stays in the wedge between its tangent and its chord.
typedef struct {
    Point tangent, chord; ///< Unit vectors.
    double length;        ///< Of the chord.
} Wedge;

static Wedge wedge_of(Spoke spoke)
{
    Point chord = point_sub(spoke_target(spoke), spoke_origin(spoke));
    double length = point_norm(chord);
    chord = point_scale(chord, 1 / length);
    return (Wedge){curve_is_line(spoke.curve) ? chord : arc_heading(spoke), chord, length};
}

static bool wedge_faces(Wedge wedge, Point direction, double clearance)
{
    // The direction is at most 4 long.
    return point_dot(wedge.tangent, direction) > ARC_MARGIN &&
           (point_dot(wedge.chord, direction) - ARC_MARGIN) * wedge.length > 4 * clearance;
}

/// Whether a spoke's whole wedge faces a unit vector. It takes no root, and asks no less than `wedge_faces`.
static inline bool spoke_faces(Spoke spoke, Point direction, double clearance)
{
    Point chord = point_sub(spoke_target(spoke), spoke_origin(spoke));
    const Arc *arc = curve_arc(spoke.curve);
    double lead = !arc             ? 1
                  : spoke.from_end ? -point_dot(arc->arrival, direction)
                                   : point_dot(arc->tangent, direction);
    return lead > ARC_MARGIN &&
           point_dot(chord, direction) > 4 * clearance + ARC_MARGIN * (fabs(chord.x) + fabs(chord.y));
}

static bool spokes_part(Spoke a, Spoke b, double clearance)
{
    // Most arcs go on from their neighbours without a sharp turn, and then their normal parts the two.
    if (!curve_is_line(a.curve) || !curve_is_line(b.curve)) {
        Point along = curve_is_line(a.curve) ? point_scale(arc_heading(b), -1) : arc_heading(a);
        if (spoke_faces(a, along, clearance) && spoke_faces(b, point_scale(along, -1), clearance))
            return true;
    }
    Wedge p = wedge_of(a), q = wedge_of(b);
    Point direction = point_sub(point_add(p.tangent, p.chord), point_add(q.tangent, q.chord));
    return wedge_faces(p, direction, clearance) && wedge_faces(q, point_scale(direction, -1), clearance);
}

/// Whether `b` stays out of the narrowest strip along the chord of `a` that holds `a`.
static bool avoids_strip(Curve a, Curve b, double clearance)
{
    Point chord = point_sub(a.end, a.start), offset = point_sub(b.start, a.start),
          other = point_sub(b.end, b.start);
    double length = point_norm(chord);
    Point normal = point_scale(point_left(chord), 1 / length);
    if (point_dot(offset, normal) < 0)
        normal = point_scale(normal, -1);
    double size = length + fabs(offset.x) + fabs(offset.y) + fabs(other.x) + fabs(other.y);
    return point_dot(offset, normal) - arc_reach(b, point_scale(normal, -1)) - arc_reach(a, normal) >
           clearance + ARC_MARGIN * size;
}

/// Whether the whole circle of `a` keeps clear of `b`, or of its whole circle.
static bool avoids_circle(Curve a, Curve b, double clearance)
{
    const Arc *arc = curve_arc(a), *other = curve_arc(b);
    double radius = 1 / fabs(arc->curvature), other_radius = other ? 1 / fabs(other->curvature) : 0;
    if (!(radius > 1 / LARGEST_RADIUS && radius + other_radius < LARGEST_RADIUS))
        return false;
    Point start =
        point_sub(point_sub(b.start, a.start), point_scale(point_left(arc->tangent), 1 / arc->curvature));
    Point end = point_add(start, point_sub(b.end, b.start)); // Both are steps from the centre.
    double nearest, farthest;
    if (other) {
        double apart =
            point_norm(point_add(start, point_scale(point_left(other->tangent), 1 / other->curvature)));
        nearest = fabs(apart - other_radius);
        farthest = apart + other_radius;
    } else {
        nearest = arc_distance(line_between(start, end), (Point){0, 0});
        farthest = greater(point_norm(start), point_norm(end));
    }
    clearance += ARC_MARGIN * (radius + farthest);
    return nearest > radius + clearance || farthest < radius - clearance;
}

bool curves_are_clear(Curve a, Curve b, double clearance)
{
    if (!is_narrow(a) || !is_narrow(b))
        return is_narrow(a) ? avoids_circle(b, a, clearance) : avoids_circle(a, b, clearance);
    // Lengths whose squares underflow give no directions.
    if (point_distance_squared(a.start, a.end) < UNDERFLOW_ERROR ||
        point_distance_squared(b.start, b.end) < UNDERFLOW_ERROR)
        return false;
    Spoke first = {a, false}, second = {b, false};
    if (spokes_share_origin(&first, &second))
        return spokes_part(first, second, clearance);
    return avoids_strip(a, b, clearance) || avoids_strip(b, a, clearance) ||
           (curve_arc(a) && curve_arc(b) && avoids_circle(a, b, clearance));
}
