// Stretches are strokes, split further where the features along them change.
#include "ops/linework.h"

#include "ops/sketch.h"

#include <string.h>

typedef struct {
    Sketcher sketcher;
    const Sink *sink;
    const char *remark;
    Drawing out;
    Pairs features, next_features;
    Indices parents;
} Noder;

static Status list_features(const Sketcher *sketcher, Index half, Pairs *features)
{
    List terms = lists_get(sketcher->chart->map.labels, half_edge(half));
    features->count = 0;
    for (Index i = 0; i < terms.count; i++)
        TRY(PUSH(&sketcher->task->arena, *features, chart_term_path(sketcher->chart, terms.at[i])->feature));
    return pairs_sort_unique(&sketcher->task->arena, features);
}

static Status give_stretch(Noder *noder, List halves)
{
    Task *task = noder->sketcher.task;
    if (!sink_wants(noder->sink, pair_low(noder->features.at[0])))
        return STATUS_OK;
    noder->parents.count = 0;
    for (Index i = 0; i < noder->features.count; i++)
        TRY(PUSH(&task->arena, noder->parents, pair_low(noder->features.at[i])));
    drawing_restart(&noder->out);
    TRY(sketch_line(&noder->sketcher, halves, &noder->out));
    return noder->sink->take(noder->sink->user, task, &noder->out, list_of(noder->parents), noder->remark);
}

static bool are_equal(Pairs a, Pairs b)
{
    return a.count == b.count && memcmp(a.at, b.at, a.count * sizeof *a.at) == 0;
}

static Status give_stroke(Noder *noder, List halves)
{
    for (Index first = 0, end; first < halves.count; first = end) {
        TRY(list_features(&noder->sketcher, halves.at[first], &noder->features));
        for (end = first + 1; end < halves.count; end++) {
            TRY(list_features(&noder->sketcher, halves.at[end], &noder->next_features));
            if (!are_equal(noder->features, noder->next_features))
                break;
        }
        TRY(give_stretch(noder, (List){halves.at + first, end - first}));
    }
    return STATUS_OK;
}

static Status give_stretches(Task *task, const Chart *chart, List edges, const Sink *sink, const char *remark)
{
    Noder noder = {.sink = sink, .remark = remark};
    Strokes strokes = {0};
    TRY(sketcher_init(task, chart, &noder.sketcher));
    TRY(strokes_trace(task, chart, &ANY_LINEAGE, edges, &strokes));
    for (Index i = 0; i < strokes.ends.count; i++)
        TRY(give_stroke(&noder, strokes_line(&strokes, i)));
    return STATUS_OK;
}

Status node_linework(Task *task, const Chart *chart, const Sink *sink)
{
    Index *edges;
    TRY(indices_count_up(&task->arena, chart->map.edges.count, &edges));
    return give_stretches(task, chart, (List){edges, chart->map.edges.count}, sink, NULL);
}

Status find_dangles(Task *task, const Chart *chart, const Sink *sink)
{
    Indices edges = {0};
    for (Index edge = 0; edge < chart->map.edges.count; edge++)
        if (chart->map.face[2 * edge] == chart->map.face[2 * edge + 1])
            TRY(PUSH(&task->arena, edges, edge));
    return give_stretches(task, chart, list_of(edges), sink, "dangle");
}
