// The entities that are one point, one line or one ring.
#include "formats/dxf/pen.h"

/// The flags of polylines, splines and vertices.
enum { IS_CLOSED = 1, IS_3D = 8, IS_MESH = 16 | 64, IS_FRAME_VERTEX = 16 };

static void enter_object_frame(Pen *pen, Entry entry)
{
    pen->frame = affine_within(pen->frame, affine_of_entity(entry));
}

static void draw_point(Pen *pen, Entry entry)
{
    pen_point(pen, entry_point(entry, 10, WORLD.origin));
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
    const double degrees = 180 / PI;
    Xyz major = entry_point(entry, 11, WORLD.x);
    Xyz minor = xyz_scale(xyz_cross(affine_of_entity(entry).z, major), entry_number(entry, 40, 1));
    double from = entry_number(entry, 41, 0) * degrees;
    double angle = angle_between(from, entry_number(entry, 42, 2 * PI) * degrees);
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

/// Closes the path if it ends where it starts, but for rounding, and can enclose anything. Says whether it
/// did.
static bool close_path(Pen *pen, bool is_flagged_closed)
{
    const double rounding = 1e-12;
    if (pen->segments.count == 0)
        return false;
    Segment *first = pen->segments.at, *last = &LAST(pen->segments);
    if (pen->segments.count < 3 && first->kind == SEGMENT_LINE && last->kind == SEGMENT_LINE)
        return false;
    double gap = xy_distance(first->start, last->end);
    if (last->kind == SEGMENT_PARAMETRIC &&
        gap <= rounding * box_size(last->curve->box) + resolution_in(xy_box(last->end, 0)))
        last->end = first->start;
    else if (gap > 0 && is_flagged_closed)
        pen_add(pen, segment_line(last->end, first->start));
    else if (gap > 0)
        return false;
    return true;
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
    if (type < COUNT_OF(TYPES))
        TYPES[type].draw(pen, entry);
    else
        draw_polyline(pen, entry, members);
    pen_end_path(pen, close_path(pen, flags & IS_CLOSED) ? ROLE_SHELL : ROLE_LINE, true);
    return true;
}
