// Writes the boundary loops of a HATCH.
#include "dxf/codes.h"
#include "dxf/write_curves.h"

// A clockwise edge measures its angles clockwise too.
static void put_angles(Buffer *text, Xyz from, Xyz to, bool is_anticlockwise, bool is_whole)
{
    double sense = is_anticlockwise ? 1 : -1;
    put_number(text, 50, is_whole ? 0 : xy_degrees((Xyz){from.x, sense * from.y, 0}));
    put_number(text, 51, is_whole ? 360 : xy_degrees((Xyz){to.x, sense * to.y, 0}));
    put_integer(text, 73, is_anticlockwise);
}

static void put_spline_edge(Buffer *text, Stroke stroke)
{
    Freeform *spline = trimmed_spline(stroke);
    bool rational = is_rational(spline);
    put_integer(text, 94, spline->degree);
    put_integer(text, 73, rational);
    put_integer(text, 74, 0);
    put_integer(text, 95, (int64_t)knot_count(spline));
    put_integer(text, 96, (int64_t)spline->count);
    for (size_t i = 0; i < knot_count(spline); i++)
        put_number(text, 40, spline->knots[i]);
    for (size_t i = 0; i < spline->count; i++) {
        put_xy(text, 10, spline->controls[i].point);
        if (rational)
            put_number(text, 42, spline->controls[i].weight);
    }
    put_integer(text, 97, 0);
    CPLFree(spline);
}

static void put_edge(Buffer *text, Stroke stroke)
{
    // The centre of a flatter arc is too far away to place its ends.
    bool is_flat = !stroke_is_circle(stroke) && fabs(stroke_bulge(stroke)) < sqrt(DBL_EPSILON);
    if (stroke.kind != STROKE_FREEFORM && is_flat) {
        put_integer(text, 72, LINE_EDGE);
        put_xy(text, 10, stroke.start);
        put_xy(text, 11, stroke.end);
    } else if (stroke.kind == STROKE_ARC) {
        Xyz centre = stroke_centre(stroke);
        put_integer(text, 72, ARC_EDGE);
        put_xy(text, 10, centre);
        put_number(text, 40, xy_distance(centre, stroke.start));
        put_angles(text, xyz_sub(stroke.start, centre), xyz_sub(stroke.end, centre),
                   stroke_bulge(stroke) >= 0, stroke_is_circle(stroke));
    } else if (stroke.curve->degree == 0) {
        Principal arc = principal_of(stroke);
        Xyz from = xy_heading(arc.from), to = xy_heading(arc.to);
        put_integer(text, 72, ELLIPSE_EDGE);
        put_xy(text, 10, arc.centre);
        put_xy(text, 11, arc.major);
        put_number(text, 40, arc.ratio);
        put_angles(text, (Xyz){from.x, from.y * arc.ratio, 0}, (Xyz){to.x, to.y * arc.ratio, 0},
                   arc.from < arc.to || arc.is_whole, arc.is_whole);
    } else {
        put_integer(text, 72, SPLINE_EDGE);
        put_spline_edge(text, stroke);
    }
}

static void put_edges(Buffer *text, Run ring)
{
    Stroke parts[2];
    int64_t total = 0;
    for (size_t i = 0; i < ring.count; i++)
        total += split_if_nearly_whole(ring.at[i], parts);
    put_integer(text, 93, total);
    for (size_t i = 0; i < ring.count; i++)
        for (int part = 0, count = split_if_nearly_whole(ring.at[i], parts); part < count; part++)
            put_edge(text, parts[part]);
}

void put_hatch_loop(Buffer *text, Run ring, int flags)
{
    if (ring.count == 1 || count_kind(ring, STROKE_FREEFORM) > 0) {
        put_integer(text, 92, flags);
        put_edges(text, ring);
    } else {
        bool has_arcs = count_kind(ring, STROKE_ARC) > 0;
        put_integer(text, 92, flags | LOOP_IS_POLYLINE);
        put_integer(text, 72, has_arcs);
        put_integer(text, 73, 1);
        put_integer(text, 93, count_vertices(ring, true));
        put_vertices(text, ring, true, has_arcs);
    }
    put_integer(text, 97, 0);
}
