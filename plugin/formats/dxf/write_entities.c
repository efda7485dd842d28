// Writes each point, line and polygon as the plainest entities that hold its curves.
#include "formats/dxf/write.h"

#include "formats/dxf/codes.h"
#include "formats/dxf/write_curves.h"

static bool is_level(SegmentList run)
{
    for (size_t i = 0; i < run.count; i++)
        if (run.at[i].start.z != run.at->start.z || run.at[i].end.z != run.at->start.z)
            return false;
    return true;
}

/// The one height at which an entity that is flat stands for a run.
static double elevation_of(EntityWriter *writer, SegmentList run)
{
    writer->has_lost_heights |= !is_level(run);
    return run.at->start.z;
}

static void begin_member(EntityWriter *writer, const char *type, uint64_t owner)
{
    put_text(writer->text, 0, type);
    put_handle(writer->text, 5, writer->next_handle++);
    put_handle(writer->text, 330, owner);
    put_text(writer->text, 100, "AcDbEntity");
    put_text(writer->text, 8, writer->layer);
    if (writer->style)
        text_append(writer->text, writer->style);
}

static void begin_entity(EntityWriter *writer, const char *type, const char *class)
{
    begin_member(writer, type, MODEL_SPACE_HANDLE);
    put_text(writer->text, 100, class);
}

static void end_entity(EntityWriter *writer)
{
    text_append(writer->text, writer->data);
}

static void write_3d_polyline(EntityWriter *writer, SegmentList run, bool closed)
{
    enum { IS_3D = 8, IS_3D_VERTEX = 32 };
    uint64_t handle = writer->next_handle;
    begin_entity(writer, "POLYLINE", "AcDb3dPolyline");
    put_integer(writer->text, 66, 1);
    put_xyz(writer->text, 10, (Xyz){0});
    put_integer(writer->text, 70, IS_3D | closed);
    end_entity(writer);
    for (size_t i = 0; i < run.count + !closed; i++) {
        begin_member(writer, "VERTEX", handle);
        put_text(writer->text, 100, "AcDbVertex");
        put_text(writer->text, 100, "AcDb3dPolylineVertex");
        put_xyz(writer->text, 10, i < run.count ? run.at[i].start : run.at[i - 1].end);
        put_integer(writer->text, 70, IS_3D_VERTEX);
    }
    begin_member(writer, "SEQEND", handle);
}

/// Writes segments and arcs as one entity.
static void write_plain(EntityWriter *writer, SegmentList run, bool closed)
{
    Text *text = writer->text;
    if (run.count == 1 && segment_is_circle(*run.at)) {
        begin_entity(writer, "CIRCLE", "AcDbCircle");
        put_xyz(text, 10, segment_centre(*run.at));
        put_number(text, 40, segment_radius(*run.at));
    } else if (run.count == 1 && run.at->kind == SEGMENT_LINE) {
        begin_entity(writer, "LINE", "AcDbLine");
        put_xyz(text, 10, run.at->start);
        put_xyz(text, 11, run.at->end);
    } else if (count_kind(run, SEGMENT_ARC) == 0 && !is_level(run)) {
        write_3d_polyline(writer, run, closed);
        return;
    } else {
        begin_entity(writer, "LWPOLYLINE", "AcDbPolyline");
        put_integer(text, 90, count_vertices(run, closed));
        put_integer(text, 70, closed);
        put_number(text, 38, elevation_of(writer, run));
        put_vertices(text, run, closed, false);
    }
    end_entity(writer);
}

static double within_turn(double degrees)
{
    return degrees - 360 * floor(degrees / 360);
}

static void write_ellipse(EntityWriter *writer, Segment segment)
{
    Principal arc = principal_of(segment);
    writer->has_lost_heights |= segment.curve->u.z != 0 || segment.curve->v.z != 0;
    begin_entity(writer, "ELLIPSE", "AcDbEllipse");
    put_xyz(writer->text, 10, arc.centre);
    put_xyz(writer->text, 11, arc.major);
    put_number(writer->text, 40, arc.ratio);
    put_number(writer->text, 41, arc.is_whole ? 0 : within_turn(fmin(arc.from, arc.to)) / 180 * PI);
    put_number(writer->text, 42, arc.is_whole ? 2 * PI : within_turn(fmax(arc.from, arc.to)) / 180 * PI);
    end_entity(writer);
}

static Status write_spline(EntityWriter *writer, Segment segment)
{
    enum { IS_RATIONAL = 4 };
    Text *text = writer->text;
    Nurbs spline;
    TRY(trim_spline(writer->scrap, segment, &spline));
    bool rational = is_rational(&spline);
    begin_entity(writer, "SPLINE", "AcDbSpline");
    put_integer(text, 70, xy_equal(segment.start, segment.end) | (rational ? IS_RATIONAL : 0));
    put_integer(text, 71, spline.degree);
    put_integer(text, 72, (int64_t)nurbs_knot_count(&spline));
    put_integer(text, 73, (int64_t)spline.count);
    put_integer(text, 74, 0);
    for (size_t i = 0; i < nurbs_knot_count(&spline); i++)
        put_number(text, 40, spline.knots[i]);
    for (size_t i = 0; rational && i < spline.count; i++)
        put_number(text, 41, spline.controls[i].weight);
    for (size_t i = 0; i < spline.count; i++)
        put_xyz(text, 10, spline.controls[i].point);
    end_entity(writer);
    return STATUS_OK;
}

static Status write_parametric(EntityWriter *writer, Segment segment)
{
    if (!parametric_is_ellipse(segment.curve))
        return write_spline(writer, segment);
    Segment parts[2];
    for (int part = 0, count = split_if_nearly_whole(segment, parts); part < count; part++)
        write_ellipse(writer, parts[part]);
    return STATUS_OK;
}

/// Writes each ellipse or spline as an entity, and each run of other segments as another.
static Status write_chain(EntityWriter *writer, SegmentList run, bool closed)
{
    for (size_t i = 0, end; i < run.count; i = end) {
        end = i + 1;
        if (run.at[i].kind == SEGMENT_PARAMETRIC) {
            TRY(write_parametric(writer, run.at[i]));
            continue;
        }
        while (end < run.count && run.at[end].kind != SEGMENT_PARAMETRIC)
            end++;
        write_plain(writer, (SegmentList){run.at + i, end - i}, closed);
    }
    return STATUS_OK;
}

/// `ends` says where each ring ends among the segments.
static Status write_hatch(EntityWriter *writer, SegmentList all, Indices ends)
{
    Text *text = writer->text;
    begin_entity(writer, "HATCH", "AcDbHatch");
    put_xyz(text, 10, (Xyz){.z = elevation_of(writer, all)});
    put_xyz(text, 210, (Xyz){.z = 1});
    put_text(text, 2, "SOLID");
    put_integer(text, 70, 1);
    put_integer(text, 71, 0);
    put_integer(text, 91, ends.count);
    for (Index i = 0, first = 0; i < ends.count; first = ends.at[i++])
        TRY(put_hatch_loop(writer, (SegmentList){all.at + first, ends.at[i] - first},
                           i ? LOOP_IS_OUTERMOST : LOOP_IS_EXTERNAL));
    put_integer(text, 75, STYLE_NESTED);
    put_integer(text, 76, 1);
    put_integer(text, 98, 0);
    end_entity(writer);
    return STATUS_OK;
}

static Status write_part(EntityWriter *writer, Role role, SegmentList run, Indices ends)
{
    if (role == ROLE_POINT) {
        begin_entity(writer, "POINT", "AcDbPoint");
        put_xyz(writer->text, 10, run.at->start);
        end_entity(writer);
        return STATUS_OK;
    }
    bool is_one_entity = ends.count == 1 && (run.count == 1 || count_kind(run, SEGMENT_PARAMETRIC) == 0);
    return role == ROLE_SHELL && !is_one_entity ? write_hatch(writer, run, ends)
                                                : write_chain(writer, run, role == ROLE_SHELL);
}

Status write_entities(EntityWriter *writer, const Geometry *geometry)
{
    Segments segments = {0};
    Indices ends = {0};
    for (Index path = 0; path < geometry->paths.count; segments.count = ends.count = 0) {
        Role role = geometry->paths.at[path].role;
        for (Index end = geometry_end_of_part(geometry, path); path < end; path++) {
            TRY(geometry_get_segments(writer->scrap, geometry, path, &segments));
            TRY(PUSH(writer->scrap, ends, segments.count));
        }
        TRY(write_part(writer, role, (SegmentList){segments.at, segments.count}, ends));
    }
    return writer->text->status;
}
