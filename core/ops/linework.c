// The line builder strings edges into lines. Each is then split where the features along it change.
#include "ops/linework.h"

#include "ops/extract.h"

#include <string.h>

typedef struct {
    Extractor extractor;
    const PieceConsumer *consumer;
    const char *remark;
    Geometry out;
    Pairs features, next_features;
    Indices parents;
} Noder;

static Status list_features(const Extractor *extractor, Index half, Pairs *features)
{
    List terms = lists_get(extractor->labelled->map.labels, half_edge(half));
    features->count = 0;
    for (Index i = 0; i < terms.count; i++)
        TRY(PUSH(&extractor->task->arena, *features,
                 labelled_map_term_path(extractor->labelled, terms.at[i])->feature));
    return pairs_sort_unique(&extractor->task->arena, features);
}

static Status give_stretch(Noder *noder, List halves)
{
    Task *task = noder->extractor.task;
    if (!consumer_wants(noder->consumer, pair_low(noder->features.at[0])))
        return STATUS_OK;
    noder->parents.count = 0;
    for (Index i = 0; i < noder->features.count; i++)
        TRY(PUSH(&task->arena, noder->parents, pair_low(noder->features.at[i])));
    geometry_restart(&noder->out);
    TRY(extract_line(&noder->extractor, halves, &noder->out));
    return noder->consumer->take(noder->consumer->user, task, &noder->out, list_of(noder->parents),
                                 noder->remark);
}

static bool are_equal(Pairs a, Pairs b)
{
    return a.count == b.count && memcmp(a.at, b.at, a.count * sizeof *a.at) == 0;
}

static Status give_line(Noder *noder, List halves)
{
    for (Index first = 0, end; first < halves.count; first = end) {
        TRY(list_features(&noder->extractor, halves.at[first], &noder->features));
        for (end = first + 1; end < halves.count; end++) {
            TRY(list_features(&noder->extractor, halves.at[end], &noder->next_features));
            if (!are_equal(noder->features, noder->next_features))
                break;
        }
        TRY(give_stretch(noder, (List){halves.at + first, end - first}));
    }
    return STATUS_OK;
}

static Status give_stretches(Task *task, const LabelledMap *labelled, List edges,
                             const PieceConsumer *consumer, const char *remark)
{
    Noder noder = {.consumer = consumer, .remark = remark};
    LineBuilder line_builder = {0};
    TRY(extractor_init(task, labelled, &noder.extractor));
    TRY(line_builder_trace(task, labelled, &ANY_LINEAGE, edges, &line_builder));
    for (Index i = 0; i < line_builder.ends.count; i++)
        TRY(give_line(&noder, line_builder_line(&line_builder, i)));
    return STATUS_OK;
}

Status node_linework(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    Index *edges;
    TRY(indices_count_up(&task->arena, labelled->map.edges.count, &edges));
    return give_stretches(task, labelled, (List){edges, labelled->map.edges.count}, consumer, NULL);
}

Status find_dangles(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    Indices edges = {0};
    for (Index edge = 0; edge < labelled->map.edges.count; edge++)
        if (labelled->map.face[2 * edge] == labelled->map.face[2 * edge + 1])
            TRY(PUSH(&task->arena, edges, edge));
    return give_stretches(task, labelled, list_of(edges), consumer, "dangle");
}
