// A chain of edges along one segment becomes that segment again if it is all of it, and else one piece.
#include "ops/split/healer.h"

#include "ops/arc_merge.h"

Status healer_init(Healer *healer)
{
    Arena *arena = &healer->task->arena;
    const Map *map = &healer->labelled->map;
    TRY(ALLOC_ZERO(arena, healer->is_drawn, map->edges.count));
    TRY(ALLOC_ZERO(arena, healer->is_skipped, map->vertices.count));
    return ALLOC(arena, healer->shapes, map->edges.count); // NOLINT(bugprone-sizeof-expression): pointers
}

/// The feature's own segment along an edge, or else the first blade's. NONE if it has several.
static Index segment_along(const Healer *healer, Index edge)
{
    List terms = lists_get(healer->labelled->map.labels, edge);
    Index own = NONE, blade = NONE;
    for (Index i = 0; i < terms.count; i++) {
        Index segment = term_segment(terms.at[i]);
        Index feature = segment_path(healer->labelled->input, segment)->feature;
        if (feature == healer->feature && own != NONE)
            return NONE;
        if (feature == healer->feature)
            own = segment;
        else if (feature >= healer->first_method && segment < blade)
            blade = segment;
    }
    return own != NONE ? own : blade;
}

/// The half-edge along which the same segment goes on, if nothing else is drawn there. Otherwise NONE.
static Index find_onward(const Healer *healer, Index half)
{
    const Map *map = &healer->labelled->map;
    List spokes = lists_get(map->spokes, map_target(map, half));
    Index onward = NONE;
    for (Index i = 0; i < spokes.count; i++) {
        if (spokes.at[i] == half_twin(half) || !healer->is_drawn[half_edge(spokes.at[i])])
            continue;
        if (onward != NONE)
            return NONE;
        onward = spokes.at[i];
    }
    Index segment = segment_along(healer, half_edge(half));
    bool goes_on = onward != NONE && segment != NONE && segment == segment_along(healer, half_edge(onward));
    bool closes_circle = goes_on && point_equal(healer->labelled->input->points.at[segment],
                                                map->vertices.at[map_target(map, half)]);
    return goes_on && !closes_circle ? onward : NONE;
}

/// `find_onward`, except at a node.
static Index pass_over(Healer *healer, Index half)
{
    const Map *map = &healer->labelled->map;
    Index onward = find_onward(healer, half);
    if (onward == NONE || !point_set_holds(healer->nodes, map->vertices.at[map_target(map, half)]))
        return onward;
    healer->gains_node = true;
    return NONE;
}

/// Says whether the chain is one curve.
static bool find_curve(Healer *healer, ArcMerge *merge, Curve *curve)
{
    Scratch *scratch = healer->task->scratch;
    const Map *map = &healer->labelled->map;
    Point from = map->vertices.at[map_origin(map, healer->chain.at[0])],
          to = map->vertices.at[map_target(map, LAST(healer->chain))];
    *curve = segment_curve(scratch, healer->labelled->input,
                           segment_along(healer, half_edge(healer->chain.at[0])), &merge->arc);
    if ((point_equal(from, curve->start) && point_equal(to, curve->end)) ||
        (point_equal(from, curve->end) && point_equal(to, curve->start)))
        return true;
    if (!arc_merge_chain(scratch, map, list_of(healer->chain), healer->epsilon, merge))
        return false;
    *curve = arc_merge_curve(merge);
    healer->error_bound = greater(healer->error_bound, merge->error_bound);
    return true;
}

static Status heal_from(Healer *healer, Index half)
{
    Arena *arena = &healer->task->arena;
    Indices *chain = &healer->chain;
    ArcMerge merge;
    Curve curve;
    for (chain->count = 0; half != NONE; half = pass_over(healer, half))
        TRY(PUSH(arena, *chain, half));
    // The other end of the chain has its turn too.
    if (chain->count < 2 || chain->at[0] > half_twin(LAST(*chain)) || !find_curve(healer, &merge, &curve))
        return STATUS_OK;
    if (!curve_is_line(curve))
        TRY(arc_keep(arena, &curve));
    for (Index i = 0; i < chain->count; i++) {
        healer->shapes[half_edge(chain->at[i])] = curve.shape;
        healer->is_skipped[map_origin(&healer->labelled->map, chain->at[i])] = i > 0;
    }
    healer->joins = (Joins){healer->is_skipped, healer->shapes};
    return STATUS_OK;
}

static void forget_edges(Healer *healer)
{
    for (Index i = 0; i < healer->edges.count; i++) {
        Edge edge = healer->labelled->map.edges.at[healer->edges.at[i]];
        healer->is_drawn[healer->edges.at[i]] = false;
        healer->is_skipped[edge.start] = healer->is_skipped[edge.end] = false;
    }
    healer->edges.count = 0;
    healer->joins = (Joins){0};
    healer->gains_node = false;
}

Status healer_heal(Healer *healer, Index feature, List edges)
{
    forget_edges(healer);
    healer->feature = feature;
    for (Index i = 0; i < edges.count; i++) {
        TRY(PUSH(&healer->task->arena, healer->edges, edges.at[i]));
        healer->is_drawn[edges.at[i]] = true;
        healer->shapes[edges.at[i]] = healer->labelled->map.edges.at[edges.at[i]].shape;
    }
    for (Index i = 0; i < 2 * edges.count; i++) {
        Index half = 2 * edges.at[i / 2] + i % 2;
        if (pass_over(healer, half_twin(half)) == NONE)
            TRY(heal_from(healer, half));
    }
    return STATUS_OK;
}
