// Lines, arcs and ellipses under affine maps.
#include "dxf/pen.h"

#include <float.h>

/// Axes that agree to this share of their length are those of a circle, less rounding.
#define ROUNDNESS (16 * DBL_EPSILON)

/// An ellipse that is thinner than this in plan is seen edge on.
#define MIN_RATIO 1e-12

static Xyz frame_vector(Frame frame, Xyz vector)
{
    return xyz_add(xyz_mix(frame.x, vector.x, frame.y, vector.y), xyz_scale(frame.z, vector.z));
}

static Xyz frame_point(Frame frame, Xyz point)
{
    return xyz_add(frame.origin, frame_vector(frame, point));
}

Frame frame_within(Frame outer, Frame inner)
{
    return (Frame){frame_vector(outer, inner.x), frame_vector(outer, inner.y), frame_vector(outer, inner.z),
                   frame_point(outer, inner.origin)};
}

// The "arbitrary axis algorithm" of Autodesk's DXF Reference.
Frame frame_of_entity(Entry entity)
{
    Xyz normal = entry_point(entity, 210, WORLD.z);
    if (xyz_norm(normal) == 0)
        return WORLD;
    normal = xyz_unit(normal);
    Xyz x = xyz_unit(xyz_cross(xy_magnitude(normal) < 1.0 / 64 ? WORLD.y : WORLD.z, normal));
    return (Frame){x, xyz_cross(normal, x), normal, WORLD.origin};
}

Xyz pen_place(const Pen *pen, Xyz point)
{
    return frame_point(pen->frame, point);
}

static bool are_round(Xyz u, Xyz v)
{
    return fmin(xy_distance(xy_left(u), v), xy_distance(xy_left(v), u)) <= ROUNDNESS * xy_norm(u);
}

void pen_point(Pen *pen, Xyz point)
{
    figure_add(&pen->drawing->figure, stroke_line(pen_place(pen, point), pen_place(pen, point)));
}

void pen_line(Pen *pen, Xyz start, Xyz end)
{
    Stroke line = stroke_line(pen_place(pen, start), pen_place(pen, end));
    if (!xy_equal(line.start, line.end))
        figure_add(&pen->drawing->figure, line);
}

/// Adds an arc, unless rounding has left only a segment or nothing of it.
static void add_arc(Pen *pen, Stroke arc, bool is_whole)
{
    if (xy_equal(arc.start, is_whole ? arc.through : arc.end))
        return;
    bool is_straight = !is_whole && stroke_bulge(arc) == 0;
    figure_add(&pen->drawing->figure, is_straight ? stroke_line(arc.start, arc.end) : arc);
}

void pen_ellipse(Pen *pen, Xyz centre, Xyz u, Xyz v, double from, double angle)
{
    Freeform ellipse = {
        .centre = pen_place(pen, centre), .u = frame_vector(pen->frame, u), .v = frame_vector(pen->frame, v)};
    bool is_whole = fabs(angle) >= 360;
    from = fmod(from, 360);
    double to = from + angle;
    Xyz start = freeform_point(&ellipse, from), end = is_whole ? start : freeform_point(&ellipse, to);
    double extent = xy_dot(ellipse.u, ellipse.u) + xy_dot(ellipse.v, ellipse.v);
    if (are_round(ellipse.u, ellipse.v)) {
        add_arc(pen, stroke_arc(start, freeform_point(&ellipse, (from + to) / 2), end), is_whole);
    } else if (!(fabs(xy_cross(ellipse.u, ellipse.v)) > MIN_RATIO * extent)) {
        pen->is_edge_on = true;
    } else if (is_whole || !xy_equal(start, end)) {
        Freeform *curve = freeform_new_ellipse(ellipse.centre, ellipse.u, ellipse.v);
        APPEND(pen->drawing->curves, curve);
        figure_add(&pen->drawing->figure, stroke_freeform(curve, from, to, start, end));
    }
}

void pen_bulge(Pen *pen, Xyz start, Xyz end, double bulge)
{
    // Below this, the centre of an arc says less about it than its chord does.
    const double flat = sqrt(DBL_EPSILON);
    Stroke arc = stroke_bulging(start, end, bulge);
    if (bulge == 0 || xy_equal(start, end)) {
        pen_line(pen, start, end);
    } else if (are_round(pen->frame.x, pen->frame.y) || fabs(bulge) < flat) {
        add_arc(pen, stroke_arc(pen_place(pen, start), pen_place(pen, arc.through), pen_place(pen, end)),
                false);
    } else {
        Figure *figure = &pen->drawing->figure;
        size_t before = figure->strokes.count;
        Xyz chord = xyz_sub(end, start), u = xyz_mix(chord, -0.5, xy_left(chord), (bulge - 1 / bulge) / 4);
        pen_ellipse(pen, xyz_sub(start, u), u, xy_left(u), 0, atan(bulge) * (720 / HALF_TURN));
        if (figure->strokes.count > before) {
            BACK(figure->strokes).start = pen_place(pen, start);
            BACK(figure->strokes).end = pen_place(pen, end);
        }
    }
}

void pen_vertices(Pen *pen, Entry vertices, double elevation, bool closed)
{
    Xyz first = {0}, last = {0};
    double bulge = 0;
    bool started = false;
    for (Entry vertex; entry_next_group(&vertices, 10, &vertex); started = true) {
        Xyz point = {vertex.at->number, entry_number(vertex, 20, 0), elevation};
        if (started)
            pen_bulge(pen, last, point, bulge);
        else
            first = point;
        last = point;
        bulge = entry_number(vertex, 42, 0);
    }
    if (closed)
        pen_bulge(pen, last, first, bulge);
}

double angle_between(double from, double to)
{
    const double rounding = 1e-4; // 2 pi with six decimals is 2e-5 degrees short.
    double angle = to - from - 360 * floor((to - from) / 360);
    // A tiny arc across 0 degrees also ends a turn below its start.
    bool is_whole = fabs(to - from) > 180 && (angle > 360 - rounding || angle <= (to > from ? rounding : 0));
    return is_whole ? 360 : fmin(360, fmax(0, angle));
}
