// The offset curve of a line is the share of one side in the rim of its buffer with round caps.
#include "ops/buffer/offset_curve.h"

#include "ops/buffer/rim_lines.h"
#include "ops/buffer/splinters.h"
#include "ops/extract.h"

/// Adds a path as a line, without Z and M.
static Status copy_as_line(Arena *arena, const Geometry *from, Path path, bool is_reversed, Geometry *out)
{
    TRY(geometry_begin_path(arena, out, ROLE_LINE));
    TRY(geometry_reserve(arena, out, path.count));
    for (Index i = 0; i < path.count; i++) {
        Index point = is_reversed ? path_last(path) - i : path.first + i;
        geometry_put(out, from->points.at[point], from->is_through.at[point], NO_ORDINATES);
    }
    return STATUS_OK;
}

/// Makes the offset curve of a line in `lines`, which is empty, at the full precision of the request's
/// magnitude.
static Status trace_line(Task *task, const Geometry *input, Path line, BufferRequest request, Geometry *lines,
                         double *error)
{
    Precision exact = {.magnitude = request.precision.magnitude};
    Offset offset = {
        .style = {request.style.join, CAP_ROUND, request.style.mitre_limit, request.style.is_rounded},
        fabs(request.distance),
        OFFSET_RESOLUTION * exact.magnitude,
        request.distance > 0 ? LINE_LEFT : LINE_RIGHT};
    if (offset.distance <= precision_reach(exact)) { // A map could not tell the two sides apart.
        *error += offset.distance;
        return copy_as_line(&task->arena, input, line, false, lines);
    }
    *error += OFFSET_ERROR * offset.resolution;
    TRY(buffer_route_line(task, input, line, &offset));
    offset_plan(&offset);
    *error += offset.slip;
    if (offset.route.count == 1) // It has no length, after all.
        return STATUS_OK;
    Geometry raw = {.feature_count = 1};
    if (leg_is_circle(offset.route.at)) {
        Index side = offset.traced == LINE_LEFT;
        TRY(offset_draw(&task->arena, &offset, side, side + 1, &raw));
        return raw.paths.count ? copy_as_line(&task->arena, &raw, raw.paths.at[0], false, lines) : STATUS_OK;
    }
    TRY(buffer_draw_raw(task, &offset, exact.magnitude, 0, &raw, &(bool){false}, error));
    Rim rim;
    TRY(rim_find(task, &raw, exact, &rim, error));
    TRY(rim_lines_extract(task, &offset, &rim, precision_reach(exact) + offset.slip, lines));
    return splinters_remove(task, splinters_of(&offset), lines, error);
}

static Status add_lines(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                        double *error)
{
    for (const Path *path = input->paths.at; path < input->paths.at + input->paths.count; path++) {
        if (path->role != ROLE_LINE || !path_has_length(input, *path))
            continue;
        Task helper = task_helper(task);
        Geometry lines = {.feature_count = 1};
        double own = 0;
        Status status = trace_line(&helper, input, *path, request, &lines, &own);
        for (Index i = 0; i < lines.paths.count && status == STATUS_OK; i++)
            status = geometry_copy_path(&task->arena, out, &lines, i);
        TRY(task_dismiss(task, &helper, status));
        TRY(task_poll(task));
        *error = greater(*error, own);
    }
    return STATUS_OK;
}

static Status add_outlines(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                           double *error)
{
    Geometry areas = {.feature_count = 1}, buffer = {.feature_count = 1};
    for (Index path = 0; path < input->paths.count; path++)
        if (role_dimension(input->paths.at[path].role) == 2)
            TRY(geometry_copy_path(&task->arena, &areas, input, path));
    request.precision = (Precision){0};
    TRY(buffer_extract(task, &areas, request, &buffer, error));
    for (Index ring = 0; ring < buffer.paths.count; ring++)
        TRY(copy_as_line(&task->arena, &buffer, buffer.paths.at[ring], true, out));
    return STATUS_OK;
}

/// Adds lines as a tolerance, a grid or flattening leaves them.
static Status add_rounded(Task *task, const Geometry *lines, Precision precision, Geometry *out,
                          double *error)
{
    LabelledMap labelled;
    Extractor extractor;
    Index *edges;
    TRY(labelled_map_build(task, lines, precision, &labelled));
    *error += labelled.map.error_bound;
    TRY(extractor_init(task, &labelled, &extractor));
    TRY(indices_count_up(&task->arena, labelled.map.edges.count, &edges));
    Lineage lineage = {.parents = {NONE, NONE}, .retraces = true};
    return extract_piece(&extractor, (Piece){.cells[1] = {edges, labelled.map.edges.count}}, &lineage, out);
}

Status offset_curve_extract(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                            double *error_bound)
{
    Box box = geometry_box(task->scratch, input);
    if (box_is_empty(box))
        return STATUS_OK;
    double magnitude = box_magnitude(box) + fabs(request.distance), error = 0;
    TRY(buffer_check_reach(task, magnitude, request.distance));
    request.precision.magnitude = greater(request.precision.magnitude, magnitude);
    Geometry exact = {.feature_count = 1}, *lines = precision_is_full(request.precision) ? out : &exact;
    TRY(add_lines(task, input, request, lines, &error));
    TRY(add_outlines(task, input, request, lines, &error));
    if (exact.paths.count > 0)
        TRY(add_rounded(task, &exact, request.precision, out, &error));
    *error_bound = greater(*error_bound, error);
    return STATUS_OK;
}
