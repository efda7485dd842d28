// The entities that are one point, one line or one ring.
#include "dxf/pen.h"

/// The flags of polylines, splines and vertices.
enum { IS_CLOSED = 1, IS_3D = 8, IS_MESH = 16 | 64, IS_FRAME_VERTEX = 16 };

static void enter_object_frame(Pen *pen, Entry entry)
{
    pen->frame = frame_within(pen->frame, frame_of_entity(entry));
}

static void draw_point(Pen *pen, Entry entry)
{
    pen_point(pen, entry_point(entry, 10, WORLD.origin));
    BACK(pen->drawing->figure.trails).role = TRAIL_POINT;
}

static void draw_line(Pen *pen, Entry entry)
{
    pen_line(pen, entry_point(entry, 10, WORLD.origin), entry_point(entry, 11, WORLD.origin));
}

/// A CIRCLE is an ARC without angles.
static void draw_arc(Pen *pen, Entry entry)
{
    enter_object_frame(pen, entry);
    double radius = fabs(entry_number(entry, 40, 0)), from = entry_number(entry, 50, 0);
    double angle = angle_between(from, entry_number(entry, 51, 360));
    Xyz centre = entry_point(entry, 10, (Xyz){.z = entry_number(entry, 38, 0)});
    pen_ellipse(pen, centre, (Xyz){.x = radius}, (Xyz){.y = radius}, from, angle);
}

/// Its points are in world coordinates, and its extrusion direction only tells which way it turns.
static void draw_ellipse(Pen *pen, Entry entry)
{
    const double degrees = 180 / HALF_TURN;
    Xyz major = entry_point(entry, 11, WORLD.x);
    Xyz minor = xyz_scale(xyz_cross(frame_of_entity(entry).z, major), entry_number(entry, 40, 1));
    double from = entry_number(entry, 41, 0) * degrees;
    double angle = angle_between(from, entry_number(entry, 42, FULL_TURN) * degrees);
    pen_ellipse(pen, entry_point(entry, 10, WORLD.origin), major, minor, from, angle ? angle : 360);
}

static void draw_light_polyline(Pen *pen, Entry entry)
{
    enter_object_frame(pen, entry);
    pen_vertices(pen, entry, entry_number(entry, 38, 0), entry_integer(entry, 70, 0) & IS_CLOSED);
}

static void draw_polyline(Pen *pen, Entry entry, Entry members)
{
    int flags = entry_integer(entry, 70, 0);
    double elevation = entry_number(entry, 30, entry_number(entry, 38, 0)), bulge = 0;
    if (!(flags & IS_3D))
        enter_object_frame(pen, entry);
    Xyz first = {0}, last = {0};
    bool started = false;
    for (Entry vertex; entry_next(&members, &vertex);) {
        if (!entry_is(vertex, "VERTEX") || entry_integer(vertex, 70, 0) & IS_FRAME_VERTEX)
            continue;
        Xyz point = entry_point(vertex, 10, WORLD.origin);
        point.z = flags & IS_3D ? point.z : elevation;
        if (started)
            pen_bulge(pen, last, point, bulge);
        else
            first = point;
        started = true;
        last = point;
        bulge = flags & IS_3D ? 0 : entry_number(vertex, 42, 0);
    }
    if (flags & IS_CLOSED)
        pen_bulge(pen, last, first, bulge);
}

/// Makes the last trail a ring if it ends where it starts, but for rounding, and can enclose anything.
static void close_trail(Figure *figure, bool is_flagged_closed)
{
    const double rounding = 1e-12;
    Trail *trail = &BACK(figure->trails);
    if (trail->count == 0 || trail->role == TRAIL_POINT)
        return;
    Stroke *first = trail_strokes(figure, *trail), *last = first + trail->count - 1;
    if (trail->count < 3 && first->kind == STROKE_LINE && last->kind == STROKE_LINE)
        return;
    double gap = xy_distance(first->start, last->end);
    if (last->kind == STROKE_FREEFORM &&
        gap <= rounding * extent_size(freeform_extent(last->curve)) + resolution_at(last->end))
        last->end = first->start;
    else if (gap > 0 && is_flagged_closed)
        figure_add(figure, stroke_line(last->end, first->start));
    else if (gap > 0)
        return;
    trail->role = TRAIL_SHELL;
}

static void draw_spline(Pen *pen, Entry entry)
{
    pen_spline(pen, entry, false);
}

bool pen_entity(Pen *pen, Entry entry, Entry members)
{
    static const struct {
        const char *type;
        void (*draw)(Pen *pen, Entry entry);
    } TYPES[] = {{"LINE", draw_line},  {"LWPOLYLINE", draw_light_polyline}, {"ARC", draw_arc},
                 {"CIRCLE", draw_arc}, {"ELLIPSE", draw_ellipse},           {"SPLINE", draw_spline},
                 {"POINT", draw_point}};
    size_t type = 0;
    while (type < COUNT_OF(TYPES) && !entry_is(entry, TYPES[type].type))
        type++;
    int flags = entry_integer(entry, 70, 0);
    if (type == COUNT_OF(TYPES) && (!entry_is(entry, "POLYLINE") || flags & IS_MESH))
        return false;
    figure_begin_trail(&pen->drawing->figure, TRAIL_LINE);
    if (type < COUNT_OF(TYPES))
        TYPES[type].draw(pen, entry);
    else
        draw_polyline(pen, entry, members);
    close_trail(&pen->drawing->figure, flags & IS_CLOSED);
    return true;
}
