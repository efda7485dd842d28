// Merging, cracking and cutting.
//
// Merges outrank cracks, and cracks outrank cuts at crossings. An edge that one step changes sits the
// later steps out, while the edges around it go on. So what happens in one place does not depend on
// what happens far away, which lets a large layer be worked in batches.
#include "builders/normalize/rewrite.h"

#include "builders/normalize/cusp.h"
#include "builders/normalize/history.h"
#include "builders/normalize/pieces.h"
#include "curve/intersect.h"

/// What a round does to an edge. A later fate overrules an earlier one.
typedef enum { UNCHANGED, CUT, STRAIGHTENED, CRACKED, MOVED, MERGED } Fate;

typedef struct {
    EdgeSet *set;
    Arena *arena;
    Index *heirs;         ///< For each vertex, the one that it merges into, or NONE. NULL if none merges.
    unsigned char *fates; ///< For each edge.
    Pairs changed;        ///< The edges that are to be replaced, as low indices.
    Pairs cuts;           ///< Each edge with each vertex that it is to pass through.
} Round;

static Status seal_fate(Round *round, Index edge, Fate fate)
{
    if (round->fates[edge] == UNCHANGED)
        TRY(PUSH(round->arena, round->changed, edge));
    if (fate > round->fates[edge])
        round->fates[edge] = (unsigned char)fate;
    return STATUS_OK;
}

/// Input goes by its seniority, if it has any, and its order. The rest goes by coordinates, since its order
/// is that of the search.
static bool vertex_is_older(const EdgeSet *set, Index a, Index b)
{
    int first = set->vertex_notes.at[a].round, second = set->vertex_notes.at[b].round;
    if (first != second)
        return first < second;
    if (first)
        return point_precedes(set->vertices.at[a], set->vertices.at[b]);
    const Index *seniority = set->seniority.at;
    return seniority && seniority[a] != seniority[b] ? seniority[a] < seniority[b] : a < b;
}

static bool edge_is_older(const EdgeSet *set, Index a, Index b)
{
    int first = set->notes.at[a].round, second = set->notes.at[b].round;
    if (first != second)
        return first < second;
    const Arc *p = curve_arc(edges_curve(set, a)), *q = curve_arc(edges_curve(set, b));
    return !first ? a < b : p && q ? point_precedes(p->through, q->through) : q != NULL;
}

typedef struct {
    const EdgeSet *set;
    Pairs pairs;
    bool (*is_older)(const EdgeSet *set, Index a, Index b);
} Rivals;

static bool rivalry_precedes(void *user, Index a, Index b)
{
    const Rivals *rivals = user;
    Pair p = rivals->pairs.at[a], q = rivals->pairs.at[b];
    return pair_high(p) != pair_high(q) ? rivals->is_older(rivals->set, pair_high(p), pair_high(q))
                                        : rivals->is_older(rivals->set, pair_low(p), pair_low(q));
}

/// Turns each pair into (younger, older), and lists the distinct ones by the age of the younger. So by
/// the time that a pair comes up, it is known whether its older member stays.
static Status order_rivals(Arena *arena, Rivals *rivals, Index **order)
{
    for (Index i = 0; i < rivals->pairs.count; i++) {
        Index a = pair_high(rivals->pairs.at[i]), b = pair_low(rivals->pairs.at[i]);
        rivals->pairs.at[i] = rivals->is_older(rivals->set, a, b) ? pair_of(b, a) : pair_of(a, b);
    }
    TRY(pairs_sort_unique(arena, &rivals->pairs));
    TRY(indices_count_up(arena, rivals->pairs.count, order));
    return indices_sort(arena, *order, rivals->pairs.count, rivalry_precedes, rivals);
}

static Index heir_of(const Round *round, Index vertex)
{
    return round->heirs && round->heirs[vertex] != NONE ? round->heirs[vertex] : vertex;
}

/// A vertex moves to the nearest older one that stays. So a chain of close vertices does not collapse.
static Status merge_close_vertices(Round *round, Pairs close)
{
    EdgeSet *set = round->set;
    if (!close.count)
        return STATUS_OK;
    Rivals rivals = {set, close, vertex_is_older};
    Index *order;
    TRY(order_rivals(round->arena, &rivals, &order));
    TRY(history_note_close_vertices(set, rivals.pairs, order));
    TRY(ALLOC_NONE(round->arena, round->heirs, set->vertices.count));
    const Point *points = set->vertices.at;
    for (Index i = 0; i < rivals.pairs.count; i++) {
        Index younger = pair_high(close.at[order[i]]), older = pair_low(close.at[order[i]]);
        Index heir = round->heirs[younger];
        double distance = point_distance(points[younger], points[older]);
        if (round->heirs[older] == NONE &&
            (heir == NONE || distance < point_distance(points[younger], points[heir])))
            round->heirs[younger] = older;
    }
    for (Index i = 0; i < rivals.pairs.count; i++) {
        Index vertex = pair_high(close.at[i]), heir = round->heirs[vertex];
        if (heir != NONE)
            TRY(edges_note_drift(set, heir,
                                 edges_drift(set, vertex) + point_distance(points[vertex], points[heir])));
    }
    for (Index edge = 0; edge < set->edges.count; edge++) {
        Edge ends = set->edges.at[edge];
        if (!set->notes.at[edge].is_retired && (round->heirs[ends.start] & round->heirs[ends.end]) != NONE)
            TRY(seal_fate(round, edge, MOVED));
    }
    return STATUS_OK;
}

static Status merge_close_edges(Round *round, Pairs close)
{
    Rivals rivals = {round->set, close, edge_is_older};
    Index *order;
    TRY(order_rivals(round->arena, &rivals, &order));
    for (Index i = 0; i < rivals.pairs.count; i++) {
        Index younger = pair_high(close.at[order[i]]), older = pair_low(close.at[order[i]]);
        if (round->fates[younger] == MERGED || round->fates[older] == MERGED)
            continue;
        TRY(edges_relabel(round->set, older, round->set->notes.at[younger].label, false));
        TRY(seal_fate(round, younger, MERGED));
    }
    return STATUS_OK;
}

static Status cut(Round *round, Index edge, Index vertex, Fate fate)
{
    Edge ends = round->set->edges.at[edge];
    if (vertex != ends.start && vertex != ends.end)
        TRY(PUSH(round->arena, round->cuts, pair_of(edge, vertex)));
    return seal_fate(round, edge, fate);
}

static Status crack_at_close_vertices(Round *round, Pairs cracks)
{
    for (Index i = 0; i < cracks.count; i++) {
        Index edge = pair_high(cracks.at[i]), vertex = pair_low(cracks.at[i]);
        if (round->fates[edge] > CRACKED || (vertex != NONE && heir_of(round, vertex) != vertex))
            continue;
        if (vertex == NONE)
            TRY(pieces_vertex_on(round->set, edges_curve(round->set, edge), 0.5, &vertex));
        TRY(cut(round, edge, vertex, CRACKED));
    }
    return STATUS_OK;
}

/// Cuts a stub off an edge, or straightens one that has no room for that.
static Status open_cusp(Round *round, Index edge, Cusp cusp)
{
    EdgeSet *set = round->set;
    Curve curve = edges_curve(set, edge);
    if (!cusp_has_room(curve, set->epsilon))
        return seal_fate(round, edge, STRAIGHTENED);
    for (int i = 0; i < 2; i++) {
        Index vertex;
        if (cusp.vertex != (i ? set->edges.at[edge].end : set->edges.at[edge].start))
            continue;
        TRY(pieces_vertex_on(set, curve, cusp_share((Spoke){curve, i}, cusp.stub), &vertex));
        TRY(cut(round, edge, vertex, CUT));
    }
    return STATUS_OK;
}

static bool sits_out(const Round *round, Index a, Index b)
{
    return round->fates[a] >= CRACKED || round->fates[b] >= CRACKED;
}

static Status cut_at_crossing(Round *round, Crossing crossing)
{
    EdgeSet *set = round->set;
    Cusp cusp = find_cusp(set, crossing);
    Index vertex = NONE;
    if (cusp.vertex == NONE)
        TRY(edges_vertex_at(set, edges_snap(set, crossing.point), &vertex));
    for (int side = 0; side < 2; side++)
        if (!set->notes.at[crossing.edges[side]].is_retired) // If it is, `cut_clear_crossings` has cut it.
            TRY(cusp.vertex == NONE ? cut(round, crossing.edges[side], vertex, CUT)
                                    : open_cusp(round, crossing.edges[side], cusp));
    return STATUS_OK;
}

static Status cut_at_crossings(Round *round, const Conflicts *conflicts)
{
    const EdgeSet *set = round->set;
    for (Index i = 0; i < conflicts->crossings.count; i++) {
        TRY(task_tick(set->task, i));
        Crossing crossing = conflicts->crossings.at[i];
        if (!sits_out(round, crossing.edges[0], crossing.edges[1]))
            TRY(cut_at_crossing(round, crossing));
    }
    for (Index i = 0; i < conflicts->plain_crossings.count; i++) {
        TRY(task_tick(set->task, i));
        Index a = pair_high(conflicts->plain_crossings.at[i]), b = pair_low(conflicts->plain_crossings.at[i]);
        if (sits_out(round, a, b))
            continue;
        Point point = lines_crossing(set->task->scratch, edges_curve(set, a), edges_curve(set, b));
        TRY(cut_at_crossing(round, (Crossing){{a, b}, point}));
    }
    return STATUS_OK;
}

static Status replace_edge(Round *round, Index edge, Indices cuts)
{
    EdgeSet *set = round->set;
    Edge ends = set->edges.at[edge];
    EdgeNote note = set->notes.at[edge];
    Parent parent = {edges_curve(set, edge),
                     heir_of(round, ends.start),
                     heir_of(round, ends.end),
                     note.label,
                     round->fates[edge] == STRAIGHTENED,
                     round->fates[edge] == CRACKED};
    history_replace(set, edge);
    if (edge_is_point(ends))
        return edges_add(set, parent.start, NULL, parent.end, note.label, false);
    if (round->fates[edge] != CUT || cuts.count)
        return pieces_add(set, parent, cuts.at, cuts.count);
    const Arc *arc = curve_arc(parent.curve); // It was crossed at its very end, and stays as it is.
    return edges_add(set, ends.start, arc ? &arc->through : NULL, ends.end, note.label, note.is_verbatim);
}

static Status replace_changed_edges(Round *round)
{
    TRY(pairs_sort(round->arena, round->changed));
    TRY(pairs_sort_unique(round->arena, &round->cuts));
    for (Index i = 0; i < round->changed.count; i++)
        round->set->notes.at[round->changed.at[i]].is_retired = true;
    Indices cuts = {0};
    for (Index i = 0, next = 0; i < round->changed.count; i++) {
        TRY(task_tick(round->set->task, i));
        Index edge = pair_low(round->changed.at[i]);
        for (cuts.count = 0; next < round->cuts.count && pair_high(round->cuts.at[next]) == edge; next++)
            TRY(PUSH(round->arena, cuts, pair_low(round->cuts.at[next])));
        if (round->fates[edge] != MERGED)
            TRY(replace_edge(round, edge, cuts));
    }
    return STATUS_OK;
}

Status rewrite_edges(EdgeSet *set, Conflicts *conflicts)
{
    Round round = {.set = set, .arena = &set->task->arena};
    TRY(ALLOC_ZERO(round.arena, round.fates, set->edges.count));
    TRY(history_begin_round(set, conflicts));
    TRY(merge_close_vertices(&round, conflicts->close_vertices));
    TRY(merge_close_edges(&round, conflicts->close_edges));
    TRY(crack_at_close_vertices(&round, conflicts->cracks));
    TRY(cut_at_crossings(&round, conflicts));
    TRY(replace_changed_edges(&round));
    RELEASE(round.arena, round.heirs, round.fates, round.changed.at, round.cuts.at);
    return STATUS_OK;
}
