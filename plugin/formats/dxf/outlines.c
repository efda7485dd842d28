// Writes each ring as an entity of its own.
#include "formats/dxf/outlines.h"

#include "formats/drawing/contours.h"
#include "formats/dxf/write_curves.h"

/// A line that ends at its start, such as an offset curve, cuts a piece loose as a ring does.
static bool is_contour(const Geometry *geometry, Index index)
{
    Path path = geometry->paths.at[index];
    return path.role != ROLE_POINT &&
           point_equal(geometry->points.at[path.first], geometry->points.at[path_last(path)]);
}

Status rings_are_entities(Arena *scrap, const Geometry *geometry, bool *answer)
{
    Segments segments = {0};
    *answer = true;
    for (Index path = 0; path < geometry->paths.count && geometry->parametrics.count; path++) {
        segments.count = 0;
        TRY(geometry_get_segments(scrap, geometry, path, &segments));
        if (is_contour(geometry, path) && segments.count > 1)
            *answer &= count_kind((SegmentList){segments.at, segments.count}, SEGMENT_PARAMETRIC) == 0;
    }
    return STATUS_OK;
}

/// Adds a path to the current feature of `to`. A contour becomes a shell.
static Status copy_alone(Arena *scrap, const Geometry *from, Index path, Arena *arena, Geometry *to)
{
    Segments segments = {0};
    TRY(geometry_get_segments(scrap, from, path, &segments));
    return geometry_add_segments(arena, to, is_contour(from, path) ? ROLE_SHELL : from->paths.at[path].role,
                                 segments);
}

Status outlines_add(Outlines *outlines, EntityWriter *writer, const Outfit *outfit, const Geometry *geometry,
                    const Geometry *fitted)
{
    Arena *arena = outlines->text.arena;
    Text *open_paths = writer->text;
    Index shell = NONE;
    for (Index path = 0; path < geometry->paths.count; path++) {
        Role role = geometry->paths.at[path].role;
        const Dress *dress = role == ROLE_HOLE ? &outfit->holes : &outfit->main;
        Geometry alone = {.feature_count = 1, .has_z = true};
        writer->text = is_contour(geometry, path) ? &outlines->text : open_paths;
        writer->layer = dress->layer;
        writer->style = &dress->style;
        TRY(copy_alone(writer->scrap, geometry, path, writer->scrap, &alone));
        TRY(write_entities(writer, &alone));
        if (!is_contour(geometry, path))
            continue;
        shell = role == ROLE_SHELL ? outlines->ends.count : shell;
        TRY(RESERVE(arena, outlines->ends, 1));
        TRY(RESERVE(arena, outlines->shell_of, 1));
        outlines->rings.feature_count = outlines->ends.count + 1;
        TRY(copy_alone(writer->scrap, alone.parametrics.count ? fitted : geometry, path, arena,
                       &outlines->rings));
        TRY(PUSH(arena, outlines->ends, outlines->text.bytes.count));
        TRY(PUSH(arena, outlines->shell_of, role == ROLE_HOLE ? shell : NONE));
    }
    return STATUS_OK;
}

Status outlines_write(Task *task, const Outlines *outlines, Text *text)
{
    Indices order = {0};
    TRY(outlines->text.status);
    TRY(outlines->ends.count ? contours_order(task, &outlines->rings, outlines->shell_of.at, &order)
                             : STATUS_OK);
    for (Index i = 0; i < order.count; i++) {
        Index ring = order.at[i], start = ring ? outlines->ends.at[ring - 1] : 0;
        text_add(text, outlines->text.bytes.at + start, outlines->ends.at[ring] - start);
    }
    return text->status;
}
