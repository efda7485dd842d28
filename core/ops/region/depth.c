#include "ops/region/depth.h"

Status map_list_doors(Arena *arena, const Map *map, Lists *doors)
{
    Pairs pairs = {0};
    TRY(RESERVE(arena, pairs, 2 * (size_t)map->edges.count));
    for (Index half = 0; half < 2 * map->edges.count; half++)
        pairs.at[pairs.count++] = pair_of(map->face[half_twin(half)], half);
    TRY(lists_from_pairs(arena, pairs, map_face_count(map), doors));
    arena_release(arena, pairs.at);
    return STATUS_OK;
}

/// Each edge counts as its weight, or as 1 if there are no weights.
static Status find_depths(Arena *arena, const Map *map, const Index *weights, Index **depths)
{
    Lists doors;
    Indices queue = {0};
    TRY(map_list_doors(arena, map, &doors));
    TRY(ALLOC_NONE(arena, *depths, doors.count));
    TRY(RESERVE(arena, queue, doors.count));
    TRY(PUSH(arena, queue, OUTER_FACE));
    (*depths)[OUTER_FACE] = 0;
    for (Index i = 0; i < queue.count; i++) {
        List ways = lists_get(doors, queue.at[i]);
        for (Index j = 0; j < ways.count; j++) {
            Index face = map->face[ways.at[j]];
            Index depth = (*depths)[queue.at[i]] + (weights ? weights[half_edge(ways.at[j])] : 1);
            if (depth < (*depths)[face]) {
                (*depths)[face] = depth;
                TRY(PUSH(arena, queue, face));
            }
        }
    }
    arena_release(arena, queue.at);
    arena_release(arena, doors.items);
    return STATUS_OK;
}

Status map_depths(Arena *arena, const Map *map, Index **depths)
{
    return find_depths(arena, map, NULL, depths);
}

// Counting merged curves -----------------------------------------------------------------------

/// An edge of fewer resolutions than this cannot show that its curves are copies. If they are, it does no
/// harm to count them all, since the longer edges beside it count less.
enum { SHORT_EDGE = 1 << 16 };

static bool runs_along(const Map *map, Index curve, Index half)
{
    List terms = lists_get(map->labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++)
        if (term_segment(terms.at[i]) == curve)
            return true;
    return false;
}

/// Whether one curve leaves a vertex without another.
static bool goes_on_alone(const Map *map, Index vertex, Index curve, Index other)
{
    List spokes = lists_get(map->spokes, vertex);
    for (Index i = 0; i < spokes.count; i++)
        if (runs_along(map, curve, spokes.at[i]) && !runs_along(map, other, spokes.at[i]))
            return true;
    return false;
}

/// Lists the pairs of curves that share an edge and then go separate ways. Copies part only where one ends.
static Status find_partings(Arena *arena, const Map *map, Pairs *partings)
{
    for (Index half = 0; half < 2 * map->edges.count; half++) {
        List terms = lists_get(map->labels, half_edge(half));
        Index vertex = map_origin(map, half);
        for (Index i = 0; i < terms.count; i++)
            for (Index k = 0; k < i && lists_get(map->spokes, vertex).count > 2; k++) {
                Index a = term_segment(terms.at[i]), b = term_segment(terms.at[k]);
                if (goes_on_alone(map, vertex, a, b) && goes_on_alone(map, vertex, b, a))
                    TRY(PUSH(arena, *partings, pair_of(a, b)));
            }
    }
    return pairs_sort_unique(arena, partings);
}

/// The number of a label's curves that part somewhere from all before them. Its terms are in rising order.
static Index count_parting_curves(List terms, Pairs partings)
{
    Index count = 0;
    for (Index i = 0; i < terms.count; i++) {
        bool is_new = true;
        for (Index k = 0; k < i && is_new; k++) {
            Pair pair = pair_of(term_segment(terms.at[i]), term_segment(terms.at[k]));
            Index place = pairs_lower_bound(partings, pair);
            is_new = place < partings.count && partings.at[place] == pair;
        }
        count += is_new;
    }
    return count;
}

Status arrangement_depths(Arena *arena, const Arrangement *arrangement, Index **depths)
{
    const Map *map = &arrangement->map;
    Pairs partings = {0};
    Index *weights;
    TRY(find_partings(arena, map, &partings));
    TRY(ALLOC(arena, weights, map->edges.count));
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        List terms = lists_get(map->labels, edge);
        bool is_short = point_distance(curve.start, curve.end) < SHORT_EDGE * arrangement->resolution;
        weights[edge] = is_short ? terms.count : count_parting_curves(terms, partings);
    }
    for (Index i = 0; i < arrangement->near_misses.count; i++) {
        Index edge = pair_high(arrangement->near_misses.at[i]),
              measured = 1 + pair_low(arrangement->near_misses.at[i]);
        weights[edge] = measured > weights[edge] ? measured : weights[edge];
    }
    return find_depths(arena, map, weights, depths);
}
