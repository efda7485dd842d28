// Paths and the basic shapes, from their attributes.
#include "formats/svg/tracer.h"

static void note_bad(Measurer *measurer, const char *name, const char *text)
{
    if (measurer->bad_name)
        return;
    measurer->bad_name = name;
    measurer->bad_text = text;
}

static const char *attribute(const Measurer *measurer, const char *name)
{
    return element_attribute(measurer->document, measurer->element, name);
}

double measure_length(Measurer *measurer, const char *name, double whole, double fallback)
{
    const char *text = attribute(measurer, name);
    Length length;
    if (length_read(text, &length))
        return length_in(length, PIXELS_PER_INCH, whole);
    if (!scan_is(scan_of(text), "") && !scan_is(scan_of(text), "auto"))
        note_bad(measurer, name, text);
    return fallback;
}

double measure_size(Measurer *measurer, const char *name, double whole, double fallback)
{
    double size = measure_length(measurer, name, whole, fallback);
    if (size < 0)
        note_bad(measurer, name, attribute(measurer, name));
    return size;
}

static Point measure_point(Measurer *measurer, const char *x_name, const char *y_name)
{
    double x = measure_length(measurer, x_name, measurer->viewport.x, 0);
    return (Point){x, measure_length(measurer, y_name, measurer->viewport.y, 0)};
}

/// A radius that is missing is the same as the other.
static Point measure_radii(Measurer *measurer)
{
    double x = measure_size(measurer, "rx", measurer->viewport.x, NAN);
    double y = measure_size(measurer, "ry", measurer->viewport.y, isnan(x) ? 0 : x);
    return (Point){isnan(x) ? y : x, y};
}

static void draw_path(Tracer *tracer, Measurer *measurer)
{
    Scan data = scan_of(attribute(measurer, "d"));
    if (!scan_is(data, "none") && !tracer_path(tracer, &data))
        note_bad(measurer, "d", data.at);
}

/// Along one axis of a rectangle: its start, the ends of its straight side, and its end.
static void list_stops(double start, double size, double radius, double stops[4])
{
    stops[0] = start;
    stops[1] = start + radius;
    stops[3] = start + size;
    stops[2] = 2 * radius < size ? stops[3] - radius : stops[1];
}

static void draw_rect(Tracer *tracer, Measurer *measurer)
{
    static const int X_STOPS[] = {2, 3, 3, 2, 1, 0, 0, 1}, Y_STOPS[] = {0, 1, 2, 3, 3, 2, 1, 0};
    Point corner = measure_point(measurer, "x", "y"), radii = measure_radii(measurer), size;
    size.x = measure_size(measurer, "width", measurer->viewport.x, 0);
    size.y = measure_size(measurer, "height", measurer->viewport.y, 0);
    if (size.x <= 0 || size.y <= 0)
        return;
    radii = radii.x > 0 && radii.y > 0 ? (Point){lesser(radii.x, size.x / 2), lesser(radii.y, size.y / 2)}
                                       : (Point){0, 0};
    double xs[4], ys[4];
    list_stops(corner.x, size.x, radii.x, xs);
    list_stops(corner.y, size.y, radii.y, ys);
    tracer_move(tracer, (Point){xs[1], ys[0]});
    for (size_t i = 0; i < COUNT_OF(X_STOPS); i += 2) {
        tracer_line(tracer, (Point){xs[X_STOPS[i]], ys[Y_STOPS[i]]});
        tracer_arc(tracer, (ArcShape){radii, .sweeps = true},
                   (Point){xs[X_STOPS[i + 1]], ys[Y_STOPS[i + 1]]});
    }
    tracer_close(tracer);
}

static void draw_circle(Tracer *tracer, Measurer *measurer)
{
    Point centre = measure_point(measurer, "cx", "cy");
    double radius = measure_size(measurer, "r", point_norm(measurer->viewport) / sqrt(2), 0);
    if (radius > 0)
        tracer_ellipse(tracer, centre, (Point){radius, radius});
}

static void draw_ellipse(Tracer *tracer, Measurer *measurer)
{
    Point centre = measure_point(measurer, "cx", "cy"), radii = measure_radii(measurer);
    if (radii.x > 0 && radii.y > 0)
        tracer_ellipse(tracer, centre, radii);
}

static void draw_line(Tracer *tracer, Measurer *measurer)
{
    tracer_move(tracer, measure_point(measurer, "x1", "y1"));
    tracer_line(tracer, measure_point(measurer, "x2", "y2"));
}

static void draw_polyline(Tracer *tracer, Measurer *measurer)
{
    Scan points = scan_of(attribute(measurer, "points"));
    for (bool is_first = true; !scan_is_over(&points); is_first = false) {
        const char *pair = points.at;
        Point point;
        if (!scan_number(&points, &point.x) || !scan_number(&points, &point.y)) {
            note_bad(measurer, "points", pair);
            return;
        }
        (is_first ? tracer_move : tracer_line)(tracer, point);
    }
}

static void draw_polygon(Tracer *tracer, Measurer *measurer)
{
    draw_polyline(tracer, measurer);
    if (tracer->has_drawn)
        tracer_close(tracer);
}

ShapeFn shape_of(const Element *element)
{
    static const struct {
        const char *name;
        ShapeFn draw;
    } SHAPES[] = {{"path", draw_path},       {"rect", draw_rect}, {"circle", draw_circle},
                  {"ellipse", draw_ellipse}, {"line", draw_line}, {"polyline", draw_polyline},
                  {"polygon", draw_polygon}};
    for (size_t i = 0; i < COUNT_OF(SHAPES); i++)
        if (element_is(element, SHAPES[i].name))
            return SHAPES[i].draw;
    return NULL;
}
