// A piece's key is its group.
#include "ops/dissolve.h"

#include "ops/rejoin.h"

static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)dimension;
    const Index *group_of = user;
    for (Index i = 0; i < cover.count; i++)
        if (group_of[pair_high(cover.at[i])] != NONE)
            TRY(PUSH(arena, *keys, group_of[pair_high(cover.at[i])]));
    return STATUS_OK;
}

static Status add_nodes(const Sketcher *sketcher, Indices halves, Indices *nodes)
{
    for (Index i = 0; i < halves.count; i++) {
        Index vertex = map_origin(&sketcher->chart->map, halves.at[i]);
        if (chart_is_node(sketcher->chart, vertex))
            TRY(PUSH(&sketcher->task->arena, *nodes, vertex));
    }
    return STATUS_OK;
}

/// Adds the nodes of the piece that was just sketched.
static Status sketch_nodes(Sketcher *sketcher, Piece piece, const Lineage *lineage, Indices *nodes,
                           Drawing *out)
{
    nodes->count = 0;
    if (piece.cells[2].count)
        TRY(add_nodes(sketcher, sketcher->outline.halves, nodes));
    if (piece.cells[1].count)
        TRY(add_nodes(sketcher, sketcher->strokes.halves, nodes));
    return sketch_piece(sketcher, (Piece){.cells[0] = list_of(*nodes)}, lineage, out);
}

Status dissolve(Task *task, Precision precision, Heap *heap, bool is_partial, const Sink *sink)
{
    Chart chart;
    Selection selection;
    Sketcher sketcher;
    double rejoining = 0;
    TRY(cascade_thin_out(task, precision, heap));
    TRY(chart_build(task, &heap->drawing, precision, &chart));
    TRY(select_pieces(task, &chart, (Rule){ask, heap->group_of.at, false}, &selection));
    TRY(sketcher_init(task, &chart, &sketcher));
    if (!is_partial)
        TRY(rejoin_edges(task, &chart, selection, precision_epsilon(precision), &sketcher.joins, &rejoining));
    heap->error_bound += chart.map.error_bound + rejoining;

    Drawing out = {0};
    Indices nodes = {0};
    for (Index i = 0; i < selection.count; i++) {
        Lineage lineage = {.parents = {pair_low(selection.at[i].key), NONE}, .group_of = heap->group_of.at};
        if (!sink_wants(sink, lineage.parents[0]))
            continue;
        drawing_restart(&out);
        TRY(sketch_piece(&sketcher, selection.at[i], &lineage, &out));
        if (is_partial)
            TRY(sketch_nodes(&sketcher, selection.at[i], &lineage, &nodes, &out));
        TRY(sink->take(sink->user, task, &out, (List){lineage.parents, 1}, NULL));
    }
    return STATUS_OK;
}
