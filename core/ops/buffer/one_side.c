// A buffer at one side is the strips and wedges of that side (see offset.h). But inside a sharp bend a strip
// reaches across the line. So the line cuts them, and only what is connected to its proper side is kept. That
// holds each point within the distance that has its nearest foot on that side.
#include "ops/buffer/one_side.h"

#include "ops/buffer/areas.h"
#include "ops/buffer/bands.h"
#include "ops/buffer/wound.h"
#include "ops/cascade.h"

typedef struct {
    Map map; ///< Of the line, which is the first path, and then the bands.
    Index line_end;
    int *windings; ///< Those of the faces that have been reached are made 0.
    Indices reached;
} Flood;

static Status reach(Arena *arena, Flood *flood, Index half)
{
    Index face = flood->map.face[half];
    if (flood->windings[face] <= 0)
        return STATUS_OK;
    flood->windings[face] = 0;
    return PUSH(arena, flood->reached, face);
}

static bool is_on_line(const Flood *flood, Index half)
{
    List terms = lists_get(flood->map.labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++)
        if (term_segment(terms.at[i]) < flood->line_end)
            return true;
    return false;
}

static Status flood_from_side(Arena *arena, Flood *flood, LineSide side)
{
    const Map *map = &flood->map;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        List terms = lists_get(map->labels, edge);
        for (Index i = 0; i < terms.count; i++) {
            Index along = term_half(terms.at[i], edge);
            if (term_segment(terms.at[i]) < flood->line_end)
                TRY(reach(arena, flood, side == LINE_LEFT ? along : half_twin(along)));
        }
    }
    for (Index done = 0; done < flood->reached.count; done++) {
        List cycles = lists_get(map->cycles, flood->reached.at[done]);
        for (Index i = 0; i < cycles.count; i++) {
            Index half = cycles.at[i];
            do {
                if (!is_on_line(flood, half))
                    TRY(reach(arena, flood, half_twin(half)));
            } while ((half = map->next[half]) != cycles.at[i]);
        }
    }
    return indices_sort_unique(arena, &flood->reached);
}

/// Adds the buffer of a line to `areas`, at the full precision of the request's magnitude.
static Status buffer_line(Task *task, const Geometry *input, Index line, BufferRequest request, LineSide side,
                          Geometry *areas, double *error)
{
    Precision exact = {.magnitude = request.precision.magnitude};
    Offset offset = {.style = request.style, fabs(request.distance), OFFSET_RESOLUTION * exact.magnitude};
    TRY(route_add_side(task, &offset.route, input, input->paths.at[line], side));
    if (offset.route.count == 0 || offset.distance <= offset.resolution)
        return STATUS_OK;
    offset_plan(&offset);
    Geometry bands = {.feature_count = 1}, all = {.feature_count = 1};
    TRY(offset_draw_band(&task->arena, &offset, 0, offset.route.count, &bands));
    TRY(bands_draw_if_needed(task, &offset, exact.magnitude, &bands, error));
    TRY(geometry_copy_path(&task->arena, &all, input, line));
    Flood flood = {.line_end = all.points.count};
    for (Index path = 0; path < bands.paths.count; path++)
        TRY(geometry_copy_path(&task->arena, &all, &bands, path));
    TRY(normalize(task, &all, exact, &flood.map));
    *error += flood.map.error_bound + offset.slip + OFFSET_ERROR * offset.resolution;
    TRY(wound_count(&task->arena, &flood.map, &all, 1, &flood.windings));
    TRY(flood_from_side(&task->arena, &flood, side));
    return wound_extract_faces(task, &flood.map, list_of(flood.reached), areas);
}

static Status add_line(Task *task, const Geometry *input, Index line, BufferRequest request, LineSide side,
                       Geometry *out, double *error)
{
    Task helper = task_helper(task);
    Geometry areas = {.feature_count = 1};
    double own = 0;
    Status status = buffer_line(&helper, input, line, request, side, &areas, &own);
    for (Index i = 0; i < areas.paths.count && status == STATUS_OK; i++)
        status = geometry_copy_path(&task->arena, out, &areas, i);
    *error = greater(*error, own);
    TRY(task_dismiss(task, &helper, status));
    return task_poll(task);
}

static Status add_union(Task *task, Geometry *areas, Precision precision, Geometry *out, double *error)
{
    double thinning;
    TRY(cascade_each_feature(task, precision, areas, &thinning));
    *error += thinning;
    return areas_unite(task, areas, precision, out, error);
}

Status one_side_extract(Task *task, const Geometry *input, BufferRequest request, LineSide side,
                        Geometry *out, double *error_bound)
{
    Index line_count = 0;
    for (Index path = 0; path < input->paths.count && side != LINE_BOTH_SIDES; path++)
        line_count += input->paths.at[path].role == ROLE_LINE;
    if (line_count == 0)
        return buffer_extract(task, input, request, out, error_bound);
    double magnitude = box_magnitude(geometry_box(task->scratch, input)) + fabs(request.distance), error = 0;
    TRY(buffer_check_reach(task, magnitude, request.distance));
    request.precision.magnitude = greater(request.precision.magnitude, magnitude);
    if (request.distance < 0)
        side = side == LINE_LEFT ? LINE_RIGHT : LINE_LEFT;

    Geometry others = {.feature_count = 1}, parts = {.feature_count = 1};
    for (Index path = 0; path < input->paths.count; path++)
        if (input->paths.at[path].role != ROLE_LINE)
            TRY(geometry_copy_path(&task->arena, &others, input, path));
    BufferRequest exactly = {request.distance, .style = request.style};
    TRY(buffer_extract(task, &others, exactly, &parts, &error));
    bool is_one_part = input->paths.count == 1 && precision_is_full(request.precision);
    for (Index path = 0; path < input->paths.count; path++)
        if (input->paths.at[path].role == ROLE_LINE)
            TRY(add_line(task, input, path, request, side, is_one_part ? out : &parts, &error));
    if (parts.paths.count > 0)
        TRY(add_union(task, &parts, request.precision, out, &error));
    *error_bound = greater(*error_bound, error);
    return STATUS_OK;
}
