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
    double from = entry_number(entry, 41, 0), to = entry_number(entry, 42, 2 * PI);
    double angle = angle_between(from * degrees, to * degrees);
    bool is_whole = angle == 0 || fabs(to - from - 2 * PI) <= last_decimal(entry, 41, 42);
    pen_ellipse(pen, entry_point(entry, 10, WORLD.origin), major, minor, from * degrees,
                is_whole ? 360 : angle);
}

static void draw_light_polyline(Pen *pen, Entry entry)
{
    enter_object_frame(pen, entry);
    pen_vertices(pen, entry, entry_number(entry, 38, 0), entry_integer(entry, 70, 0) & IS_CLOSED);
}

static bool is_drawn_vertex(Entry vertex)
{
    return entry_is(vertex, "VERTEX") && !(entry_integer(vertex, 70, 0) & IS_FRAME_VERTEX);
}

/// The vertices of a 2D polyline should be at its elevation, but surveying programs give them their own.
static bool has_own_heights(Entry members)
{
    for (Entry vertex; entry_next(&members, &vertex);)
        if (is_drawn_vertex(vertex) && entry_number(vertex, 30, 0) != 0)
            return true;
    return false;
}

/// Goes from one vertex to the next, which may be straight above or below it.
static void draw_stride(Pen *pen, Xyz start, Xyz end, double bulge)
{
    if (xy_equal(start, end) && start.z != end.z)
        pen_add(pen, segment_line(pen_place(pen, start), pen_place(pen, end)));
    else
        pen_bulge(pen, start, end, bulge);
}

static void draw_polyline(Pen *pen, Entry entry, Entry members)
{
    int flags = entry_integer(entry, 70, 0);
    double elevation = flags & IS_3D ? 0 : entry_number(entry, 30, entry_number(entry, 38, 0)), bulge = 0;
    if (!(flags & IS_3D))
        enter_object_frame(pen, entry);
    Xyz first = {0}, last = {0};
    bool started = false, is_level = !has_own_heights(members);
    for (Entry vertex; entry_next(&members, &vertex);) {
        if (!is_drawn_vertex(vertex))
            continue;
        Xyz point = entry_point(vertex, 10, WORLD.origin);
        point.z = is_level ? elevation : entry_number(vertex, 30, elevation);
        if (started)
            draw_stride(pen, last, point, bulge);
        else
            first = point;
        started = true;
        last = point;
        bulge = flags & IS_3D ? 0 : entry_number(vertex, 42, 0);
    }
    if (flags & IS_CLOSED)
        draw_stride(pen, last, first, bulge);
}

/// The number of segments that are not steps up or down, and whether all of them are straight.
static Index count_in_plan(Segments segments, bool *is_straight)
{
    Index count = 0;
    *is_straight = true;
    for (Index i = 0; i < segments.count; i++) {
        count += !segment_is_step(segments.at[i]);
        *is_straight &= segments.at[i].kind == SEGMENT_LINE;
    }
    return count;
}

/// Closes the path if it ends where it starts, but for rounding, and can enclose anything. Says whether it
/// did.
static bool close_path(Pen *pen, bool is_flagged_closed)
{
    const double rounding = 1e-12;
    bool is_straight;
    if (count_in_plan(pen->segments, &is_straight) < 3 && is_straight)
        return false;
    Segment *first = pen->segments.at, *last = &LAST(pen->segments);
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
