// Tracing the boundary of a set of faces.
//
// Faces that share an edge make one polygon. Its boundary is traced hugging those faces, and is split
// where it returns to a vertex. That leaves simple rings, of which one runs anticlockwise: the shell.
#include "map/ring_builder.h"

#include <string.h>

typedef enum { UNCHOSEN, CHOSEN, REACHED } Choice;

typedef struct {
    Ring ring;
    Index shell; ///< That of its polygon, among the rings in the order found.
    Point least; ///< Its start.
} Found;

typedef struct Tracer {
    Task *task;
    Arena *arena;
    unsigned char *choice; ///< For each face.
    bool *traced;          ///< For each half-edge.
    Index *place;          ///< For each vertex, where `trail` leaves it, or NONE.
    Indices trail;         ///< The half-edges that are not yet in a ring.
    Indices frontier;      ///< Faces of the current polygon that are still to be walked around.
    Index faces_walked;
    ARRAY(Found) found;
    Indices order;
    ARRAY(double) keys;
} Tracer;

Status ring_builder_init(Task *task, const Map *map, RingBuilder *ring_builder)
{
    Tracer *tracer;
    TRY(ALLOC_ZERO(&task->arena, tracer, 1));
    *ring_builder = (RingBuilder){.map = map, .tracer = tracer};
    TRY(ALLOC_ZERO(&task->arena, tracer->choice, map_face_count(map)));
    TRY(ALLOC_ZERO(&task->arena, tracer->traced, 2 * (size_t)map->edges.count));
    TRY(RESERVE(&task->arena, tracer->trail, (size_t)map->vertices.count + 1)); // It passes no vertex twice.
    return ALLOC_NONE(&task->arena, tracer->place, map->vertices.count);
}

/// Makes a ring of some half-edges of the trail, starting at its least vertex.
static Status close_ring(RingBuilder *ring_builder, const Index *halves, Index count)
{
    const Map *map = ring_builder->map;
    Tracer *tracer = ring_builder->tracer;
    const Point *vertices = map->vertices.at;
    Index least = 0, *place = tracer->place;
    double least_x = INFINITY;
    for (Index i = 0; i < count; i++) {
        Index vertex = map_origin(map, halves[i]);
        double x = vertices[vertex].x;
        place[vertex] = NONE;
        if (x == least_x && vertices[vertex].y < vertices[map_origin(map, halves[least])].y)
            least = i;
        least ^= (least ^ i) & -(Index)(x < least_x);
        least_x = lesser(x, least_x);
    }
    Ring ring = {ring_builder->halves.count, count, true};
    TRY(PUSH(tracer->arena, tracer->found, (Found){ring, NONE, vertices[map_origin(map, halves[least])]}));
    TRY(RESERVE(tracer->arena, ring_builder->halves, count));
    Index *to = ring_builder->halves.at + ring.first;
    memcpy(to, halves + least, (count - least) * sizeof *to);
    memcpy(to + count - least, halves, least * sizeof *to);
    ring_builder->halves.count += count;
    return STATUS_OK;
}

static bool runs_anticlockwise(const RingBuilder *ring_builder, Ring ring)
{
    const Index *halves = ring_builder->halves.at + ring.first;
    int turning = 0;
    for (Index i = 0, before = ring.count - 1; i < ring.count; before = i++)
        turning += map_turn(ring_builder->map, halves[before], halves[i]);
    return turning > 0;
}

/// `is_cycle` gets whether the boundary was all of one cycle of the map, and nothing else.
static Status trace_boundary(RingBuilder *ring_builder, Index first, bool *is_cycle)
{
    const Map *map = ring_builder->map;
    const Index *next = map->next, *face = map->face;
    Tracer tracer = *ring_builder->tracer;
    Index half = first, vertex = map_origin(map, first), length = 0;
    *is_cycle = true;
    do {
        tracer.traced[half] = true;
        tracer.place[vertex] = length;
        tracer.trail.at[length++] = half;
        vertex = map_target(map, half);
        Index from = tracer.place[vertex];
        if (from != NONE) {
            TRY(close_ring(ring_builder, tracer.trail.at + from, length - from));
            length = from;
        }
        for (half = next[half]; tracer.choice[face[half_twin(half)]] != UNCHOSEN;
             half = next[half_twin(half)])
            *is_cycle = false;
    } while (half != first);
    return STATUS_OK;
}

static Status walk_around(RingBuilder *ring_builder, Index first)
{
    const Map *map = ring_builder->map;
    Tracer *tracer = ring_builder->tracer;
    Index half = first;
    bool is_done = false;
    do {
        Index neighbour = map->face[half_twin(half)];
        if (tracer->choice[neighbour] == CHOSEN) {
            tracer->choice[neighbour] = REACHED;
            TRY(PUSH(tracer->arena, tracer->frontier, neighbour));
        } else if (tracer->choice[neighbour] == UNCHOSEN && !tracer->traced[half]) {
            TRY(trace_boundary(ring_builder, half, &is_done));
        }
    } while (!is_done && (half = map->next[half]) != first);
    return STATUS_OK;
}

static Status trace_polygon(RingBuilder *ring_builder, Index face)
{
    Tracer *tracer = ring_builder->tracer;
    Index first = tracer->found.count, shell = first;
    tracer->choice[face] = REACHED;
    for (;; face = tracer->frontier.at[--tracer->frontier.count]) {
        TRY(task_tick(tracer->task, tracer->faces_walked++));
        List cycles = lists_get(ring_builder->map->cycles, face);
        for (Index i = 0; i < cycles.count; i++)
            TRY(walk_around(ring_builder, cycles.at[i]));
        if (!tracer->frontier.count)
            break;
    }
    while (shell + 1 < tracer->found.count && !runs_anticlockwise(ring_builder, tracer->found.at[shell].ring))
        shell++;
    for (Index i = first; i < tracer->found.count; i++) {
        tracer->found.at[i].shell = shell;
        tracer->found.at[i].ring.is_shell = i == shell;
    }
    return STATUS_OK;
}

static bool ring_precedes(void *user, Index a, Index b)
{
    const RingBuilder *ring_builder = user;
    const Found *found = ring_builder->tracer->found.at;
    if (found[a].shell != found[b].shell) {
        a = found[a].shell;
        b = found[b].shell;
    } else if (a == found[a].shell || b == found[b].shell) {
        return a == found[a].shell;
    }
    if (!point_equal(found[a].least, found[b].least))
        return point_precedes(found[a].least, found[b].least);
    const Index *halves = ring_builder->halves.at, *rank = ring_builder->map->rank;
    return rank[halves[found[a].ring.first]] < rank[halves[found[b].ring.first]];
}

static Status order_rings(RingBuilder *ring_builder)
{
    Tracer *tracer = ring_builder->tracer;
    const Found *found = tracer->found.at;
    Index count = tracer->found.count;
    TRY(RESERVE(tracer->arena, tracer->order, count));
    TRY(RESERVE(tracer->arena, tracer->keys, count));
    TRY(RESERVE(tracer->arena, ring_builder->rings, count));
    for (Index i = 0; i < count; i++) {
        tracer->order.at[i] = i;
        tracer->keys.at[i] = found[found[i].shell].least.x;
    }
    if (count > 1)
        TRY(indices_sort_by_key(tracer->arena, tracer->order.at, tracer->keys.at, count, ring_precedes,
                                ring_builder));
    for (Index i = 0; i < count; i++)
        ring_builder->rings.at[ring_builder->rings.count++] = found[tracer->order.at[i]].ring;
    return STATUS_OK;
}

Status ring_builder_trace(Task *task, RingBuilder *ring_builder, List faces)
{
    Tracer *tracer = ring_builder->tracer;
    tracer->task = task;
    tracer->arena = &task->arena;
    tracer->faces_walked = 0;
    ring_builder->rings.count = ring_builder->halves.count = tracer->found.count = 0;
    TRY(RESERVE(&task->arena, tracer->found, faces.count));
    for (Index i = 0; i < faces.count; i++)
        tracer->choice[faces.at[i]] = CHOSEN;
    for (Index i = 0; i < faces.count; i++)
        if (tracer->choice[faces.at[i]] == CHOSEN)
            TRY(trace_polygon(ring_builder, faces.at[i]));
    for (Index i = 0; i < faces.count; i++)
        tracer->choice[faces.at[i]] = UNCHOSEN;
    List halves = list_of(ring_builder->halves);
    bool *traced = tracer->traced;
    for (Index i = 0; i < halves.count; i++)
        traced[halves.at[i]] = false;
    return order_rings(ring_builder);
}

void ring_builder_finish(Arena *arena, RingBuilder *ring_builder)
{
    const Tracer *tracer = ring_builder->tracer;
    RELEASE(arena, tracer->choice, tracer->traced, tracer->place, tracer->trail.at, tracer->found.at,
            tracer->order.at, tracer->keys.at);
    ring_builder->tracer = NULL;
}
