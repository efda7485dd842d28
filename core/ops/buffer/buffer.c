// A buffer is the faces that its raw offset curves wind around (see offset.h).
//
// An area shrinks as the rest of the plane grows. Its rings then run backward, and the result is what
// the curves still wind around backward.
#include "ops/buffer/buffer.h"

#include "base/shortcuts.h"
#include "ops/buffer/areas.h"
#include "ops/buffer/bands.h"
#include "ops/buffer/chain_tree.h"
#include "ops/buffer/prune.h"
#include "ops/buffer/splinters.h"
#include "ops/buffer/wound.h"

/// Adds the rings of the valid form of the input's areas to a route.
static Status route_areas(Task *task, const Geometry *input, bool inward, Route *route, double *error)
{
    Geometry valid = {.feature_count = 1};
    TRY(areas_orient(task, input, &valid, error));
    TRY(RESERVE(&task->arena, *route, valid.points.count));
    for (Index path = 0; path < valid.paths.count; path++)
        TRY(route_add_ring(task, route, &valid, valid.paths.at[path], inward));
    return STATUS_OK;
}

static bool may_prune(const Task *task, const Offset *offset)
{
    return offset->style.join == JOIN_ROUND && offset->distance > PRUNE_MIN_DISTANCE * offset->resolution &&
           shortcut_is_on(task, SHORTCUT_PRUNE);
}

Status buffer_route_line(Task *task, const Geometry *input, Path line, Offset *offset)
{
    bool is_round = offset->style.cap == CAP_ROUND;
    ChainSearch search = {task, input, .clearance = offset->resolution};
    Chain *chain = NULL;
    if (line.role == ROLE_LINE && is_round && may_prune(task, offset))
        TRY(chain_of_path(&search, line, &chain));
    return route_add_line(task, &offset->route, input, line, is_round,
                          chain && chain_is_simple(&search, chain) ? LOOP_SIMPLE : LOOP_ANY);
}

static Status route_lines(Task *task, const Geometry *input, Offset *offset)
{
    for (const Path *path = input->paths.at; path < input->paths.at + input->paths.count; path++)
        if (role_dimension(path->role) < 2)
            TRY(buffer_route_line(task, input, *path, offset));
    return STATUS_OK;
}

/// Adds the offset curve of a loop to `raw`, and the legs at which it doubles back to `tangles`.
static Status draw_loop(Task *task, const Offset *offset, Index first, Index end, Geometry *raw,
                        Indices *tangles)
{
    const Leg *leg = &offset->route.at[first];
    bool prunes = leg->loop != LOOP_ANY && !leg_is_circle(leg) && may_prune(task, offset);
    if (prunes && leg->loop == LOOP_CLOCKWISE && prune_fills_loop(offset, first, end)) {
        shortcut_note(task, SHORTCUT_PRUNE, true);
        return STATUS_OK;
    }
    for (Index i = first; i < end; i++) {
        if (!offset_doubles_back(offset, i))
            continue;
        shortcut_note(task, SHORTCUT_PRUNE, prunes);
        if (prunes)
            return prune_draw(task, offset, first, end, raw, tangles);
        TRY(PUSH(&task->arena, *tangles, i));
    }
    return offset_draw(&task->arena, offset, first, end, raw);
}

Status buffer_draw_raw(Task *task, const Offset *offset, double magnitude, Index area_legs, Geometry *raw,
                       bool *is_tangled, double *error)
{
    *is_tangled = false;
    if (offset->distance <= offset->resolution)
        return offset_draw_route(&task->arena, offset, area_legs, raw);
    Indices tangles = {0};
    for (Index first = 0, end; first < offset->route.count; first = end) {
        end = route_loop_end(offset->route, first, offset->route.count);
        TRY(draw_loop(task, offset, first, end, raw, &tangles));
    }
    bool needs_bands = false;
    if (shortcut_is_on(task, SHORTCUT_BANDS))
        TRY(bands_are_needed(task, offset, magnitude, raw, list_of(tangles), &needs_bands));
    *is_tangled = tangles.count > 0 || needs_bands;
    if (!needs_bands)
        return STATUS_OK;
    shortcut_note(task, SHORTCUT_BANDS, true);
    geometry_restart(raw);
    TRY(offset_draw_route(&task->arena, offset, area_legs, raw));
    return bands_draw(task, offset, magnitude, raw, error);
}

Status buffer_check_reach(Task *task, double magnitude, double distance)
{
    if (magnitude > MAX_MAGNITUDE)
        return FAIL(task, STATUS_LIMIT, "a distance of %g would reach past the limit of %g on coordinates",
                    distance, MAX_MAGNITUDE);
    return STATUS_OK;
}

Status buffer_extract(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                      double *error_bound)
{
    Box box = geometry_box(task->scratch, input);
    bool inward = request.distance < 0;
    if (box_is_empty(box) || -2 * request.distance > lesser(box.xmax - box.xmin, box.ymax - box.ymin))
        return STATUS_OK;
    double magnitude = box_magnitude(box) + fabs(request.distance), error = 0;
    TRY(buffer_check_reach(task, magnitude, request.distance));

    Offset offset = {.style = request.style, fabs(request.distance), OFFSET_RESOLUTION * magnitude};
    TRY(route_areas(task, input, inward, &offset.route, &error));
    Index area_legs = offset.route.count;
    if (request.distance > 0)
        TRY(route_lines(task, input, &offset));
    offset_plan(&offset);

    Geometry raw = {.feature_count = 1};
    bool is_tangled, is_done = false, is_alone = out->paths.count == 0 && out->feature_count == 1;
    TRY(buffer_draw_raw(task, &offset, magnitude, area_legs, &raw, &is_tangled, &error));
    Splinters splinters = splinters_of(&offset);
    arena_release(&task->arena, offset.route.at);
    request.precision.magnitude = greater(request.precision.magnitude, magnitude);
    if (!is_tangled)
        TRY(wound_extract_if_simple(task, &raw, inward ? -1 : 1, request.precision, out, &is_done));
    if (!is_done)
        TRY(wound_extract(task, &raw, inward ? -1 : 1, request.precision, out, &error));
    if (is_alone && request.precision.grid == 0)
        TRY(splinters_remove(task, splinters, out, &error));
    *error_bound = greater(*error_bound, error + offset.slip + OFFSET_ERROR * offset.resolution);
    return STATUS_OK;
}
