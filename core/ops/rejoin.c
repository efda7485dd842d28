// Chains are found, fitted, and then certified. Each step reads only coordinates, so the two pieces that
// share a chain, and two batches that both see it, agree on it.
#include "ops/rejoin.h"

#include "curve/intersect.h"
#include "index/box_tree.h"
#include "ops/arc_merge.h"

#include <string.h>

typedef struct {
    Index first, count; ///< Its half-edges in `Joiner.halves`.
    ArcMerge merge;
    bool clashes;
} Chain;

typedef struct {
    Task *task;
    const LabelledMap *labelled;
    const Map *map;
    const Index *group_of;
    double epsilon;
    Index *line_group; ///< For each edge, the group that has it as a line, or NONE.
    bool *is_kept;     ///< For each edge: whether any piece has it.
    bool *is_point;    ///< For each vertex: whether any piece has it as a point.
    Index *onward;     ///< For each half-edge, the one that it may be joined to at its target, or NONE.
    Index *chain_of;   ///< For each edge.
    Indices halves;
    ARRAY(Chain) chains;
} Joiner;

/// In `line_group`: an edge that is a line of more than one group.
#define SEVERAL (NONE - 1)

bool labelled_map_is_node(const LabelledMap *labelled, Index vertex)
{
    List spokes = lists_get(labelled->map.spokes, vertex);
    if (spokes.count != 2 || labelled->has_only_areas)
        return spokes.count > 2;
    const Point *points = labelled->input->points.at, place = labelled->map.vertices.at[vertex];
    List terms = lists_get(labelled->map.labels, half_edge(spokes.at[0]));
    for (Index i = 0; i < terms.count; i++) {
        Path path = *labelled_map_term_path(labelled, terms.at[i]);
        if (point_equal(points[path.first], place) != point_equal(points[path_last(path)], place))
            return true;
    }
    return labelled_map_marks(labelled, vertex).count > 0;
}

static Status find_kept_cells(Joiner *joiner, Selection selection)
{
    Arena *arena = &joiner->task->arena;
    const Map *map = joiner->map;
    Pairs claims = {0};
    Lists pieces_of;
    TRY(ALLOC(arena, joiner->is_kept, map->edges.count));
    TRY(ALLOC_NONE(arena, joiner->line_group, map->edges.count));
    TRY(ALLOC_ZERO(arena, joiner->is_point, map->vertices.count));
    for (Index piece = 0; piece < selection.count; piece++) {
        const List *cells = selection.at[piece].cells;
        for (Index i = 0; i < cells[0].count; i++)
            joiner->is_point[cells[0].at[i]] = true;
        for (Index i = 0; i < cells[1].count; i++) {
            Index *group = &joiner->line_group[cells[1].at[i]];
            *group = *group == NONE ? pair_low(selection.at[piece].key) : SEVERAL;
        }
        for (Index i = 0; i < cells[2].count; i++)
            TRY(PUSH(arena, claims, pair_of(cells[2].at[i], piece)));
    }
    TRY(lists_from_pairs(arena, claims, map_face_count(map), &pieces_of));
    for (Index edge = 0; edge < map->edges.count; edge++) {
        List left = lists_get(pieces_of, map->face[2 * edge]),
             right = lists_get(pieces_of, map->face[2 * edge + 1]);
        joiner->is_kept[edge] = joiner->line_group[edge] != NONE || left.count != right.count ||
                                memcmp(left.at, right.at, left.count * sizeof(Index)) != 0;
    }
    return STATUS_OK;
}

/// Whether each segment along one edge is along the other too.
static bool segments_go_on(const Map *map, Index edge, Index other)
{
    List terms = lists_get(map->labels, edge), others = lists_get(map->labels, other);
    for (Index i = 0; i < terms.count; i++) {
        bool goes_on = false;
        for (Index j = 0; j < others.count; j++)
            goes_on |= term_segment(others.at[j]) == term_segment(terms.at[i]);
        if (!goes_on)
            return false;
    }
    return true;
}

/// Whether all that comes in along one half-edge goes out along the next. Z and M may bend at a vertex of
/// the input, so with those, only the pieces of one segment do.
static bool all_goes_on(const Joiner *joiner, Index in, Index out)
{
    Index a = half_edge(in), b = half_edge(out), group = joiner->line_group[a];
    if (group != joiner->line_group[b] || group == SEVERAL)
        return false;
    if (geometry_has_ordinates(joiner->labelled->input) &&
        !(segments_go_on(joiner->map, a, b) && segments_go_on(joiner->map, b, a)))
        return false;
    Lineage lineage = {.parents = {group, NONE}, .group_of = joiner->group_of};
    return group == NONE || (line_builder_direction(joiner->labelled, &lineage, a) == in) ==
                                (line_builder_direction(joiner->labelled, &lineage, b) == out);
}

static void link_at(Joiner *joiner, Index vertex)
{
    List spokes = lists_get(joiner->map->spokes, vertex);
    Index kept[3], count = 0;
    for (Index i = 0; i < spokes.count && count < 3; i++)
        if (joiner->is_kept[half_edge(spokes.at[i])])
            kept[count++] = spokes.at[i];
    if (count != 2 || joiner->is_point[vertex] || !all_goes_on(joiner, half_twin(kept[0]), kept[1]))
        return;
    const Index halves[] = {half_twin(kept[0]), kept[1]};
    if (arc_merge_chain(joiner->task->scratch, joiner->map, (List){halves, 2}, joiner->epsilon,
                        &(ArcMerge){0})) {
        joiner->onward[halves[0]] = halves[1];
        joiner->onward[half_twin(halves[1])] = half_twin(halves[0]);
    }
}

/// Makes a chain of some linked half-edges, or else of each half of them.
static Status add_chains(Joiner *joiner, Index first, Index count)
{
    Chain chain = {.first = first, .count = count};
    if (count < 2)
        return STATUS_OK;
    if (arc_merge_chain(joiner->task->scratch, joiner->map, (List){joiner->halves.at + first, count},
                        joiner->epsilon, &chain.merge)) {
        for (Index i = first; i < first + count; i++)
            joiner->chain_of[half_edge(joiner->halves.at[i])] = joiner->chains.count;
        return PUSH(&joiner->task->arena, joiner->chains, chain);
    }
    TRY(add_chains(joiner, first, count / 2));
    return add_chains(joiner, first + count / 2, count - count / 2);
}

static bool half_precedes(const Map *map, Index a, Index b)
{
    Index u = map_origin(map, a), v = map_origin(map, b);
    return u == v ? map->rank[a] < map->rank[b] : point_precedes(map->vertices.at[u], map->vertices.at[v]);
}

/// The least end of the run of links that a half-edge is in, or the least place of a loop.
static Index start_of_run(const Joiner *joiner, Index half)
{
    Index least = half, forth = half, back = half_twin(half);
    while (joiner->onward[forth] != NONE) {
        least = half_precedes(joiner->map, half_twin(forth), least) ? half_twin(forth) : least;
        if ((forth = joiner->onward[forth]) == half)
            return least;
        least = half_precedes(joiner->map, forth, least) ? forth : least;
    }
    while (joiner->onward[back] != NONE)
        back = joiner->onward[back];
    return half_twin(half_precedes(joiner->map, half_twin(forth), half_twin(back)) ? forth : back);
}

static Status find_chains(Joiner *joiner)
{
    Arena *arena = &joiner->task->arena;
    Index half_count = 2 * joiner->map->edges.count;
    TRY(ALLOC_NONE(arena, joiner->onward, half_count));
    TRY(ALLOC_NONE(arena, joiner->chain_of, joiner->map->edges.count));
    for (Index vertex = 0; vertex < joiner->map->vertices.count; vertex++) {
        TRY(task_tick(joiner->task, vertex));
        if (labelled_map_is_node(joiner->labelled, vertex))
            link_at(joiner, vertex);
    }
    for (Index linked = 0; linked < half_count; linked++) {
        if (joiner->onward[linked] == NONE)
            continue;
        Index first = joiner->halves.count, start = start_of_run(joiner, linked), half = start;
        do {
            Index next = joiner->onward[half];
            TRY(PUSH(arena, joiner->halves, half));
            joiner->onward[half] = joiner->onward[half_twin(half)] = NONE;
            half = next;
        } while (half != NONE && half != start);
        TRY(add_chains(joiner, first, joiner->halves.count - first));
    }
    return STATUS_OK;
}

static bool is_in_the_way(const Joiner *joiner, Curve joined, Point point)
{
    return !point_equal(point, joined.start) && !point_equal(point, joined.end) &&
           arc_passes_near(joined, point, 2 * joiner->epsilon);
}

/// The items of the index are the edges, then the chains, and then the vertices.
static Curve item_curve(const Joiner *joiner, Index item)
{
    if (item < joiner->map->edges.count)
        return map_curve(joiner->map, item);
    if ((item -= joiner->map->edges.count) < joiner->chains.count)
        return arc_merge_curve(&joiner->chains.at[item].merge);
    Point point = joiner->map->vertices.at[item - joiner->chains.count];
    return line_between(point, point);
}

/// Whatever lies between a chain and its curve has a point next to that curve, or crosses it.
static Status find_clashes(void *user, const Pair *pairs, int count)
{
    Joiner *joiner = user;
    Index edges = joiner->map->edges.count;
    for (int i = 0; i < count; i++) {
        Index chain = pair_high(pairs[i]), item = pair_low(pairs[i]);
        if (item < edges ? joiner->chain_of[item] == chain : item - edges == chain)
            continue;
        Curve joined = arc_merge_curve(&joiner->chains.at[chain].merge), other = item_curve(joiner, item);
        joiner->chains.at[chain].clashes |=
            is_in_the_way(joiner, joined, other.start) || is_in_the_way(joiner, joined, other.end) ||
            (item < edges + joiner->chains.count &&
             (is_in_the_way(joiner, joined, point_add(other.start, arc_middle(other))) ||
              curves_intersect(joiner->task->scratch, joined, other, joiner->epsilon).count));
    }
    return STATUS_OK;
}

static Status certify_chains(Joiner *joiner)
{
    Arena *arena = &joiner->task->arena;
    const Map *map = joiner->map;
    Frame frame = frame_around(map->vertices.at, map->vertices.count, joiner->epsilon / ROUNDOFF);
    BoxTree chains = {.frame = frame}, all = {.frame = frame};
    Index edges = map->edges.count, curves = edges + joiner->chains.count;
    for (Index item = 0; item < curves + map->vertices.count; item++) {
        if (item < edges ? !joiner->is_kept[item] : item >= curves && !joiner->is_point[item - curves])
            continue;
        Curve curve = item_curve(joiner, item);
        Box box = box_pad(curve_ops(curve)->box(curve), joiner->epsilon);
        TRY(box_tree_add(arena, &all, box, item));
        if (item >= edges && item < curves)
            TRY(box_tree_add(arena, &chains, box, item - edges));
    }
    TRY(box_tree_finish(arena, &all));
    TRY(box_tree_finish(arena, &chains));
    return box_tree_join(joiner->task, &chains, &all, find_clashes, joiner);
}

static Status record_joins(const Joiner *joiner, Joins *joins, double *error_bound)
{
    const Map *map = joiner->map;
    bool *is_skipped;
    const Shape **shapes;
    TRY(ALLOC_ZERO(&joiner->task->arena, is_skipped, map->vertices.count));
    TRY(ALLOC(&joiner->task->arena, shapes, map->edges.count));
    for (Index edge = 0; edge < map->edges.count; edge++)
        shapes[edge] = map->edges.at[edge].shape;
    for (const Chain *chain = joiner->chains.at; chain < joiner->chains.at + joiner->chains.count; chain++) {
        for (Index i = 0; i < chain->count && !chain->clashes; i++) {
            Index half = joiner->halves.at[chain->first + i];
            shapes[half_edge(half)] = arc_merge_curve(&chain->merge).shape;
            is_skipped[map_origin(map, half)] = i > 0;
            *error_bound = greater(*error_bound, chain->merge.error_bound);
        }
    }
    *joins = (Joins){is_skipped, shapes};
    return STATUS_OK;
}

Status rejoin_edges(Task *task, const LabelledMap *labelled, Selection selection, const Index *group_of,
                    double epsilon, Joins *joins, double *error_bound)
{
    Joiner joiner = {
        .task = task, .labelled = labelled, .map = &labelled->map, .group_of = group_of, .epsilon = epsilon};
    *joins = (Joins){0};
    *error_bound = 0;
    TRY(find_kept_cells(&joiner, selection));
    TRY(find_chains(&joiner));
    if (!joiner.chains.count)
        return STATUS_OK;
    TRY(certify_chains(&joiner));
    return record_joins(&joiner, joins, error_bound);
}
