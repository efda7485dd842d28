// A buffer is the faces that its raw offset curves wind around (see offset.h).
//
// An area shrinks as the rest of the plane grows. Its rings then run backward, and the result is what
// the curves still wind around backward.
#include "ops/buffer/buffer.h"

#include "base/shortcuts.h"
#include "ops/extract.h"

/// Each place where an offset doubles back may cross each other one. With more of them than this, the
/// route is buffered in bands, which are united level by level, so that those crossings are never made.
enum { MAX_TANGLES = 48, BANDS_PER_LEVEL = 4 };

/// The error of a point of a raw offset, in resolutions: its roundings, and what the pen left out.
enum { OFFSET_ERROR = 4 };

/// How often the rings of `raw` wind around the face of a half-edge, less around that of its twin.
static int winding_step(const Map *map, const Geometry *raw, Index half)
{
    List terms = lists_get(map->labels, half_edge(half));
    int step = 0;
    for (Index i = 0; i < terms.count; i++) {
        const Path *ring = segment_path(raw, term_segment(terms.at[i]));
        bool is_backward_circle = ring->role == ROLE_HOLE && ring->count == 3;
        step += (term_half(terms.at[i], half_edge(half)) == half) != is_backward_circle ? 1 : -1;
    }
    return step;
}

/// Lists the faces whose winding number has the sign `sense`.
static Status select_wound(Arena *arena, const Map *map, const Geometry *raw, int sense, Indices *faces)
{
    int *windings;
    bool *is_met;
    Index *queue, met = 1;
    TRY(ALLOC_ZERO(arena, windings, map_face_count(map)));
    TRY(ALLOC_ZERO(arena, is_met, map_face_count(map)));
    TRY(ALLOC(arena, queue, map_face_count(map)));
    queue[0] = OUTER_FACE;
    is_met[OUTER_FACE] = true;
    for (Index done = 0; done < met && met < map_face_count(map); done++) {
        List cycles = lists_get(map->cycles, queue[done]);
        for (Index i = 0; i < cycles.count; i++) {
            Index half = cycles.at[i];
            do {
                Index beyond = map->face[half_twin(half)];
                if (!is_met[beyond]) {
                    is_met[beyond] = true;
                    windings[beyond] = windings[queue[done]] - winding_step(map, raw, half);
                    queue[met++] = beyond;
                }
            } while ((half = map->next[half]) != cycles.at[i]);
        }
    }
    for (Index face = 0; face < map_face_count(map); face++)
        if (sense * windings[face] > 0)
            TRY(PUSH(arena, *faces, face));
    return STATUS_OK;
}

static Status extract_some(Task *task, const Map *map, Indices faces, Geometry *out)
{
    if (faces.count == 0)
        return STATUS_OK;
    LabelledMap labelled = {.input = &(Geometry){.has_z = false}, .map = *map};
    Extractor extractor;
    TRY(extractor_init(task, &labelled, &extractor));
    return extract_faces(&extractor, list_of(faces), out);
}

/// Adds what the rings of `raw` wind around in the given sense to `out`, and the map's error to `error`.
static Status resolve(Task *task, const Geometry *raw, int sense, Precision precision, Geometry *out,
                      double *error)
{
    Map map;
    Indices faces = {0};
    TRY(normalize(task, raw, precision, &map));
    *error += map.error_bound;
    TRY(select_wound(&task->arena, &map, raw, sense, &faces));
    return extract_some(task, &map, faces, out);
}

// Bands ----------------------------------------------------------------------------------------

typedef struct {
    Task *task;
    const Offset *offset;
    Index *tangles; ///< For each leg and the end, how many loops and doublings back come before it.
    Precision precision;
} Cascade;

static Status count_tangles(Cascade *cascade)
{
    Route route = cascade->offset->route;
    TRY(ALLOC(&cascade->task->arena, cascade->tangles, (size_t)route.count + 1));
    cascade->tangles[0] = 0;
    for (Index i = 0; i < route.count; i++)
        cascade->tangles[i + 1] =
            cascade->tangles[i] + (route.at[i].previous >= i || offset_doubles_back(cascade->offset, i));
    return STATUS_OK;
}

static Status add_bands(const Cascade *cascade, Index first, Index end, Geometry *raw, double *error);

/// Adds the union of the bands of some legs to `raw`, in `home`.
static Status add_union(const Cascade *cascade, Index first, Index end, Arena *home, Geometry *raw,
                        double *error)
{
    Geometry bands = {.feature_count = 1}, united = {.feature_count = 1};
    TRY(task_poll(cascade->task));
    TRY(add_bands(cascade, first, end, &bands, error));
    TRY(resolve(cascade->task, &bands, 1, cascade->precision, &united, error));
    for (Index path = 0; path < united.paths.count; path++)
        TRY(geometry_copy_path(home, raw, &united, path));
    return STATUS_OK;
}

/// Adds rings that wind around the strips and wedges of some legs, and around nothing else.
static Status add_bands(const Cascade *cascade, Index first, Index end, Geometry *raw, double *error)
{
    Task *task = cascade->task;
    if (cascade->tangles[end] - cascade->tangles[first] <= MAX_TANGLES)
        return offset_draw_band(&task->arena, cascade->offset, first, end, raw);
    Arena home = task->arena;
    Status status = STATUS_OK;
    double before = *error;
    for (uint64_t i = 0, count = end - first; i < BANDS_PER_LEVEL && status == STATUS_OK; i++) {
        double own = before;
        task->arena = (Arena){0};
        status = add_union(cascade, first + count * i / BANDS_PER_LEVEL,
                           first + count * (i + 1) / BANDS_PER_LEVEL, &home, raw, &own);
        arena_free(&task->arena);
        *error = greater(*error, own);
    }
    task->arena = home;
    return status;
}

// Buffers --------------------------------------------------------------------------------------

/// Adds the rings of the valid form of the input's areas to a route.
static Status route_areas(Task *task, const Geometry *input, bool inward, Route *route, double *error)
{
    if (input->paths.count == 1 && input->paths.at->role == ROLE_SHELL &&
        shortcut_is_on(task, SHORTCUT_SIMPLE_RING))
        TRY(route_try_ring(task, route, input, *input->paths.at, inward));
    shortcut_note(task, SHORTCUT_SIMPLE_RING, route->count > 0);
    if (route->count > 0)
        return STATUS_OK;
    Geometry areas = {.feature_count = 1}, valid = {.feature_count = 1};
    for (Index path = 0; path < input->paths.count; path++)
        if (role_dimension(input->paths.at[path].role) == 2)
            TRY(geometry_copy_path(&task->arena, &areas, input, path));
    if (areas.paths.count == 0)
        return STATUS_OK;
    LabelledMap labelled;
    Indices faces = {0};
    TRY(labelled_map_build(task, &areas, (Precision){0}, &labelled));
    *error += labelled.map.error_bound;
    for (Index face = 0; face < labelled.covers.count; face++)
        if (lists_get(labelled.covers, face).count > 0)
            TRY(PUSH(&task->arena, faces, face));
    TRY(extract_some(task, &labelled.map, faces, &valid));
    for (Index path = 0; path < valid.paths.count; path++)
        TRY(route_add_ring(task, route, &valid, valid.paths.at[path], inward));
    return STATUS_OK;
}

static Status route_lines(Task *task, const Geometry *input, Cap cap, Route *route)
{
    for (Index path = 0; path < input->paths.count; path++)
        if (role_dimension(input->paths.at[path].role) < 2)
            TRY(route_add_line(task, route, input, input->paths.at[path], cap == CAP_ROUND));
    return STATUS_OK;
}

/// Draws rings whose winding numbers have the signs of those of the offset curves. The first
/// `area_legs` legs are those of areas.
static Status draw_raw(Cascade *cascade, Index area_legs, Geometry *raw, double *error)
{
    Arena *arena = &cascade->task->arena;
    const Offset *offset = cascade->offset;
    if (offset->distance <= offset->resolution)
        return offset_draw_route(arena, offset, area_legs, raw);
    TRY(count_tangles(cascade));
    if (cascade->tangles[offset->route.count] <= MAX_TANGLES ||
        !shortcut_is_on(cascade->task, SHORTCUT_BANDS))
        return offset_draw(arena, offset, raw);
    shortcut_note(cascade->task, SHORTCUT_BANDS, true);
    TRY(offset_draw_route(arena, offset, area_legs, raw));
    return add_bands(cascade, 0, offset->route.count, raw, error);
}

Status buffer_extract(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                      double *error_bound)
{
    Box box = geometry_box(task->scratch, input);
    bool inward = request.distance < 0;
    if (box_is_empty(box) || -2 * request.distance > lesser(box.xmax - box.xmin, box.ymax - box.ymin))
        return STATUS_OK;
    double magnitude = box_magnitude(box) + fabs(request.distance), error = 0;
    if (magnitude > MAX_MAGNITUDE)
        return FAIL(task, STATUS_LIMIT, "a buffer of %g would reach past the limit of %g on coordinates",
                    request.distance, MAX_MAGNITUDE);

    Offset offset = {.style = request.style, fabs(request.distance), OFFSET_RESOLUTION * magnitude};
    TRY(route_areas(task, input, inward, &offset.route, &error));
    Index area_legs = offset.route.count;
    if (request.distance > 0)
        TRY(route_lines(task, input, request.style.cap, &offset.route));
    offset_plan(&offset);

    Cascade cascade = {task, &offset, .precision.magnitude = magnitude};
    Geometry raw = {.feature_count = 1};
    TRY(draw_raw(&cascade, area_legs, &raw, &error));
    request.precision.magnitude = greater(request.precision.magnitude, magnitude);
    TRY(resolve(task, &raw, inward ? -1 : 1, request.precision, out, &error));
    *error_bound = greater(*error_bound, error + OFFSET_ERROR * offset.resolution);
    return STATUS_OK;
}
