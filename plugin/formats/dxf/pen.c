// Lines, arcs and ellipses under affine maps.
#include "formats/dxf/pen.h"

#include "formats/dxf/bounds.h"

#include <float.h>

/// Axes that agree to this share of their length are those of a circle, less rounding.
#define ROUNDNESS (16 * DBL_EPSILON)

/// An ellipse that is thinner than this in plan is seen edge on.
#define MIN_RATIO 1e-12

static Xyz affine_vector(Affine frame, Xyz vector)
{
    return xyz_add(xyz_mix(frame.x, vector.x, frame.y, vector.y), xyz_scale(frame.z, vector.z));
}

static Xyz affine_point(Affine frame, Xyz point)
{
    return xyz_add(frame.origin, affine_vector(frame, point));
}

Affine affine_within(Affine outer, Affine inner)
{
    return (Affine){affine_vector(outer, inner.x), affine_vector(outer, inner.y),
                    affine_vector(outer, inner.z), affine_point(outer, inner.origin)};
}

// The "arbitrary axis algorithm" of Autodesk's DXF Reference.
Affine affine_of_entity(Entry entity)
{
    Xyz normal = entry_point(entity, 210, WORLD.z);
    if (xyz_norm(normal) == 0)
        return WORLD;
    normal = xyz_unit(normal);
    Xyz x = xyz_unit(xyz_cross(fmax(fabs(normal.x), fabs(normal.y)) < 1.0 / 64 ? WORLD.y : WORLD.z, normal));
    return (Affine){x, xyz_cross(normal, x), normal, WORLD.origin};
}

Xyz pen_place(const Pen *pen, Xyz point)
{
    return affine_point(pen->frame, point);
}

static bool are_round(Xyz u, Xyz v)
{
    return fmin(xy_distance(xy_left(u), v), xy_distance(xy_left(v), u)) <= ROUNDNESS * xy_norm(u);
}

void pen_add(Pen *pen, Segment segment)
{
    double reach = xyz_norm(segment.start) + xyz_norm(segment.end);
    if (segment.kind != SEGMENT_LINE)
        reach += segment.kind == SEGMENT_ARC ? xyz_norm(segment.through) : box_size(segment.curve->box);
    if (reach <= MAX_DXF_COORDINATE)
        pen_succeeds(pen, PUSH(&pen->task->arena, pen->segments, segment));
    else if (!pen->fault) // Blocks may have scaled it.
        pen->fault = "it reaches past the limit of 1e60";
}

void pen_parametric(Pen *pen, Parametric curve, double from, double to, Xyz start, Xyz end)
{
    Parametric *kept;
    parametric_measure(&curve);
    if (!pen_succeeds(pen, ALLOC(&pen->drawing->arena, kept, 1)) ||
        !pen_succeeds(pen, PUSH(&pen->drawing->arena, pen->drawing->curves, kept)))
        return;
    *kept = curve;
    pen_add(pen, segment_parametric(kept, from, to, start, end));
}

void pen_end_path(Pen *pen, Role role, bool is_outer_loop)
{
    vesica_drawing *drawing = pen->drawing;
    drawing->is_outer_loop.count = drawing->geometry.paths.count;
    if (pen_succeeds(pen, PUSH(&drawing->arena, drawing->is_outer_loop, is_outer_loop)))
        pen_succeeds(pen, geometry_add_segments(&drawing->arena, &drawing->geometry, role, pen->segments));
    pen->segments.count = 0;
}

void pen_point(Pen *pen, Xyz point)
{
    pen_add(pen, segment_line(pen_place(pen, point), pen_place(pen, point)));
}

void pen_line(Pen *pen, Xyz start, Xyz end)
{
    Segment line = segment_line(pen_place(pen, start), pen_place(pen, end));
    if (!xy_equal(line.start, line.end))
        pen_add(pen, line);
}

/// Adds an arc, unless rounding has left only a segment or nothing of it.
static void add_arc(Pen *pen, Segment arc, bool is_whole)
{
    if (xy_equal(arc.start, is_whole ? arc.through : arc.end))
        return;
    bool is_straight = !is_whole && segment_bulge(arc) == 0;
    pen_add(pen, is_straight ? segment_line(arc.start, arc.end) : arc);
}

static Xyz point_at_angle(const Parametric *ellipse, double degrees)
{
    Xyz heading = xy_heading(degrees);
    return xyz_add(ellipse->centre, xyz_mix(ellipse->u, heading.x, ellipse->v, heading.y));
}

void pen_ellipse(Pen *pen, Xyz centre, Xyz u, Xyz v, double from, double angle)
{
    Parametric ellipse = {.centre = pen_place(pen, centre),
                          .u = affine_vector(pen->frame, u),
                          .v = affine_vector(pen->frame, v)};
    bool is_whole = fabs(angle) >= 360;
    from = fmod(from, 360);
    double to = from + angle;
    Xyz start = point_at_angle(&ellipse, from), end = is_whole ? start : point_at_angle(&ellipse, to);
    double extent = xy_dot(ellipse.u, ellipse.u) + xy_dot(ellipse.v, ellipse.v);
    if (are_round(ellipse.u, ellipse.v)) {
        add_arc(pen, segment_arc(start, point_at_angle(&ellipse, (from + to) / 2), end), is_whole);
    } else if (!(fabs(xy_cross(ellipse.u, ellipse.v)) > MIN_RATIO * extent)) {
        pen->is_edge_on = true;
    } else if (is_whole || !xy_equal(start, end)) {
        pen_parametric(pen, ellipse, from, to, start, end);
    }
}

void pen_bulge(Pen *pen, Xyz start, Xyz end, double bulge)
{
    // Below this, the centre of an arc says less about it than its chord does.
    const double flat = sqrt(DBL_EPSILON);
    Segment arc = segment_bulging(start, end, bulge);
    if (bulge == 0 || xy_equal(start, end)) {
        pen_line(pen, start, end);
    } else if (are_round(pen->frame.x, pen->frame.y) || fabs(bulge) < flat) {
        add_arc(pen, segment_arc(pen_place(pen, start), pen_place(pen, arc.through), pen_place(pen, end)),
                false);
    } else {
        Index before = pen->segments.count;
        Xyz chord = xyz_sub(end, start), u = xyz_mix(chord, -0.5, xy_left(chord), (bulge - 1 / bulge) / 4);
        pen_ellipse(pen, xyz_sub(start, u), u, xy_left(u), 0, atan(bulge) * (720 / PI));
        if (pen->segments.count > before) {
            LAST(pen->segments).start = pen_place(pen, start);
            LAST(pen->segments).end = pen_place(pen, end);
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

double last_decimal(Entry entry, int first, int last)
{
    const double coarsest = 1e4, finest = 1e9;
    double scale = coarsest;
    for (const Tag *tag = entry.at; tag != entry.end && scale <= finest; tag++)
        while (tag->code >= first && tag->code <= last && scale <= finest &&
               round(tag->number * scale) / scale != tag->number)
            scale *= 10;
    return scale <= finest ? 1 / scale : 0;
}

double angle_between(double from, double to)
{
    const double rounding = 1e-4; // 2 pi with six decimals is 2e-5 degrees short.
    double angle = to - from - 360 * floor((to - from) / 360);
    // A tiny arc across 0 degrees also ends a turn below its start.
    bool is_whole = fabs(to - from) > 180 && (angle > 360 - rounding || angle <= (to > from ? rounding : 0));
    return is_whole ? 360 : fmin(360, fmax(0, angle));
}
