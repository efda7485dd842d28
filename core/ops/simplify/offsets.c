// Each link is measured in closed form, so the offsets hold between the vertices too.
#include "ops/simplify/offsets.h"

#include "number/angle.h"

/// A link that bends less than this share of an arc's curvature is measured by its chord and its sagitta.
#define NEARLY_STRAIGHT 0x1p-20

static const Offsets TOO_FAR = {{INFINITY, INFINITY}, {INFINITY, INFINITY}, 0, 0};

static void add_offset(Offset *offset, double distance)
{
    offset->largest = greater(offset->largest, distance);
    offset->squares += distance * distance;
}

typedef struct {
    double low, high;
} Range;

/// The range of the dot product of a vector with the steps from the start of a link to its points.
static Range range_along(Curve link, Point vector)
{
    double length = point_norm(vector);
    if (length == 0)
        return (Range){0, 0};
    Point direction = point_scale(vector, 1 / length);
    return (Range){-length * arc_reach(link, point_scale(direction, -1)),
                   length * arc_reach(link, direction)};
}

/// By the box of an arc in the frame of the line, whose unit vector is `along`.
static double arc_from_line(Curve line, Point along, double length, Curve link)
{
    Point start = point_sub(link.start, line.start);
    Range x = range_along(link, along), y = range_along(link, point_left(along));
    double ahead = point_dot(along, start), aside = point_cross(along, start);
    return point_norm((Point){greater(greater(-ahead - x.low, ahead + x.high - length), 0),
                              greater(-aside - y.low, aside + y.high)});
}

/// The distance to a segment is convex, so a straight link is furthest at an end.
static Offsets offsets_from_line(Curve line, Run run, double limit)
{
    Offsets offsets = {0};
    double length = point_distance(line.start, line.end), before = 0;
    Point along = point_scale(point_sub(line.end, line.start), 1 / length);
    for (Index place = run.from; place < run.to; place++) {
        Curve link = run_link(run, place);
        double after = arc_distance(line, link.end);
        add_offset(&offsets.at_vertices, after);
        add_offset(&offsets.anywhere,
                   curve_is_line(link) ? greater(before, after) : arc_from_line(line, along, length, link));
        if (!(offsets.anywhere.largest <= limit))
            return TOO_FAR;
        before = after;
    }
    return offsets;
}

/// An arc as it is seen from its start, so that a flat one loses nothing to a distant centre.
typedef struct {
    Curve curve;
    Point inward; ///< The unit normal at the start, towards the centre.
    double bend;  ///< The inverse of the radius.
    double turn;  ///< 1 if it runs anticlockwise, and otherwise -1.
    double sweep; ///< Positive.
} Circle;

/// The step from the centre to a point, in radii. It is the gradient of the power.
static Point radial(const Circle *circle, Point point)
{
    return point_sub(point_scale(point_sub(point, circle->curve.start), circle->bend), circle->inward);
}

/// The power of a point over the diameter: about its distance outside the circle.
static double power_at(const Circle *circle, Point point)
{
    Point step = point_sub(point, circle->curve.start);
    return circle->bend / 2 * point_dot(step, step) - point_dot(step, circle->inward);
}

static double distance_at_power(const Circle *circle, double power)
{
    return fabs(2 * power) / (1 + sqrt(greater(1 + 2 * circle->bend * power, 0)));
}

static double angle_between(const Circle *circle, Point from, Point to)
{
    Point a = radial(circle, from), b = radial(circle, to);
    return circle->turn * angle_of((Point){point_dot(a, b), point_cross(a, b)});
}

/// How far a segment strays from the whole circle. Along it, the power is a parabola.
static double chord_from_circle(const Circle *circle, Curve link)
{
    Point chord = point_sub(link.end, link.start);
    double first = power_at(circle, link.start), last = power_at(circle, link.end);
    double slope = point_dot(radial(circle, link.start), chord),
           rise = circle->bend * point_dot(chord, chord);
    double least = slope < 0 && -slope < rise ? first - slope * slope / (2 * rise) : lesser(first, last);
    return greater(distance_at_power(circle, least), distance_at_power(circle, greater(first, last)));
}

/// The same for any link. On another circle, the power is linear in x and y.
static double link_from_circle(const Circle *circle, Curve link)
{
    const Arc *arc = curve_arc(link);
    if (!arc)
        return chord_from_circle(circle, link);
    if (fabs(arc->curvature) < NEARLY_STRAIGHT * circle->bend)
        return chord_from_circle(circle, link) +
               point_distance(arc_middle(link), point_scale(point_sub(link.end, link.start), 0.5));
    Point gradient = point_add(radial(circle, link.start),
                               point_scale(point_left(arc->tangent), circle->bend / arc->curvature));
    Range change = range_along(link, gradient);
    double first = power_at(circle, link.start);
    return greater(distance_at_power(circle, first + change.low),
                   distance_at_power(circle, first + change.high));
}

/// The angle that a link turns about the centre. `is_steady` says whether it never turns back.
static double step_of(const Circle *circle, Curve link, bool *is_steady)
{
    const Arc *arc = curve_arc(link);
    *is_steady = true;
    if (!arc)
        return angle_between(circle, link.start, link.end);
    Point middle = point_add(link.start, arc_middle(link));
    double step = angle_between(circle, link.start, middle) + angle_between(circle, middle, link.end);
    // An arc that turns back between two ends that head forward loses more than it gains.
    *is_steady = step > 0 && circle->turn * point_cross(radial(circle, link.start), arc->tangent) > 0 &&
                 circle->turn * point_cross(radial(circle, link.end), arc->arrival) > 0;
    return step;
}

/// The distance to the arc from a point that lies an angle on from its start.
static double vertex_from_arc(const Circle *circle, Point point, double angle)
{
    return angle < 0               ? point_distance(point, circle->curve.start)
           : angle > circle->sweep ? point_distance(point, circle->curve.end)
                                   : distance_at_power(circle, power_at(circle, point));
}

/// Beside the arc, the distance to it is that to the circle. Beyond an end it is the distance to that end,
/// which is convex along a straight link. An arc that may get there is bounded by its length.
static Offsets offsets_from_arc(const Circle *circle, Run run, double limit)
{
    Offsets offsets = {.least_step = INFINITY, .most_step = -INFINITY};
    double angle = 0, before = 0;
    limit = lesser(limit, 0.5 / circle->bend);
    for (Index place = run.from; place < run.to; place++) {
        Curve link = run_link(run, place);
        bool is_steady, is_last = place + 1 == run.to;
        double step = step_of(circle, link, &is_steady),
               after = vertex_from_arc(circle, link.end, angle + step);
        bool is_beside = is_steady && angle >= 0 && (is_last || angle + step <= circle->sweep);
        after = is_last ? 0 : after;
        add_offset(&offsets.at_vertices, after);
        add_offset(&offsets.anywhere, curve_is_line(link) || is_beside
                                          ? greater(link_from_circle(circle, link), greater(before, after))
                                          : (before + after + ARC_OPS.length(link)) / 2);
        if (!(offsets.anywhere.largest <= limit))
            return TOO_FAR;
        offsets.least_step = lesser(offsets.least_step, step);
        offsets.most_step = greater(offsets.most_step, step);
        angle += step;
        before = after;
    }
    return fabs(angle - circle->sweep) < PI ? offsets : TOO_FAR;
}

Offsets offsets_from(Curve curve, Run run, double limit)
{
    const Arc *arc = curve_arc(curve);
    if (!arc)
        return curve_is_closed(curve) ? TOO_FAR : offsets_from_line(curve, run, limit);
    double turn = sign_of(arc->curvature);
    Circle circle = {curve, point_scale(point_left(arc->tangent), turn), fabs(arc->curvature), turn,
                     fabs(arc_sweep(curve))};
    return offsets_from_arc(&circle, run, limit);
}
