// Writes each point, line and polygon as the plainest entities that hold its curves.
#include "dxf/write.h"

#include "dxf/codes.h"
#include "dxf/write_curves.h"

static bool is_level(Run run)
{
    for (size_t i = 0; i < run.count; i++)
        if (run.at[i].start.z != run.at->start.z || run.at[i].end.z != run.at->start.z)
            return false;
    return true;
}

/// The one height at which an entity that is flat stands for a run.
static double elevation_of(EntityWriter *writer, Run run)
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
}

static void begin_entity(EntityWriter *writer, const char *type, const char *class)
{
    begin_member(writer, type, MODEL_SPACE_HANDLE);
    put_text(writer->text, 100, class);
}

static void end_entity(EntityWriter *writer)
{
    buffer_add(writer->text, buffer_text(writer->data), writer->data->size);
}

static void write_3d_polyline(EntityWriter *writer, Run run, bool closed)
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
static void write_plain(EntityWriter *writer, Run run, bool closed)
{
    Buffer *text = writer->text;
    if (run.count == 1 && stroke_is_circle(*run.at)) {
        begin_entity(writer, "CIRCLE", "AcDbCircle");
        put_xyz(text, 10, stroke_centre(*run.at));
        put_number(text, 40, xy_distance(run.at->start, run.at->through) / 2);
    } else if (run.count == 1 && run.at->kind == STROKE_LINE) {
        begin_entity(writer, "LINE", "AcDbLine");
        put_xyz(text, 10, run.at->start);
        put_xyz(text, 11, run.at->end);
    } else if (count_kind(run, STROKE_ARC) == 0 && !is_level(run)) {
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

static void write_ellipse(EntityWriter *writer, Stroke stroke)
{
    Principal arc = principal_of(stroke);
    writer->has_lost_heights |= stroke.curve->u.z != 0 || stroke.curve->v.z != 0;
    begin_entity(writer, "ELLIPSE", "AcDbEllipse");
    put_xyz(writer->text, 10, arc.centre);
    put_xyz(writer->text, 11, arc.major);
    put_number(writer->text, 40, arc.ratio);
    put_number(writer->text, 41, arc.is_whole ? 0 : within_turn(fmin(arc.from, arc.to)) / 180 * HALF_TURN);
    put_number(writer->text, 42,
               arc.is_whole ? FULL_TURN : within_turn(fmax(arc.from, arc.to)) / 180 * HALF_TURN);
    end_entity(writer);
}

static void write_spline(EntityWriter *writer, Stroke stroke)
{
    enum { IS_RATIONAL = 4 };
    Buffer *text = writer->text;
    Freeform *spline = trimmed_spline(stroke);
    bool rational = is_rational(spline);
    begin_entity(writer, "SPLINE", "AcDbSpline");
    put_integer(text, 70, xy_equal(stroke.start, stroke.end) | (rational ? IS_RATIONAL : 0));
    put_integer(text, 71, spline->degree);
    put_integer(text, 72, (int64_t)knot_count(spline));
    put_integer(text, 73, (int64_t)spline->count);
    put_integer(text, 74, 0);
    for (size_t i = 0; i < knot_count(spline); i++)
        put_number(text, 40, spline->knots[i]);
    for (size_t i = 0; rational && i < spline->count; i++)
        put_number(text, 41, spline->controls[i].weight);
    for (size_t i = 0; i < spline->count; i++)
        put_xyz(text, 10, spline->controls[i].point);
    end_entity(writer);
    CPLFree(spline);
}

/// Writes each freeform as an entity, and each run between them as another.
static void write_chain(EntityWriter *writer, Run run, bool closed)
{
    for (size_t i = 0, end; i < run.count; i = end) {
        end = i + 1;
        if (run.at[i].kind == STROKE_FREEFORM) {
            Stroke parts[2];
            for (int part = 0, count = split_if_nearly_whole(run.at[i], parts); part < count; part++)
                (run.at[i].curve->degree ? write_spline : write_ellipse)(writer, parts[part]);
            continue;
        }
        while (end < run.count && run.at[end].kind != STROKE_FREEFORM)
            end++;
        write_plain(writer, (Run){run.at + i, end - i}, closed);
    }
}

static void write_hatch(EntityWriter *writer, const Figure *figure, const Trail *rings, size_t count)
{
    Buffer *text = writer->text;
    Run all = {trail_strokes(figure, *rings), rings[count - 1].first + rings[count - 1].count - rings->first};
    begin_entity(writer, "HATCH", "AcDbHatch");
    put_xyz(text, 10, (Xyz){.z = elevation_of(writer, all)});
    put_xyz(text, 210, (Xyz){.z = 1});
    put_text(text, 2, "SOLID");
    put_integer(text, 70, 1);
    put_integer(text, 71, 0);
    put_integer(text, 91, (int64_t)count);
    for (size_t i = 0; i < count; i++)
        put_hatch_loop(text, (Run){trail_strokes(figure, rings[i]), rings[i].count},
                       i ? LOOP_IS_OUTERMOST : LOOP_IS_EXTERNAL);
    put_integer(text, 75, STYLE_NESTED);
    put_integer(text, 76, 1);
    put_integer(text, 98, 0);
    end_entity(writer);
}

void write_entities(EntityWriter *writer, const Figure *figure)
{
    for (size_t i = 0, count; i < figure->trails.count; i += count) {
        const Trail *trail = &figure->trails.at[i];
        Run run = {trail_strokes(figure, *trail), trail->count};
        count = figure_part_size(figure, i);
        bool is_area = trail->role == TRAIL_SHELL,
             is_one_entity = run.count == 1 || count_kind(run, STROKE_FREEFORM) == 0;
        if (trail->role == TRAIL_POINT) {
            begin_entity(writer, "POINT", "AcDbPoint");
            put_xyz(writer->text, 10, run.at->start);
            end_entity(writer);
        } else if (is_area && (count > 1 || !is_one_entity)) {
            write_hatch(writer, figure, trail, count);
        } else {
            write_chain(writer, run, is_area);
        }
    }
}
