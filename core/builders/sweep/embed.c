// The order of the edges around a vertex is their order in the sweep list, and the edge above a vertex
// ties its loop to the others of a cell (Trac, sections 2.3 and 2.4). No geometry is asked again.
#include "builders/sweep/embed.h"

#include "builders/sweep/trapezoids.h"

/// What the sweep line has last seen of a segment.
typedef struct {
    Index edge;      ///< The edge that is not yet ended.
    double from;     ///< Where that starts on the track.
    Index gap_start; ///< The vertex at which the trapezoid above it starts.
} Frontier;

typedef struct {
    Arena *arena; ///< Of the map.
    Arena work;
    const Network *network;
    const Sweep *sweep;
    Map *map;
    Trapezoids *trapezoids;
    Pairs *near_misses;
    Frontier *frontiers; ///< For each segment.
    Index *vertex_of;    ///< For each node.
    Pairs spokes, same_face, terms;
} Embedder;

/// The parameter of a segment's track at a step. This also measures how far the vertex is from there.
static double parameter_at(Embedder *embedder, const MonotoneSegment *segment, const SweepStep *step)
{
    Stretch stretch = segment->stretch;
    Point place = LAST(embedder->map->vertices);
    Foot foot = {step->node == segment->tail ? stretch.from : stretch.to, 0};
    if (step->node == segment->tail || step->node == segment->head)
        foot.distance = point_distance(track_point(stretch.track, foot.t), place);
    else
        foot = stretch_foot(stretch, place, embedder->network->resolution);
    embedder->map->error_bound = greater(embedder->map->error_bound, foot.distance);
    return foot.t;
}

static Status end_edge(Embedder *embedder, Index index, const SweepStep *step)
{
    const MonotoneSegment *segment = &embedder->network->segments.at[index];
    Frontier *frontier = &embedder->frontiers[index];
    Stretch stretch = {segment->stretch.track, frontier->from, parameter_at(embedder, segment, step)};
    Edge *edge = &embedder->map->edges.at[frontier->edge];
    edge->end = embedder->map->vertices.count - 1;
    frontier->from = stretch.to;
    return stretch_shape(embedder->arena, stretch, &edge->shape);
}

static Status start_edge(Embedder *embedder, Index index, const SweepStep *step)
{
    const Network *network = embedder->network;
    const MonotoneSegment *segment = &network->segments.at[index];
    Frontier *frontier = &embedder->frontiers[index];
    Map *map = embedder->map;
    if (step->node == segment->tail)
        frontier->from = parameter_at(embedder, segment, step);
    frontier->edge = map->edges.count;
    frontier->gap_start = map->vertices.count - 1;
    for (Index link = segment->label; link != NONE; link = network->links.at[link].next)
        TRY(PUSH(&embedder->work, embedder->terms,
                 pair_of(frontier->edge, network->links.at[link].term ^ segment->is_flipped)));
    if (segment->near_misses)
        TRY(PUSH(embedder->arena, *embedder->near_misses, pair_of(frontier->edge, segment->near_misses)));
    return PUSH(embedder->arena, map->edges, edge_between(map->vertices.count - 1, NONE, NULL));
}

/// Ends the trapezoids that reach a step from the left.
static Status end_trapezoids(Embedder *embedder, const SweepStep *step)
{
    List incoming = step_incoming(embedder->sweep, step);
    Index vertex = embedder->map->vertices.count - 1;
    for (Index i = 0; i <= incoming.count; i++) {
        Index lower = i ? incoming.at[i - 1] : step->below;
        Index upper = i < incoming.count ? incoming.at[i] : step->above;
        if (lower == NONE)
            continue;
        Frontier *floor = &embedder->frontiers[lower];
        if (upper != NONE)
            TRY(PUSH(embedder->arena, embedder->trapezoids->all,
                     (Trapezoid){floor->gap_start, vertex, floor->edge, embedder->frontiers[upper].edge}));
        floor->gap_start = vertex;
    }
    return STATUS_OK;
}

/// A vertex without incoming edges may be the first of its component, which then lies in the face above it.
static Status tie_to_face(Embedder *embedder, const SweepStep *step)
{
    Map *map = embedder->map;
    Index around = step->above == NONE ? NONE : half_twin(2 * embedder->frontiers[step->above].edge);
    if (!step->outgoing) // The half-edge stands in for its face until that is known.
        return PUSH(embedder->arena, map->isolated_vertices, pair_of(map->vertices.count - 1, around));
    return PUSH(&embedder->work, embedder->same_face, pair_of(2 * (map->edges.count - 1), around));
}

static Status embed_step(Embedder *embedder, const SweepStep *step)
{
    Map *map = embedder->map;
    List incoming = step_incoming(embedder->sweep, step), outgoing = step_outgoing(embedder->sweep, step);
    Index vertex = map->vertices.count;
    TRY(PUSH(embedder->arena, map->vertices, network_snap(embedder->network, step->place)));
    if (step->node != NONE)
        embedder->vertex_of[step->node] = vertex;
    TRY(end_trapezoids(embedder, step));
    for (Index i = 0; i < outgoing.count; i++)
        TRY(PUSH(&embedder->work, embedder->spokes, pair_of(vertex, 2 * (map->edges.count + i))));
    for (Index i = incoming.count; i-- > 0;) {
        Index half = half_twin(2 * embedder->frontiers[incoming.at[i]].edge);
        TRY(PUSH(&embedder->work, embedder->spokes, pair_of(vertex, half)));
        TRY(end_edge(embedder, incoming.at[i], step));
    }
    for (Index i = 0; i < outgoing.count; i++)
        TRY(start_edge(embedder, outgoing.at[i], step));
    return incoming.count ? STATUS_OK : tie_to_face(embedder, step);
}

static Status place_points(Embedder *embedder)
{
    Map *map = embedder->map;
    for (Index i = 0; i < map->isolated_vertices.count; i++) {
        Index half = pair_low(map->isolated_vertices.at[i]);
        map->isolated_vertices.at[i] =
            pair_of(pair_high(map->isolated_vertices.at[i]), half == NONE ? OUTER_FACE : map->face[half]);
    }
    Pairs marks = embedder->network->marks;
    for (Index i = 0; i < marks.count; i++)
        TRY(PUSH(embedder->arena, map->marks,
                 pair_of(embedder->vertex_of[pair_high(marks.at[i])], pair_low(marks.at[i]))));
    return pairs_sort_unique(embedder->arena, &map->marks);
}

static Status embed(Task *task, Embedder *embedder)
{
    const Sweep *sweep = embedder->sweep;
    Map *map = embedder->map;
    TRY(ALLOC(&embedder->work, embedder->frontiers, embedder->network->segments.count));
    TRY(ALLOC(&embedder->work, embedder->vertex_of, embedder->network->nodes.count));
    TRY(RESERVE(embedder->arena, map->vertices, sweep->steps.count));
    TRY(RESERVE(embedder->arena, map->edges, sweep->runs.count / 2));
    for (Index i = 0; i < sweep->steps.count; i++) {
        TRY(embed_step(embedder, &sweep->steps.at[i]));
        TRY(i % POLL_PERIOD ? STATUS_OK : task_poll(task));
    }
    TRY(pairs_sort(&embedder->work, embedder->terms));
    TRY(lists_from_pairs(embedder->arena, embedder->terms, map->edges.count, &map->labels));
    TRY(lists_from_pairs(embedder->arena, embedder->spokes, map->vertices.count, &map->spokes));
    TRY(map_link(task, map));
    TRY(map_join_faces(task, map, embedder->same_face));
    return place_points(embedder);
}

Status sweep_embed(Task *task, const Network *network, const Sweep *sweep, Arrangement *arrangement)
{
    TRY(ALLOC_ZERO(&task->arena, arrangement->trapezoids, 1));
    Embedder embedder = {.arena = &task->arena,
                         .network = network,
                         .sweep = sweep,
                         .map = &arrangement->map,
                         .trapezoids = arrangement->trapezoids,
                         .near_misses = &arrangement->near_misses};
    Status status = embed(task, &embedder);
    arena_free(&embedder.work);
    return status;
}
