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

static bool part_precedes(void *user, Index a, Index b)
{
    const Drawing *drawing = user;
    Path p = drawing->paths.at[a], q = drawing->paths.at[b];
    if (p.role != q.role)
        return p.role > q.role;
    for (Index i = 0; i < p.count && i < q.count; i++)
        if (!point_equal(drawing->points.at[p.first + i], drawing->points.at[q.first + i]))
            return point_precedes(drawing->points.at[p.first + i], drawing->points.at[q.first + i]);
    return p.count < q.count;
}

Status dissolve_order_parts(Arena *arena, const Drawing *from, Drawing *to)
{
    Indices firsts = {0};
    for (Index path = 0; path < from->paths.count; path++)
        if (from->paths.at[path].role != ROLE_HOLE)
            TRY(PUSH(arena, firsts, path));
    TRY(indices_sort(arena, firsts.at, firsts.count, part_precedes, (void *)from));
    TRY(drawing_reserve(arena, to, from->points.count));
    for (Index i = 0; i < firsts.count; i++)
        for (Index path = firsts.at[i], end = drawing_end_of_part(from, path); path < end; path++)
            TRY(drawing_copy_path(arena, to, from, path));
    arena_release(arena, firsts.at);
    return STATUS_OK;
}

typedef struct {
    Sketcher sketcher;
    const Sink *sink;
    Lineage lineage;
    Drawing sketch, out;
    Indices nodes;
} Giver;

static Status give(Giver *giver)
{
    return giver->sink->take(giver->sink->user, giver->sketcher.task, &giver->out,
                             (List){giver->lineage.parents, 1}, NULL);
}

/// The half-edges of a path of the last sketch, whose rings come first and whose lines come next.
static List halves_of_path(const Giver *giver, Index path, Index ring_count)
{
    const Sketcher *sketcher = &giver->sketcher;
    if (path < ring_count)
        return (List){sketcher->outline.halves.at + sketcher->outline.rings.at[path].first,
                      sketcher->outline.rings.at[path].count};
    return giver->sketch.paths.at[path].role == ROLE_LINE
               ? strokes_line(&sketcher->strokes, path - ring_count)
               : (List){0};
}

static Status give_parts(Giver *giver, Index ring_count)
{
    const Drawing *sketch = &giver->sketch;
    const Chart *chart = giver->sketcher.chart;
    Arena *arena = &giver->sketcher.task->arena;
    for (Index path = 0; path < sketch->paths.count;) {
        drawing_restart(&giver->out);
        giver->nodes.count = 0;
        for (Index end = drawing_end_of_part(sketch, path); path < end; path++) {
            TRY(drawing_copy_path(arena, &giver->out, sketch, path));
            List halves = halves_of_path(giver, path, ring_count);
            for (Index i = 0; i < halves.count; i++)
                if (chart_is_node(chart, map_origin(&chart->map, halves.at[i])))
                    TRY(PUSH(arena, giver->nodes, map_origin(&chart->map, halves.at[i])));
        }
        TRY(sketch_piece(&giver->sketcher, (Piece){.cells[0] = list_of(giver->nodes)}, &giver->lineage,
                         &giver->out));
        TRY(give(giver));
    }
    return STATUS_OK;
}

static Status give_union(Giver *giver, Piece piece, bool is_partial)
{
    giver->lineage.parents[0] = pair_low(piece.key);
    drawing_restart(&giver->sketch);
    TRY(sketch_piece(&giver->sketcher, piece, &giver->lineage, &giver->sketch));
    if (is_partial)
        return give_parts(giver, piece.cells[2].count ? giver->sketcher.outline.rings.count : 0);
    drawing_restart(&giver->out);
    TRY(dissolve_order_parts(&giver->sketcher.task->arena, &giver->sketch, &giver->out));
    return give(giver);
}

Status dissolve(Task *task, Precision precision, Heap *heap, bool is_partial, const Sink *sink)
{
    Chart chart;
    Selection selection;
    double rejoining = 0;
    TRY(cascade_thin_out(task, precision, heap));
    TRY(chart_build(task, &heap->drawing, precision, &chart));
    TRY(select_pieces(task, &chart, (Rule){ask, heap->group_of.at, false}, &selection));
    Giver giver = {.sink = sink,
                   .lineage = {.parents = {NONE, NONE},
                               .group_of = heap->group_of.at,
                               .merges = !drawing_has_ordinates(&heap->drawing)}};
    TRY(sketcher_init(task, &chart, &giver.sketcher));
    if (!is_partial)
        TRY(rejoin_edges(task, &chart, selection, heap->group_of.at, precision_epsilon(precision),
                         &giver.sketcher.joins, &rejoining));
    heap->error_bound += chart.map.error_bound + rejoining;
    for (Index i = 0; i < selection.count; i++)
        if (sink_wants(sink, pair_low(selection.at[i].key)))
            TRY(give_union(&giver, selection.at[i], is_partial));
    return STATUS_OK;
}
