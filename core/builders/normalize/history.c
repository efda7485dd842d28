// Vertices carry the dependence. A marked vertex stands for all edges that end at it, so the trace also takes
// in edges that had no conflict, but lie where a small change would give them one.
#include "builders/normalize/history.h"

Status history_begin_round(EdgeSet *set, const Conflicts *conflicts)
{
    if (!set->history)
        return STATUS_OK;
    Arena *arena = &set->task->arena;
    RoundRecord record = {0};
    for (Index i = 0; i < conflicts->cracks.count; i++)
        if (pair_low(conflicts->cracks.at[i]) != NONE)
            TRY(PUSH(arena, record.cracks, conflicts->cracks.at[i]));
    for (Index i = 0; i < conflicts->crossings.count; i++) {
        const Index *edges = conflicts->crossings.at[i].edges;
        TRY(PUSH(arena, record.crossings, pair_of(edges[0], edges[1])));
    }
    for (Index i = 0; i < conflicts->plain_crossings.count; i++)
        TRY(PUSH(arena, record.crossings, conflicts->plain_crossings.at[i]));
    return PUSH(arena, set->history->rounds, record);
}

Status history_note_close_vertices(EdgeSet *set, Pairs close, const Index *order)
{
    for (Index i = 0; set->history && i < close.count; i++)
        TRY(PUSH(&set->task->arena, LAST(set->history->rounds).close_vertices, close.at[order[i]]));
    return STATUS_OK;
}

Status history_note_piece(EdgeSet *set, Index start, Index end)
{
    History *history = set->history;
    if (!history->rounds.count) // The input is being loaded.
        return STATUS_OK;
    TRY(PUSH(&set->task->arena, LAST(history->rounds).pieces, pair_of(history->parent, start)));
    return PUSH(&set->task->arena, LAST(history->rounds).pieces, pair_of(history->parent, end));
}

typedef struct {
    const EdgeSet *set;
    Arena *arena;
    bool *is_marked; ///< For each vertex.
    Indices edges;   ///< Those that a step has found. They are marked together, so that a step is one hop.
} Trace;

static bool has_marked_end(const Trace *trace, Index edge)
{
    Edge ends = trace->set->edges.at[edge];
    return trace->is_marked[ends.start] || trace->is_marked[ends.end];
}

static bool has_marked_ends(const Trace *trace, Index edge)
{
    Edge ends = trace->set->edges.at[edge];
    return trace->is_marked[ends.start] && trace->is_marked[ends.end];
}

static void mark_found_edges(Trace *trace)
{
    while (trace->edges.count) {
        Edge ends = trace->set->edges.at[trace->edges.at[--trace->edges.count]];
        trace->is_marked[ends.start] = trace->is_marked[ends.end] = true;
    }
}

static Status mark_parents(Trace *trace, Pairs pieces)
{
    for (Index i = 0; i < pieces.count; i++)
        if (trace->is_marked[pair_low(pieces.at[i])])
            TRY(PUSH(trace->arena, trace->edges, pair_high(pieces.at[i])));
    mark_found_edges(trace);
    return STATUS_OK;
}

static Status mark_crossing_edges(Trace *trace, Pairs crossings)
{
    for (Index i = 0; i < crossings.count; i++) {
        Index a = pair_high(crossings.at[i]), b = pair_low(crossings.at[i]);
        if (has_marked_ends(trace, a) != has_marked_ends(trace, b))
            TRY(PUSH(trace->arena, trace->edges, has_marked_ends(trace, a) ? b : a));
    }
    mark_found_edges(trace);
    return STATUS_OK;
}

/// Marks some vertices, and frees their list.
static void mark_vertices(Trace *trace, Indices vertices)
{
    for (Index i = 0; i < vertices.count; i++)
        trace->is_marked[vertices.at[i]] = true;
    arena_release(trace->arena, vertices.at);
}

static Status mark_cracking_vertices(Trace *trace, Pairs cracks)
{
    Indices vertices = {0};
    for (Index i = 0; i < cracks.count; i++)
        if (has_marked_ends(trace, pair_high(cracks.at[i])))
            TRY(PUSH(trace->arena, vertices, pair_low(cracks.at[i])));
    mark_vertices(trace, vertices);
    return STATUS_OK;
}

/// A marked vertex needs the younger ones that may move onto it. Where each of those goes depends on its
/// older neighbours, and so on along a whole chain within one round.
static Status mark_chains(Trace *trace, Pairs close)
{
    Indices younger = {0};
    for (Index i = 0; i < close.count; i++)
        if (trace->is_marked[pair_low(close.at[i])])
            TRY(PUSH(trace->arena, younger, pair_high(close.at[i])));
    mark_vertices(trace, younger);
    for (Index i = close.count; i--;)
        trace->is_marked[pair_low(close.at[i])] |= trace->is_marked[pair_high(close.at[i])];
    return STATUS_OK;
}

static Box edge_box(const EdgeSet *set, Index edge)
{
    Curve curve = edges_curve(set, edge);
    return curve_is_line(curve) ? box_of(curve.start, curve.end) : curve_ops(curve)->box(curve);
}

Status history_trace(const EdgeSet *set, Dependence *dependence)
{
    Trace trace = {.set = set, .arena = &set->task->arena};
    TRY(ALLOC_ZERO(trace.arena, trace.is_marked, set->vertices.count));
    for (Index edge = 0; edge < set->edges.count; edge++)
        if (box_meets(dependence->window, edge_box(set, edge)))
            trace.is_marked[set->edges.at[edge].start] = trace.is_marked[set->edges.at[edge].end] = true;
    for (Index round = set->history->rounds.count; round--;) {
        RoundRecord record = set->history->rounds.at[round];
        TRY(mark_parents(&trace, record.pieces));
        TRY(mark_crossing_edges(&trace, record.crossings));
        TRY(mark_cracking_vertices(&trace, record.cracks));
        TRY(mark_chains(&trace, record.close_vertices));
    }
    for (Index edge = 0; edge < set->edges.count && set->notes.at[edge].round == 0; edge++)
        if (has_marked_end(&trace, edge) && !box_contains(dependence->window, edge_box(set, edge)))
            TRY(PUSH(trace.arena, dependence->curves, edges_curve(set, edge)));
    return STATUS_OK;
}
