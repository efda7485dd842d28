#include "builders/sweep/build.h"

#include "algebraic/trace.h"
#include "builders/certify/certify.h"
#include "builders/local.h"
#include "builders/sides.h"
#include "builders/sweep/arrange.h"
#include "curve/line.h"

/// Tracing takes about this share of the time.
#define TRACING_SHARE 0.5

/// What all input curves have traced, with the index of the input curve of each track and point.
typedef struct {
    Tracing tracing;
    Indices of_track, of_point;
} Traces;

static Status claim(Arena *arena, Traces *traces, Index input_curve)
{
    while (traces->of_track.count < traces->tracing.tracks.count)
        TRY(PUSH(arena, traces->of_track, input_curve));
    while (traces->of_point.count < traces->tracing.points.count)
        TRY(PUSH(arena, traces->of_point, input_curve));
    return STATUS_OK;
}

/// The sides come first, so that an edge along one has that side's shape.
static Status trace_problem(Task *task, const Problem *problem, Traces *traces)
{
    for (Side side = 0; side < SIDE_COUNT; side++) {
        Track *track;
        TRY(trace_curve(task, line_between(side_start(problem->box, side), side_end(problem->box, side)),
                        &track));
        TRY(PUSH(&task->arena, traces->tracing.tracks, track));
        TRY(claim(&task->arena, traces, problem->count + side));
    }
    for (Index i = 0; i < problem->count; i++) {
        TRY(trace_input_curve(task, &problem->input_curves[i], problem->box, &traces->tracing));
        TRY(claim(&task->arena, traces, i));
        TRY(task_progress(task, TRACING_SHARE * i / problem->count));
    }
    return STATUS_OK;
}

static Status add_tracks(Network *network, const Traces *traces)
{
    Stretches parts = {0}, spare = {0};
    for (Index i = 0; i < traces->tracing.tracks.count; i++) {
        const Track *track = traces->tracing.tracks.at[i];
        parts.count = 0;
        TRY(PUSH(&network->arena, parts, (Stretch){track, 0, track->pieces.count}));
        TRY(stretches_clip(&network->arena, &parts, *network->box, network->resolution, &spare));
        for (Index j = 0; j < parts.count; j++) {
            Index start, end;
            TRY(network_node(network, track_point(track, parts.at[j].from), &start));
            TRY(network_node(network, track_point(track, parts.at[j].to), &end));
            TRY(network_add(network, parts.at[j], start, end, traces->of_track.at[i], NONE));
        }
    }
    return STATUS_OK;
}

static Status add_points(Network *network, const Traces *traces)
{
    for (Index i = 0; i < traces->tracing.points.count; i++) {
        Point point = traces->tracing.points.at[i];
        Index node;
        if (!box_contains(box_pad(*network->box, network->resolution), box_of(point, point)))
            continue;
        TRY(network_node(network, point, &node));
        TRY(PUSH(&network->arena, network->marks, pair_of(node, traces->of_point.at[i])));
    }
    return STATUS_OK;
}

static Status check_extent(Task *task, Box box, double resolution)
{
    if (lesser(box.xmax - box.xmin, box.ymax - box.ymin) >= LEAST_EXTENT * resolution)
        return STATUS_OK;
    return FAIL(task, STATUS_LIMIT,
                "the box is too thin for coordinates of this size: the sweep needs it %.3g wide and high",
                LEAST_EXTENT * resolution);
}

static Status fill_network(Task *task, const Problem *problem, Traces *traces, Network *network)
{
    network->resolution = greater(resolution_for(box_magnitude(problem->box), 0), problem->tolerance);
    network->box = &problem->box;
    TRY(check_extent(task, problem->box, network->resolution));
    TRY(trace_problem(task, problem, traces));
    for (Index i = 0; i < traces->tracing.tracks.count; i++)
        network->resolution =
            greater(network->resolution, resolution_for(0, traces->tracing.tracks.at[i]->tolerance));
    TRY(check_extent(task, problem->box, network->resolution));
    TRY(add_tracks(network, traces));
    return add_points(network, traces);
}

Status network_of_problem(Task *task, const Problem *problem, Network *network)
{
    return fill_network(task, problem, &(Traces){0}, network);
}

/// Takes a map from a local origin to the true one. Its edges move with their tracks.
static Status move_back(Arena *arena, const Tracing *tracing, Point origin, Map *map)
{
    for (Index i = 0; i < tracing->tracks.count; i++) {
        Track *moved;
        TRY(track_move(arena, tracing->tracks.at[i], (Isometry){IDENTITY.turn, origin}, &moved));
        *tracing->tracks.at[i] = *moved;
    }
    for (Index i = 0; i < map->vertices.count; i++)
        map->vertices.at[i] = point_add(map->vertices.at[i], origin);
    map->error_bound += MOVE_ACCURACY * point_norm(origin);
    return STATUS_OK;
}

/// Restates the singular points of a local problem for the given one.
static void restate_singular_points(SingularPoints points, const Problem *local, const Problem *given,
                                    Point origin)
{
    for (SingularPoint *point = points.at; points.count && point < points.at + points.count; point++)
        *point = (SingularPoint){point_add(point->place, origin),
                                 given->input_curves + (point->input_curve - local->input_curves)};
}

static Status build(Task *task, const Problem *problem, Traces *traces, Network *network,
                    Arrangement *arrangement)
{
    Point origin = problem->works_locally ? local_origin(problem->box) : (Point){0, 0};
    Problem local;
    TRY(problem_from_origin(&network->arena, problem, origin, &local));
    local.tolerance = greater(local.tolerance, FAR_RESOLUTION_SHARE * box_magnitude(problem->box));
    TRY(fill_network(task, &local, traces, network));
    TRY(network_arrange(task, network, arrangement));
    if (origin.x == 0 && origin.y == 0)
        return STATUS_OK;
    restate_singular_points(traces->tracing.singular_points, &local, problem, origin);
    return move_back(&task->arena, &traces->tracing, origin, &arrangement->map);
}

Status sweep_build(Task *task, const Problem *problem, Arrangement *arrangement)
{
    Problem attempted = *problem;
    Traces traces;
    Status status = STATUS_NOT_CERTIFIED;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && status == STATUS_NOT_CERTIFIED; attempt++) {
        Network network = {0};
        traces = (Traces){0};
        *arrangement = (Arrangement){0};
        status = build(task, &attempted, &traces, &network, arrangement);
        attempted.tolerance = COARSENING * network.resolution;
        arena_free(&network.arena);
    }
    TRY(status);
    return problem->wants_certificate
               ? arrangement_certify(task, problem, traces.tracing.singular_points, arrangement)
               : STATUS_OK;
}
