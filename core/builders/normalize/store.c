// Packing the live edges and their vertices, in place.
#include "builders/normalize/store.h"

/// Marks the vertices that live edges end at. Input points become marks of the map.
static Status pack_edges(EdgeSet *set, Map *map, bool *is_used)
{
    Arena *arena = &set->task->arena;
    Indices terms = {0};
    Index kept = 0, count = set->edges.count, *first;
    Edge *edges = set->edges.at;
    const EdgeNote *notes = set->notes.at;
    TRY(RESERVE(arena, terms, (size_t)count + 2 * set->sums.operands.count));
    TRY(ALLOC(arena, first, (size_t)count + 1));
    first[0] = 0;
    for (Index i = 0; i < count; i++) {
        if (notes[i].is_retired)
            continue;
        Edge edge = edges[i];
        is_used[edge.start] = is_used[edge.end] = true;
        TRY(label_spell(arena, &set->sums, notes[i].label, &terms));
        if (edge_is_point(edge)) {
            while (terms.count > first[kept])
                TRY(PUSH(arena, map->marks, pair_of(edge.start, term_segment(terms.at[--terms.count]))));
        } else {
            edges[kept++] = edge;
            first[kept] = terms.count;
        }
    }
    map->labels = (Lists){kept, first, terms.at};
    map->edges.at = edges;
    map->edges.count = kept;
    map->edges.capacity = set->edges.capacity;
    return STATUS_OK;
}

static Status drop_unused_vertices(Arena *arena, Map *map, const bool *is_used)
{
    Index *renamed, kept = 0;
    TRY(ALLOC(arena, renamed, map->vertices.count));
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        renamed[vertex] = kept;
        map->vertices.at[kept] = map->vertices.at[vertex];
        kept += is_used[vertex];
    }
    map->vertices.count = kept;
    for (Edge *edge = map->edges.at; edge < map->edges.at + map->edges.count; edge++)
        *edge = edge_between(renamed[edge->start], renamed[edge->end], edge->shape);
    for (Index i = 0; i < map->marks.count; i++)
        map->marks.at[i] = pair_of(renamed[pair_high(map->marks.at[i])], pair_low(map->marks.at[i]));
    arena_release(arena, renamed);
    return STATUS_OK;
}

Status edges_into_map(EdgeSet *set, Map *map)
{
    Arena *arena = &set->task->arena;
    bool *is_used;
    RELEASE(arena, set->table, set->vertex_notes.at);
    TRY(ALLOC_ZERO(arena, is_used, set->vertices.count));
    TRY(pack_edges(set, map, is_used));
    RELEASE(arena, set->notes.at, set->sums.operands.at);
    map->vertices.at = set->vertices.at;
    map->vertices.count = set->vertices.count;
    map->vertices.capacity = set->vertices.capacity;
    if (memchr(is_used, false, set->vertices.count))
        TRY(drop_unused_vertices(arena, map, is_used));
    arena_release(arena, is_used);
    return pairs_sort(arena, map->marks);
}
