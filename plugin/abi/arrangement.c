// Making arrangements, and asking about their cells.
#include "abi/arrangement.h"

#include "builders/sweep/trapezoids.h"
#include "ops/region/depth.h"

static Status count_features(Arena *arena, vesica_arrangement *made)
{
    const Map *map = &made->arrangement.map;
    made->crossings = arrangement_crossings(&made->arrangement);
    Index *forest;
    TRY(forest_new(arena, map->vertices.count, &forest));
    made->components = map->vertices.count;
    for (Index edge = 0; edge < map->edges.count; edge++)
        made->components -= forest_join(forest, map->edges.at[edge].start, map->edges.at[edge].end);
    arena_release(arena, forest);
    return map_depths(arena, map, &made->depths);
}

static Status arrange(vesica_context *context, const vesica_curves *curves, const double *box,
                      const char *method, vesica_arrangement **arrangement)
{
    Task *task = &context->task;
    REQUIRE(context, arrangement);
    *arrangement = NULL;
    REQUIRE(context, curves);
    Problem problem;
    vesica_arrangement *made;
    TRY(curves_problem(context, curves, 0, curves->count, box, &problem));
    TRY(ALLOC_ZERO(&task->arena, made, 1));
    problem.wants_certificate = true;
    made->box = problem.box;
    TRY(method_run(task, method, &problem, &made->arrangement));
    for (Index i = 0; i < problem.count; i++)
        TRY(PUSH(&task->arena, made->curve_of, problem.input_curves[i].curve));
    TRY(count_features(&task->arena, made));
    TRY(task_progress(task, 1));
    context->error_bound = made->arrangement.map.error_bound;
    arena_swap(&task->arena, &made->arena);
    *arrangement = made;
    return STATUS_OK;
}

vesica_status vesica_arrange(vesica_context *context, const vesica_curves *curves, const double box[4],
                             const char *method, vesica_arrangement **arrangement)
{
    return CALL(context, arrange(context, curves, box, method, arrangement));
}

void vesica_arrangement_free(vesica_arrangement *arrangement)
{
    if (arrangement)
        handle_free(&arrangement->arena);
}

int64_t vesica_arrangement_count(const vesica_arrangement *arrangement, vesica_count what)
{
    if (!arrangement)
        return -1;
    const Arrangement *built = &arrangement->arrangement;
    switch (what) {
    case VESICA_COUNT_VERTICES:
        return built->map.vertices.count;
    case VESICA_COUNT_EDGES:
        return built->map.edges.count;
    case VESICA_COUNT_FACES:
        return map_face_count(&built->map) - 1;
    case VESICA_COUNT_CROSSINGS:
        return arrangement->crossings;
    case VESICA_COUNT_COMPONENTS:
        return arrangement->components;
    case VESICA_COUNT_INCONSISTENCIES:
        return (int64_t)(built->ignored_roots + built->immediate_swaps + built->rollbacks);
    case VESICA_COUNT_IGNORED_ROOTS:
        return (int64_t)built->ignored_roots;
    case VESICA_COUNT_IMMEDIATE_SWAPS:
        return (int64_t)built->immediate_swaps;
    case VESICA_COUNT_ROLLBACKS:
        return (int64_t)built->rollbacks;
    case VESICA_COUNT_TRAPEZOIDS:
        return built->trapezoids ? trapezoids_count(built->trapezoids, &built->map) : 0;
    default:
        return -1;
    }
}

double vesica_arrangement_error_bound(const vesica_arrangement *arrangement)
{
    return arrangement ? arrangement->arrangement.map.error_bound : NAN;
}

int vesica_arrangement_certified(const vesica_arrangement *arrangement)
{
    return arrangement && arrangement->arrangement.is_certified;
}

Status arrangement_give_doubts(vesica_context *context, const Arrangement *arrangement, Isometry placement,
                               vesica_place_fn place, void *user)
{
    REQUIRE(context, place);
    for (Index i = 0; i < arrangement->doubts.count; i++) {
        Point doubt = isometry_apply(placement, arrangement->doubts.at[i]);
        if (place(user, doubt.x, doubt.y))
            return STATUS_CANCELLED;
    }
    return STATUS_OK;
}

static Status give_doubts(vesica_context *context, const vesica_arrangement *arrangement,
                          vesica_place_fn place, void *user)
{
    REQUIRE(context, arrangement);
    return arrangement_give_doubts(context, &arrangement->arrangement, IDENTITY, place, user);
}

vesica_status vesica_arrangement_doubts(vesica_context *context, const vesica_arrangement *arrangement,
                                        vesica_place_fn place, void *user)
{
    return CALL(context, give_doubts(context, arrangement, place, user));
}

Status arrangement_check_cell(vesica_context *context, const vesica_arrangement *arrangement,
                              vesica_count kind, int64_t index)
{
    static const char *const NAMES[] = {"vertex", "edge", "face"};
    REQUIRE(context, arrangement);
    int64_t count = vesica_arrangement_count(arrangement, kind);
    if (index < 0 || index >= count)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no %s %.0f: they count from 0 to %.0f",
                    NAMES[kind], (double)index, (double)count - 1);
    return STATUS_OK;
}

/// The ABI leaves the unbounded face out of its count.
static int64_t public_face(Index face)
{
    return (int64_t)face - 1;
}

static Status read_vertex(vesica_context *context, const vesica_arrangement *arrangement, int64_t vertex,
                          double *place, int64_t *degree)
{
    TRY(arrangement_check_cell(context, arrangement, VESICA_COUNT_VERTICES, vertex));
    const Map *map = &arrangement->arrangement.map;
    if (place) {
        place[0] = map->vertices.at[vertex].x;
        place[1] = map->vertices.at[vertex].y;
    }
    if (degree)
        *degree = lists_get(map->spokes, (Index)vertex).count;
    return STATUS_OK;
}

vesica_status vesica_arrangement_vertex(vesica_context *context, const vesica_arrangement *arrangement,
                                        int64_t vertex, double place[2], int64_t *degree)
{
    return CALL(context, read_vertex(context, arrangement, vertex, place, degree));
}

static Status read_edge(vesica_context *context, const vesica_arrangement *arrangement, int64_t edge,
                        int64_t *vertices, int64_t *faces)
{
    TRY(arrangement_check_cell(context, arrangement, VESICA_COUNT_EDGES, edge));
    const Map *map = &arrangement->arrangement.map;
    for (Index i = 0, half = 2 * (Index)edge; i < 2; i++, half++) {
        if (vertices)
            vertices[i] = map_origin(map, half);
        if (faces)
            faces[i] = public_face(map->face[half]);
    }
    return STATUS_OK;
}

vesica_status vesica_arrangement_edge(vesica_context *context, const vesica_arrangement *arrangement,
                                      int64_t edge, int64_t vertices[2], int64_t faces[2])
{
    return CALL(context, read_edge(context, arrangement, edge, vertices, faces));
}

static Status read_face(vesica_context *context, const vesica_arrangement *arrangement, int64_t face,
                        double *area, int64_t *depth)
{
    TRY(arrangement_check_cell(context, arrangement, VESICA_COUNT_FACES, face));
    if (area)
        *area = map_face_area(&arrangement->arrangement.map, (Index)face + 1);
    if (depth)
        *depth = arrangement->depths[face + 1];
    return STATUS_OK;
}

vesica_status vesica_arrangement_face(vesica_context *context, const vesica_arrangement *arrangement,
                                      int64_t face, double *area, int64_t *depth)
{
    return CALL(context, read_face(context, arrangement, face, area, depth));
}

Status context_check_place(vesica_context *context, Point place)
{
    if (isfinite(place.x) && isfinite(place.y))
        return STATUS_OK;
    return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the point %g %g is not finite", place.x, place.y);
}

static Status locate(vesica_context *context, vesica_arrangement *arrangement, Point place, int *dimension,
                     int64_t *index)
{
    REQUIRE(context, arrangement);
    REQUIRE(context, dimension);
    REQUIRE(context, index);
    TRY(context_check_place(context, place));
    Cell cell = {2, OUTER_FACE};
    Status status = STATUS_OK;
    if (box_contains(arrangement->box, box_of(place, place))) {
        arena_swap(&context->task.arena, &arrangement->arena); // The index stays with the arrangement.
        status = arrangement_locate(&context->task, &arrangement->arrangement, place, &cell);
        arena_swap(&context->task.arena, &arrangement->arena);
    }
    *dimension = cell.dimension;
    *index = cell.dimension == 2 ? public_face(cell.index) : cell.index;
    return status;
}

vesica_status vesica_arrangement_locate(vesica_context *context, vesica_arrangement *arrangement, double x,
                                        double y, int *dimension, int64_t *index)
{
    return CALL(context, locate(context, arrangement, (Point){x, y}, dimension, index));
}
