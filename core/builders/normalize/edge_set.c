// Storing each vertex and each edge once.
#include "builders/normalize/edge_set.h"

#include "builders/normalize/history.h"

static inline Index *place_of(const EdgeSet *set, Point point)
{
    size_t mask = ((size_t)1 << set->table_bits) - 1, place = edges_hash(set, point);
    while (set->table[place] != NONE && !point_equal(set->vertices.at[set->table[place]], point))
        place = (place + 1) & mask;
    return set->table + place;
}

/// Makes room for `count` vertices, with the table at most half full.
static Status reserve_vertices(EdgeSet *set, size_t count)
{
    Arena *arena = &set->task->arena;
    TRY(RESERVE(arena, set->vertices, count - set->vertices.count));
    TRY(RESERVE(arena, set->vertex_notes, set->vertices.capacity - set->vertices.count));
    if (set->table && 2 * (size_t)set->vertices.capacity <= (size_t)1 << set->table_bits)
        return STATUS_OK;
    while (2 * (size_t)set->vertices.capacity > (size_t)1 << set->table_bits)
        set->table_bits++;
    arena_release(arena, set->table);
    TRY(ALLOC_NONE(arena, set->table, (size_t)1 << set->table_bits));
    for (Index vertex = 0; vertex < set->vertices.count; vertex++)
        *place_of(set, set->vertices.at[vertex]) = vertex;
    return STATUS_OK;
}

Status edges_init(EdgeSet *set, size_t expected)
{
    // Dividing by 1000 gives the double that a user means by 0.123. Multiplying by 0.001 may not.
    double whole = set->grid > 0 ? round(1 / set->grid) : 0;
    set->cells_per_unit = whole > 0 && 1 / whole == set->grid ? whole : 0;
    size_t room = expected + expected / 8 + 32;
    TRY(RESERVE(&set->task->arena, set->edges, room + 32));
    TRY(RESERVE(&set->task->arena, set->notes, room + 32));
    return reserve_vertices(set, room);
}

static double snap(const EdgeSet *set, double value)
{
    return 0.0 + (set->cells_per_unit > 0 ? round(value * set->cells_per_unit) / set->cells_per_unit
                                          : round(value / set->grid) * set->grid);
}

Point edges_snap(const EdgeSet *set, Point point)
{
    return set->grid > 0 ? (Point){snap(set, point.x), snap(set, point.y)} : point;
}

Status edges_vertex_at(EdgeSet *set, Point point, Index *vertex)
{
    if (set->vertices.count == set->vertices.capacity)
        TRY(reserve_vertices(set, (size_t)set->vertices.count + 1));
    Index *place = place_of(set, point);
    if (*place == NONE) {
        *place = set->vertices.count;
        set->vertices.at[set->vertices.count++] = point;
        set->vertex_notes.at[set->vertex_notes.count++] = (VertexNote){NONE, set->round, 0};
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
    return label_add(&set->task->arena, &set->sums, &set->notes.at[edge].label, label);
}

static inline Index find_edge(const EdgeSet *set, Index start, const Point *through, Index end)
{
    for (Index i = set->vertex_notes.at[start].last_edge; i != NONE; i = set->notes.at[i].sibling) {
        Edge edge = set->edges.at[i];
        if (edge.end != end || set->notes.at[i].is_retired || !through != (edge.shape == &LINE))
            continue;
        if (!through || point_equal(*through, ((const Arc *)edge.shape)->through))
            return i;
    }
    return NONE;
}

static inline Status append_edge(EdgeSet *set, Edge edge, Label label, bool is_verbatim)
{
    Index *last_edge = &set->vertex_notes.at[edge.start].last_edge;
    TRY(PUSH(&set->task->arena, set->notes, (EdgeNote){label, *last_edge, set->round, false, is_verbatim}));
    *last_edge = set->edges.count;
    return PUSH(&set->task->arena, set->edges, edge);
}

/// It stays out of line, so that a straight edge does not pay for its frame.
__attribute__((noinline)) static Status append_arc(EdgeSet *set, Edge edge, Point through, Label label,
                                                   bool is_verbatim)
{
    Curve curve = arc_through(set->task->scratch, set->vertices.at[edge.start], through,
                              set->vertices.at[edge.end], &(Arc){0});
    if (curve_is_line(curve))
        return edge.start == edge.end ? STATUS_OK
                                      : edges_add(set, edge.start, NULL, edge.end, label, is_verbatim);
    TRY(arc_keep(&set->task->arena, &curve));
    edge.shape = curve.shape;
    return append_edge(set, edge, label, is_verbatim);
}

Status edges_add(EdgeSet *set, Index start, const Point *through, Index end, Label label, bool is_verbatim)
{
    if (set->history)
        TRY(history_note_piece(set, start, end));
    bool reverse = point_precedes(set->vertices.at[end], set->vertices.at[start]);
    Edge edge = {reverse ? end : start, reverse ? start : end, &LINE};
    label = reverse ? label_reversed(label) : label;
    Index same = find_edge(set, edge.start, through, edge.end);
    if (same != NONE)
        return edges_relabel(set, same, label, is_verbatim);
    return through ? append_arc(set, edge, *through, label, is_verbatim)
                   : append_edge(set, edge, label, is_verbatim);
}

/// Drops the vertices that no live edge ends at, and leaves each other's new index in its `last_edge`.
static void renumber_vertices(EdgeSet *set)
{
    VertexNote *notes = set->vertex_notes.at;
    for (Index vertex = 0; vertex < set->vertices.count; vertex++)
        notes[vertex].last_edge = NONE;
    for (Index i = 0; i < set->edges.count; i++)
        if (!set->notes.at[i].is_retired)
            notes[set->edges.at[i].start].last_edge = notes[set->edges.at[i].end].last_edge = 0;
    Index kept = 0;
    for (Index vertex = 0; vertex < set->vertices.count; vertex++) {
        if (notes[vertex].last_edge == NONE)
            continue;
        notes[vertex].last_edge = kept;
        set->vertices.at[kept++] = set->vertices.at[vertex];
    }
    set->vertices.count = kept;
}

Status edges_into_map(EdgeSet *set, Map *map)
{
    Arena *arena = &set->task->arena;
    arena_release(arena, set->table);
    renumber_vertices(set);
    Indices terms = {0};
    Index kept = 0;
    TRY(RESERVE(arena, terms, (size_t)set->edges.count + set->sums.operands.count));
    TRY(ALLOC(arena, map->labels.first, (size_t)set->edges.count + 1));
    map->labels.first[0] = 0;
    for (Index i = 0; i < set->edges.count; i++) {
        if (set->notes.at[i].is_retired)
            continue;
        Edge edge = set->edges.at[i];
        edge.start = set->vertex_notes.at[edge.start].last_edge;
        edge.end = set->vertex_notes.at[edge.end].last_edge;
        TRY(label_spell(arena, &set->sums, set->notes.at[i].label, &terms));
        if (edge_is_point(edge)) {
            while (terms.count > map->labels.first[kept])
                TRY(PUSH(arena, map->marks, pair_of(edge.start, term_segment(terms.at[--terms.count]))));
        } else {
            set->edges.at[kept++] = edge;
            map->labels.first[kept] = terms.count;
        }
    }
    map->labels.count = map->edges.count = kept;
    map->labels.items = terms.at;
    map->edges.at = set->edges.at;
    map->edges.capacity = set->edges.capacity;
    map->vertices.at = set->vertices.at;
    map->vertices.count = set->vertices.count;
    map->vertices.capacity = set->vertices.capacity;
    arena_release(arena, set->notes.at);
    arena_release(arena, set->vertex_notes.at);
    return pairs_sort(arena, map->marks);
}
