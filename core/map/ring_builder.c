// Tracing the boundary of a set of faces.
//
// Faces that share an edge make one polygon. Its boundary is traced hugging those faces, and is split
// where it returns to a vertex. That leaves simple rings, of which one runs anticlockwise: the shell.
#include "map/ring_builder.h"

typedef enum { UNCHOSEN, CHOSEN, REACHED } Choice;

typedef struct Tracer {
    Arena *arena;
    unsigned char *choice; ///< For each face.
    bool *traced;          ///< For each half-edge.
    Index *place;          ///< For each vertex, where `trail` leaves it, or NONE.
    Indices trail;         ///< The half-edges that are not yet in a ring.
    Indices frontier;      ///< Faces of the current polygon that are still to be walked around.
    ARRAY(Ring) rings;     ///< In the order found.
    Indices shell_of;      ///< For each of those.
    Indices order;
} Tracer;

Status ring_builder_init(Task *task, const Map *map, RingBuilder *ring_builder)
{
    Tracer *tracer;
    TRY(ALLOC_ZERO(&task->arena, tracer, 1));
    *ring_builder = (RingBuilder){.map = map, .tracer = tracer};
    TRY(ALLOC_ZERO(&task->arena, tracer->choice, map_face_count(map)));
    TRY(ALLOC_ZERO(&task->arena, tracer->traced, 2 * (size_t)map->edges.count));
    return ALLOC_NONE(&task->arena, tracer->place, map->vertices.count);
}

static Point origin_point(const Map *map, Index half)
{
    return map->vertices.at[map_origin(map, half)];
}

/// Makes a ring of the trail from `from` on, starting at its least vertex.
static Status close_ring(RingBuilder *ring_builder, Index from)
{
    const Map *map = ring_builder->map;
    Tracer *tracer = ring_builder->tracer;
    const Index *halves = tracer->trail.at + from;
    Index count = tracer->trail.count - from, least = 0;
    Point least_point = origin_point(map, halves[0]);
    int turning = 0;
    for (Index i = 0, before = count - 1; i < count; before = i++) {
        Index vertex = map_origin(map, halves[i]);
        tracer->place[vertex] = NONE;
        turning += map_turn(map, halves[before], halves[i]);
        if (point_precedes(map->vertices.at[vertex], least_point)) {
            least = i;
            least_point = map->vertices.at[vertex];
        }
    }
    TRY(PUSH(tracer->arena, tracer->rings, (Ring){ring_builder->halves.count, count, turning > 0}));
    TRY(RESERVE(tracer->arena, ring_builder->halves, count));
    Index *ring = ring_builder->halves.at + ring_builder->halves.count;
    for (Index i = 0; i < count; i++)
        ring[i] = halves[i + least < count ? i + least : i + least - count];
    ring_builder->halves.count += count;
    tracer->trail.count = from;
    return STATUS_OK;
}

static Status trace_boundary(RingBuilder *ring_builder, Index half)
{
    const Map *map = ring_builder->map;
    Tracer *tracer = ring_builder->tracer;
    for (Index vertex = map_origin(map, half); !tracer->traced[half];) {
        tracer->traced[half] = true;
        tracer->place[vertex] = tracer->trail.count;
        TRY(PUSH(tracer->arena, tracer->trail, half));
        vertex = map_target(map, half);
        if (tracer->place[vertex] != NONE)
            TRY(close_ring(ring_builder, tracer->place[vertex]));
        for (half = map->next[half]; tracer->choice[map->face[half_twin(half)]] != UNCHOSEN;)
            half = map->next[half_twin(half)];
    }
    return STATUS_OK;
}

static Status walk_around(RingBuilder *ring_builder, Index face)
{
    const Map *map = ring_builder->map;
    Tracer *tracer = ring_builder->tracer;
    List cycles = lists_get(map->cycles, face);
    for (Index i = 0; i < cycles.count; i++) {
        Index half = cycles.at[i];
        do {
            Index neighbour = map->face[half_twin(half)];
            if (tracer->choice[neighbour] == CHOSEN) {
                tracer->choice[neighbour] = REACHED;
                TRY(PUSH(tracer->arena, tracer->frontier, neighbour));
            } else if (tracer->choice[neighbour] == UNCHOSEN && !tracer->traced[half]) {
                TRY(trace_boundary(ring_builder, half));
            }
            half = map->next[half];
        } while (half != cycles.at[i]);
    }
    return STATUS_OK;
}

static Status trace_polygon(RingBuilder *ring_builder, Index face)
{
    Tracer *tracer = ring_builder->tracer;
    Index shell = tracer->rings.count;
    tracer->choice[face] = REACHED;
    TRY(walk_around(ring_builder, face));
    while (tracer->frontier.count)
        TRY(walk_around(ring_builder, tracer->frontier.at[--tracer->frontier.count]));
    while (shell + 1 < tracer->rings.count && !tracer->rings.at[shell].is_shell)
        shell++;
    while (tracer->shell_of.count < tracer->rings.count)
        TRY(PUSH(tracer->arena, tracer->shell_of, shell));
    return STATUS_OK;
}

static bool ring_precedes(void *user, Index a, Index b)
{
    const RingBuilder *ring_builder = user;
    const Tracer *tracer = ring_builder->tracer;
    if (tracer->shell_of.at[a] != tracer->shell_of.at[b]) {
        a = tracer->shell_of.at[a];
        b = tracer->shell_of.at[b];
    } else if (a == tracer->shell_of.at[a] || b == tracer->shell_of.at[b]) {
        return a == tracer->shell_of.at[a];
    }
    Index first = ring_builder->halves.at[tracer->rings.at[a].first],
          second = ring_builder->halves.at[tracer->rings.at[b].first];
    if (map_origin(ring_builder->map, first) == map_origin(ring_builder->map, second))
        return ring_builder->map->rank[first] < ring_builder->map->rank[second];
    return point_precedes(origin_point(ring_builder->map, first), origin_point(ring_builder->map, second));
}

static Status order_rings(RingBuilder *ring_builder)
{
    Tracer *tracer = ring_builder->tracer;
    Index count = tracer->rings.count;
    TRY(RESERVE(tracer->arena, tracer->order, count));
    TRY(RESERVE(tracer->arena, ring_builder->rings, count));
    for (Index i = 0; i < count; i++)
        tracer->order.at[i] = i;
    TRY(indices_sort(tracer->arena, tracer->order.at, count, ring_precedes, ring_builder));
    for (Index i = 0; i < count; i++)
        ring_builder->rings.at[ring_builder->rings.count++] = tracer->rings.at[tracer->order.at[i]];
    return STATUS_OK;
}

Status ring_builder_trace(Task *task, RingBuilder *ring_builder, List faces)
{
    Tracer *tracer = ring_builder->tracer;
    tracer->arena = &task->arena;
    ring_builder->rings.count = ring_builder->halves.count = tracer->rings.count = tracer->shell_of.count = 0;
    for (Index i = 0; i < faces.count; i++)
        tracer->choice[faces.at[i]] = CHOSEN;
    for (Index i = 0; i < faces.count; i++)
        if (tracer->choice[faces.at[i]] == CHOSEN)
            TRY(trace_polygon(ring_builder, faces.at[i]));
    for (Index i = 0; i < faces.count; i++)
        tracer->choice[faces.at[i]] = UNCHOSEN;
    for (Index i = 0; i < ring_builder->halves.count; i++)
        tracer->traced[ring_builder->halves.at[i]] = false;
    return order_rings(ring_builder);
}
