// A span is a chain of edges that the extractor writes as one.
#include "ops/simplify/redraw.h"

#include "ops/extract.h"

/// The edge of a run that is nearest to a point. Of two that are equally near, it is the first.
static Index nearest_edge(const Redrawing *redrawing, Run run, Point point)
{
    Index nearest = NONE;
    double least = INFINITY;
    for (Index place = run.from; place < run.to; place++) {
        List halves = link_halves(redrawing->chains, chain_link(run.chain, place));
        for (Index i = 0; i < halves.count; i++) {
            double distance =
                arc_distance(map_curve(&redrawing->labelled->map, half_edge(halves.at[i])), point);
            nearest = distance < least || nearest == NONE ? half_edge(halves.at[i]) : nearest;
            least = lesser(least, distance);
        }
    }
    return nearest;
}

static void join_edges(Redrawing *redrawing, Run run, Curve curve)
{
    Index middle = redrawing->middles && curve_arc(curve)
                       ? nearest_edge(redrawing, run, curve_arc(curve)->through)
                       : NONE;
    for (Index place = run.from; place < run.to; place++) {
        List halves = link_halves(redrawing->chains, chain_link(run.chain, place));
        for (Index i = 0; i < halves.count; i++) {
            Index half = halves.at[i];
            redrawing->goes_on[half] = place + 1 < run.to || i + 1 < halves.count;
            redrawing->goes_on[half_twin(half)] = place > run.from || i > 0;
            redrawing->shapes[half_edge(half)] = curve.shape;
            if (redrawing->middles)
                redrawing->middles[half_edge(half)] = middle;
        }
    }
}

Status redrawing_init(Task *task, const LabelledMap *labelled, const Chains *chains, Redrawing *redrawing)
{
    size_t edges = labelled->map.edges.count;
    *redrawing = (Redrawing){task, labelled, chains, .has_changed = chains->links.count < edges};
    TRY(ALLOC(&task->arena, redrawing->goes_on, 2 * edges));
    TRY(ALLOC(&task->arena, redrawing->shapes, edges));
    if (geometry_has_ordinates(labelled->input))
        TRY(ALLOC(&task->arena, redrawing->middles, edges));
    for (const Chain *chain = chains->chains.at; chain < chains->chains.at + chains->chains.count; chain++) {
        for (Index place = 0; place < chain->count; place++) {
            Run link = {chains->links.at, chain, place, place + 1};
            join_edges(redrawing, link, run_link(link, place));
        }
    }
    return STATUS_OK;
}

Status redrawing_add(Redrawing *redrawing, Run run, Span span)
{
    if (span.kind == SPAN_KEPT)
        return STATUS_OK;
    Curve curve = span_curve(redrawing->task->scratch, run, span, &(Arc){0});
    TRY(arc_keep(&redrawing->task->arena, &curve));
    join_edges(redrawing, run_between(run, span.from, span.to), curve);
    redrawing->has_changed = true;
    redrawing->deviation = greater(redrawing->deviation, span.deviation);
    return STATUS_OK;
}

static Status ask_for_features(const void *consumer, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)dimension;
    for (Index i = 0; i < cover.count; i++)
        if (consumer_wants(consumer, pair_high(cover.at[i])))
            TRY(PUSH(arena, *keys, pair_high(cover.at[i])));
    return STATUS_OK;
}

Status redrawing_write(const Redrawing *redrawing, const PieceConsumer *consumer)
{
    Task *task = redrawing->task;
    const LabelledMap *labelled = redrawing->labelled;
    Selection selection;
    Extractor extractor;
    Geometry out = {0};
    TRY(select_pieces(task, labelled, (Rule){ask_for_features, consumer, false}, &selection));
    TRY(extractor_init(task, labelled, &extractor));
    extractor.joins = (Joins){.shapes = redrawing->shapes};
    extractor.join_details = (JoinDetails){redrawing->goes_on, redrawing->middles};
    for (Index i = 0; i < selection.count; i++) {
        Lineage lineage = {.parents = {(Index)selection.at[i].key, NONE}, .retraces = true};
        geometry_restart(&out);
        TRY(extract_piece(&extractor, selection.at[i], &lineage, &out));
        TRY(consumer->take(consumer->user, task, &out, (List){lineage.parents, 1}, NULL));
    }
    return STATUS_OK;
}
