#include "formats/svg/write_path.h"

#include "formats/svg/bounds.h"
#include "formats/svg/paper.h"
#include "number/angle.h"

/// SVG gives an arc by its ends and its radius, which fix it poorly near a semicircle. This is 124 degrees.
#define MAX_BULGE 0.6

/// An end of an ellipse's axis that is within this many degrees of an arc's own needs no vertex.
#define MIN_DEGREES 1e-3

Point point_in_millimetres(Xyz point, double unit)
{
    xyz_rescale(&point, unit, MILLIMETRE);
    return xy_of(point);
}

/// A whole number between 0 and a range. The difference of any double in the range and it is a double.
static double exact_shift(double least, double most)
{
    const double near = 1e4, far = 0x1p53;
    double shift = least > 0 ? floor(least) : most < 0 ? ceil(most) : 0;
    return fabs(shift) >= near && greater(-least, most) < far ? shift : 0;
}

Point origin_near(Box box)
{
    return (Point){exact_shift(box.xmin, box.xmax), exact_shift(box.ymin, box.ymax)};
}

bool svg_holds_curve(const Parametric *curve)
{
    for (size_t i = 1; i < curve->spline.count; i++)
        if (curve->spline.controls[i].weight != curve->spline.controls->weight)
            return false;
    return curve->spline.degree <= 3;
}

/// The number of the fewest decimals that, added to `base`, comes within `slack` of `wanted`.
static double shortest(double wanted, double base, double slack)
{
    enum { MAX_DECIMALS = 12 };
    double power = 1;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        double candidate = round((wanted - base) * power) / power;
        if (fabs(base + candidate - wanted) <= slack)
            return candidate;
        power *= 10;
    }
    return wanted - base;
}

static void put_number(PathWriter *writer, const char *before, double number)
{
    text_put(writer->text, before);
    text_put_number(writer->text, number + 0.0);
}

static void put_point(PathWriter *writer, const char *before, Xyz point)
{
    Point placed = point_in_millimetres(point, writer->unit);
    put_number(writer, before, shortest(placed.x, writer->origin.x, 0));
    put_number(writer, " ", -shortest(placed.y, writer->origin.y, 0));
}

/// A length in millimetres, without the digits that are noise beside a point. It stays the same to 12 digits.
static double tidy_length(const PathWriter *writer, double length, Box around)
{
    const double most_change = 1e-12;
    Point sizes = point_in_millimetres((Xyz){length, box_magnitude(around), 0}, writer->unit);
    return shortest(sizes.x, 0, lesser(most_change * sizes.x, 8 * ROUNDOFF * greater(sizes.x, sizes.y)));
}

/// Two features that share an arc run along it opposite ways, and must write the same numbers.
static void put_arc(PathWriter *writer, Segment arc)
{
    bool is_backward = point_precedes(xy_of(arc.end), xy_of(arc.start));
    Segment forward = is_backward ? segment_reversed(arc) : arc, halves[2];
    double bulge = segment_bulge(forward);
    if (segment_is_circle(arc) || fabs(bulge) > MAX_BULGE) {
        segment_halve(forward, halves);
        for (int i = 0; i < 2; i++)
            put_arc(writer, is_backward ? segment_reversed(halves[1 - i]) : halves[i]);
        return;
    }
    double radius = tidy_length(writer, xy_distance(arc.start, arc.end) * fabs(bulge + 1 / bulge) / 4,
                                box_of(xy_of(arc.start), xy_of(arc.end)));
    if (bulge == 0 || !(radius <= MAX_SVG_COORDINATE)) {
        put_point(writer, "L", arc.end);
        return;
    }
    put_number(writer, "A", radius);
    put_number(writer, " ", radius);
    put_point(writer, (bulge > 0) != is_backward ? " 0 0 0 " : " 0 0 1 ", arc.end);
}

/// Writes quarter by quarter between the ends of the axes. Over more, rounding the ends of a thin ellipse
/// would move its tip by the ratio of its axes times as much.
static void put_ellipse(PathWriter *writer, Segment segment)
{
    Xyz u = segment.curve->u, v = segment.curve->v;
    double shift = angle_of((Point){xy_dot(u, u) - xy_dot(v, v), 2 * xy_dot(u, v)}) * (90 / PI);
    Point heading = direction_of_degrees(shift);
    Xyz major = xyz_mix(u, heading.x, v, heading.y);
    double area = xy_cross(u, v), sense = segment.to > segment.from ? 1 : -1;
    double quarter = floor((sense * (segment.from - shift) + MIN_DEGREES) / 90);
    for (bool is_last = false; !is_last;) {
        double to = shift + sense * 90 * ++quarter;
        is_last = sense * (segment.to - to) <= MIN_DEGREES;
        put_number(writer, "A", tidy_length(writer, xy_norm(major), EMPTY_BOX));
        put_number(writer, " ", tidy_length(writer, fabs(area) / xy_norm(major), EMPTY_BOX));
        put_number(writer, " ", shortest(-angle_of(xy_of(major)) * (180 / PI), 0, 360 * ROUNDOFF));
        put_point(writer, area * sense > 0 ? " 0 0 " : " 0 1 ",
                  is_last ? segment.end : parametric_point(segment.curve, to));
    }
}

/// Writes a Bézier from each knot to the next.
static Status put_spline(PathWriter *writer, Segment segment)
{
    static const char *const COMMANDS[] = {[1] = "L", "Q", "C"};
    for (double from = segment.from, to; from != segment.to; from = to) { // NOLINT(cert-flp30-c): knots
        Nurbs span;
        to = parametric_next_break(segment.curve, from, segment.to);
        TRY(nurbs_trim(writer->scrap, &segment.curve->spline, from, to, &span));
        for (int i = 1; i <= span.degree; i++)
            put_point(writer, i == 1 ? COMMANDS[span.degree] : " ",
                      i == span.degree && to == segment.to ? segment.end : span.controls[i].point);
    }
    return STATUS_OK;
}

Status path_write(PathWriter *writer, Role role, Segments segments)
{
    bool is_ring = role_dimension(role) == 2;
    put_point(writer, "M", segments.at->start);
    for (Index i = 0; i < segments.count; i++) {
        Segment segment = segments.at[i];
        if (segment.kind == SEGMENT_ARC)
            put_arc(writer, segment);
        else if (segment.kind == SEGMENT_PARAMETRIC && parametric_is_ellipse(segment.curve))
            put_ellipse(writer, segment);
        else if (segment.kind == SEGMENT_PARAMETRIC)
            TRY(put_spline(writer, segment));
        else if (!is_ring || i + 1 < segments.count)
            put_point(writer, "L", segment.end);
    }
    text_put(writer->text, is_ring ? "Z" : "");
    return writer->text->status;
}
