// Storing each vertex and each edge once.
#include "builders/normalize/edge_set.h"

#include "builders/normalize/history.h"
#include "number/grid.h"

/// The list of a vertex is full with this many edges.
enum { FULL_LIST = 8 };

/// How many points ahead the table is fetched into the cache, if it has more bits than the cache holds.
enum { LOOKAHEAD = 12, CACHED_BITS = 16 };

static inline Index *first_place_of(const EdgeSet *set, Point point)
{
    return set->table + (point_hash(point) >> (64 - set->table_bits));
}

static inline Index *place_of(const EdgeSet *set, Point point)
{
    Index *place = first_place_of(set, point);
    while (*place != NONE && !point_equal(set->vertices.at[*place], point))
        place = set->table + ((size_t)(place + 1 - set->table) & (((size_t)1 << set->table_bits) - 1));
    return place;
}

/// Enters each vertex into a new table, which `extra` more leave at most half full.
static Status make_table(EdgeSet *set, size_t extra)
{
    Arena *arena = &set->task->arena;
    while (2 * (set->vertices.count + extra) > (size_t)1 << set->table_bits)
        set->table_bits++;
    arena_release(arena, set->table);
    TRY(ALLOC_NONE(arena, set->table, (size_t)1 << set->table_bits));
    for (Index vertex = set->vertices.count; vertex--;)
        *place_of(set, set->vertices.at[vertex]) = vertex;
    set->table_count = set->vertices.count;
    return STATUS_OK;
}

static inline Status reserve_table(EdgeSet *set, size_t extra)
{
    return 2 * (set->table_count + extra) <= (size_t)1 << set->table_bits ? STATUS_OK
                                                                          : make_table(set, extra);
}

Status edges_init(EdgeSet *set, size_t expected)
{
    set->cells_per_unit = grid_of(set->grid).cells_per_unit;
    size_t room = expected + expected / 8 + 32;
    TRY(edges_reserve(set, room, room + 32));
    return make_table(set, room);
}

Point edges_snap(const EdgeSet *set, Point point)
{
    return grid_snap((Grid){set->grid, set->cells_per_unit}, point);
}

/// There must be room for a new vertex, in the table too.
static inline Index vertex_at(EdgeSet *set, Point point)
{
    Index *place = place_of(set, point);
    if (*place != NONE)
        return *place;
    Index vertex = set->vertices.count;
    set->vertices.at[vertex] = point;
    set->vertex_notes.at[vertex] = (VertexNote){NONE, set->round, false};
    set->vertices.count = set->vertex_notes.count = vertex + 1;
    set->table_count++;
    return *place = vertex;
}

Status edges_vertex_at(EdgeSet *set, Point point, Index *vertex)
{
    TRY(edges_reserve(set, 1, 0));
    TRY(reserve_table(set, 1));
    *vertex = vertex_at(set, point);
    return STATUS_OK;
}

Status edges_list_vertex(EdgeSet *set, Index *vertex)
{
    TRY(reserve_table(set, 1));
    Index *place = place_of(set, set->vertices.at[*vertex]);
    if (*place == NONE) {
        *place = *vertex;
        set->table_count++;
    }
    *vertex = *place;
    return STATUS_OK;
}

Status edges_note_drift(EdgeSet *set, Index vertex, double distance)
{
    while (set->drift.count <= vertex)
        TRY(PUSH(&set->task->arena, set->drift, 0));
    set->drift.at[vertex] = greater(set->drift.at[vertex], distance);
    return STATUS_OK;
}

Status edges_relabel(EdgeSet *set, Index edge, Label label, bool is_verbatim)
{
    set->notes.at[edge].is_verbatim &= is_verbatim;
    set->notes.at[edge].is_rounded = false;
    TRY(labels_reserve(&set->task->arena, &set->sums, 1));
    label_add(&set->sums, &set->notes.at[edge].label, label);
    return STATUS_OK;
}

static inline bool is_same_edge(const EdgeSet *set, Index edge, Edge ends, const Point *through)
{
    Edge other = set->edges.at[edge];
    if (other.start != ends.start || other.end != ends.end || set->notes.at[edge].is_retired)
        return false;
    return other.shape == &LINE ? !through
                                : through && point_equal(*through, ((const Arc *)other.shape)->through);
}

static inline Index younger_end(Edge edge)
{
    return edge.start > edge.end ? edge.start : edge.end;
}

/// An edge is listed at its younger end, or at the older if that list is full. So lists stay short, even
/// where thousands of edges meet. `owner` gets the end at which to list a new edge.
static inline Index find_edge(const EdgeSet *set, Edge ends, const Point *through, Index *owner)
{
    *owner = younger_end(ends);
    for (bool is_younger = true;; is_younger = false) {
        Index length = 0;
        for (Index i = set->vertex_notes.at[*owner].last_edge; i != NONE;
             i = set->notes.at[i].sibling, length++)
            if (is_same_edge(set, i, ends, through))
                return i;
        if (length < FULL_LIST || !is_younger)
            return NONE;
        *owner ^= ends.start ^ ends.end;
    }
}

/// There must be room for the edge.
static inline void append_edge(EdgeSet *set, Edge edge, Index owner, Label label, bool is_verbatim)
{
    Index index = set->edges.count, *last_edge = &set->vertex_notes.at[owner].last_edge;
    set->edges.at[index] = edge;
    set->notes.at[index] =
        (EdgeNote){.label = label, .sibling = *last_edge, .round = set->round, .is_verbatim = is_verbatim};
    *last_edge = index;
    set->edges.count = set->notes.count = index + 1;
}

static Status append_arc(EdgeSet *set, Edge edge, Index owner, Point through, Label label, bool is_verbatim)
{
    Curve curve = arc_through(set->task->scratch, set->vertices.at[edge.start], through,
                              set->vertices.at[edge.end], &(Arc){0});
    if (curve_is_line(curve))
        return edge.start == edge.end ? STATUS_OK
                                      : edges_add(set, edge.start, NULL, edge.end, label, is_verbatim);
    TRY(arc_keep(&set->task->arena, &curve));
    edge.shape = curve.shape;
    set->vertex_notes.at[edge.start].ends_arc = set->vertex_notes.at[edge.end].ends_arc = true;
    append_edge(set, edge, owner, label, is_verbatim);
    return STATUS_OK;
}

Status edges_add(EdgeSet *set, Index start, const Point *through, Index end, Label label, bool is_verbatim)
{
    if (set->history)
        TRY(history_note_piece(set, start, end));
    TRY(edges_reserve(set, 0, 1));
    Edge edge = edges_orient(set, start, end, &label);
    Index owner, same = find_edge(set, edge, through, &owner);
    if (same != NONE)
        return edges_relabel(set, same, label, is_verbatim);
    if (through)
        return append_arc(set, edge, owner, *through, label, is_verbatim);
    append_edge(set, edge, owner, label, is_verbatim);
    return STATUS_OK;
}

/// A boundary that is drawn a second time has its vertices in a row, which saves looking them up.
static inline Index vertex_after(EdgeSet *set, Index previous, Point point)
{
    if (previous + 1 < set->vertices.count) {
        if (previous && point_equal(set->vertices.at[previous - 1], point))
            return previous - 1;
        if (point_equal(set->vertices.at[previous + 1], point))
            return previous + 1;
    }
    return vertex_at(set, point);
}

/// There must be room for the vertices, the edges and the sums of labels. The copy of the set stays in
/// registers.
static void add_run(EdgeSet *whole, const Point *points, Index first, Index last, Index *vertex)
{
    EdgeSet set = *whole;
    Index start = *vertex;
    Index fetched = set.table_bits <= CACHED_BITS ? 0 : last + 1;
    for (Index segment = first; segment < last; segment++) {
        if (segment + LOOKAHEAD < fetched)
            __builtin_prefetch(first_place_of(&set, points[segment + LOOKAHEAD]));
        Index known = set.vertices.count, end = vertex_after(&set, start, points[segment + 1]), owner = end;
        if (end == start)
            continue;
        Label label = label_of(segment);
        Edge edge = edges_orient(&set, start, end, &label);
        Index same = end == known ? NONE : find_edge(&set, edge, NULL, &owner);
        if (same == NONE)
            append_edge(&set, edge, owner, label, true);
        else
            label_add(&set.sums, &set.notes.at[same].label, label);
        start = end;
    }
    whole->vertices.count = whole->vertex_notes.count = set.vertices.count;
    whole->edges.count = whole->notes.count = set.edges.count;
    whole->sums.operands.count = set.sums.operands.count;
    whole->table_count = set.table_count;
    *vertex = start;
}

Status edges_add_verbatim(EdgeSet *set, const Point *points, Index first, Index count, Index *vertex)
{
    TRY(edges_reserve(set, count, count));
    TRY(reserve_table(set, count));
    TRY(labels_reserve(&set->task->arena, &set->sums, count));
    for (Index i = 1; i < LOOKAHEAD && i <= count && set->table_bits > CACHED_BITS; i++)
        __builtin_prefetch(first_place_of(set, points[first + i]));
    add_run(set, points, first, first + count, vertex);
    return STATUS_OK;
}

Status edges_list_all(EdgeSet *set)
{
    if (!set->has_unlisted)
        return STATUS_OK;
    set->has_unlisted = false;
    for (Index edge = set->first_unlisted_edge; edge < set->edges.count; edge++) {
        if (!set->notes.at[edge].is_proven)
            continue;
        Index *last_edge = &set->vertex_notes.at[younger_end(set->edges.at[edge])].last_edge;
        set->notes.at[edge].sibling = *last_edge;
        *last_edge = edge;
    }
    for (Index vertex = set->first_unlisted_vertex; vertex < set->vertices.count; vertex++)
        TRY(edges_list_vertex(set, &(Index){vertex}));
    return STATUS_OK;
}
