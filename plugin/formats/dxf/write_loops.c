// Writes the boundary loops of a HATCH.
#include "formats/dxf/codes.h"
#include "formats/dxf/write_curves.h"

// A clockwise edge measures its angles clockwise too.
static void put_angles(Text *text, Xyz from, Xyz to, bool is_anticlockwise, bool is_whole)
{
    double sense = is_anticlockwise ? 1 : -1;
    put_number(text, 50, is_whole ? 0 : xy_degrees((Xyz){from.x, sense * from.y, 0}));
    put_number(text, 51, is_whole ? 360 : xy_degrees((Xyz){to.x, sense * to.y, 0}));
    put_integer(text, 73, is_anticlockwise);
}

static Status put_spline_edge(EntityWriter *writer, Segment segment)
{
    Text *text = writer->text;
    Nurbs spline;
    TRY(trim_spline(writer->scrap, segment, &spline));
    bool rational = is_rational(&spline);
    put_integer(text, 94, spline.degree);
    put_integer(text, 73, rational);
    put_integer(text, 74, 0);
    put_integer(text, 95, (int64_t)nurbs_knot_count(&spline));
    put_integer(text, 96, (int64_t)spline.count);
    for (size_t i = 0; i < nurbs_knot_count(&spline); i++)
        put_number(text, 40, spline.knots[i]);
    for (size_t i = 0; i < spline.count; i++) {
        put_xy(text, 10, spline.controls[i].point);
        if (rational)
            put_number(text, 42, spline.controls[i].weight);
    }
    put_integer(text, 97, 0);
    return STATUS_OK;
}

static Status put_edge(EntityWriter *writer, Segment segment)
{
    Text *text = writer->text;
    bool is_flat = !segment_is_circle(segment) && fabs(segment_bulge(segment)) < FLAT_BULGE;
    if (segment.kind != SEGMENT_PARAMETRIC && is_flat) {
        put_integer(text, 72, LINE_EDGE);
        put_xy(text, 10, segment.start);
        put_xy(text, 11, segment.end);
    } else if (segment.kind == SEGMENT_ARC) {
        Xyz centre = segment_centre(segment);
        put_integer(text, 72, ARC_EDGE);
        put_xy(text, 10, centre);
        put_number(text, 40, segment_radius(segment));
        put_angles(text, xyz_sub(segment.start, centre), xyz_sub(segment.end, centre),
                   segment_bulge(segment) >= 0, segment_is_circle(segment));
    } else if (parametric_is_ellipse(segment.curve)) {
        Principal arc = principal_of(segment);
        Xyz from = xy_heading(arc.from), to = xy_heading(arc.to);
        put_integer(text, 72, ELLIPSE_EDGE);
        put_xy(text, 10, arc.centre);
        put_xy(text, 11, arc.major);
        put_number(text, 40, arc.ratio);
        put_angles(text, (Xyz){from.x, from.y * arc.ratio, 0}, (Xyz){to.x, to.y * arc.ratio, 0},
                   arc.from < arc.to || arc.is_whole, arc.is_whole);
    } else {
        put_integer(text, 72, SPLINE_EDGE);
        return put_spline_edge(writer, segment);
    }
    return STATUS_OK;
}

static Status put_edges(EntityWriter *writer, SegmentList ring)
{
    Text *text = writer->text;
    Segment parts[2];
    int64_t total = 0;
    for (size_t i = 0; i < ring.count; i++)
        total += split_if_nearly_whole(ring.at[i], parts);
    put_integer(text, 93, total);
    for (size_t i = 0; i < ring.count; i++)
        for (int part = 0, count = split_if_nearly_whole(ring.at[i], parts); part < count; part++)
            TRY(put_edge(writer, parts[part]));
    return STATUS_OK;
}

Status put_hatch_loop(EntityWriter *writer, SegmentList ring, int flags)
{
    Text *text = writer->text;
    if (ring.count == 1 || count_kind(ring, SEGMENT_PARAMETRIC) > 0) {
        put_integer(text, 92, flags);
        TRY(put_edges(writer, ring));
    } else {
        bool has_arcs = count_kind(ring, SEGMENT_ARC) > 0;
        put_integer(text, 92, flags | LOOP_IS_POLYLINE);
        put_integer(text, 72, has_arcs);
        put_integer(text, 73, 1);
        put_integer(text, 93, count_vertices(ring, true));
        put_vertices(text, ring, true, has_arcs);
    }
    put_integer(text, 97, 0);
    return STATUS_OK;
}
