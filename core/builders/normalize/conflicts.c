// Searching for the pairs of edges that come near each other: by their boxes, or else by partition.
#include "builders/normalize/conflicts.h"

#include "builders/normalize/examine.h"
#include "index/partition.h"

typedef struct {
    Examiner examiner;
    Allowance allowance;
} Finder;

static Index count_conflicts(const Conflicts *conflicts)
{
    return conflicts->close_vertices.count + conflicts->close_edges.count + conflicts->cracks.count +
           conflicts->plain_crossings.count + conflicts->crossings.count;
}

static Status examine_found(void *user, const Pair *pairs, int count)
{
    Finder *finder = user;
    Index before = count_conflicts(finder->examiner.conflicts);
    finder->examiner.close_looks = 0;
    TRY(examine_pairs(&finder->examiner, pairs, count));
    allowance_reward(&finder->allowance, count_conflicts(finder->examiner.conflicts) - before);
    allowance_spend(&finder->allowance, COST_OF_CURVES * (int64_t)finder->examiner.close_looks);
    return STATUS_OK;
}

static bool are_live(const EdgeSet *set, Index a, Index b)
{
    return !set->notes.at[a].is_retired && !set->notes.at[b].is_retired;
}

static void drop_resolved(const EdgeSet *set, Conflicts *conflicts)
{
    conflicts->close_vertices.count = conflicts->close_edges.count = conflicts->cracks.count = 0;
    Pairs plain = conflicts->plain_crossings;
    Index kept = 0;
    for (Index i = 0; i < plain.count; i++)
        if (are_live(set, pair_high(plain.at[i]), pair_low(plain.at[i])))
            plain.at[kept++] = plain.at[i];
    conflicts->plain_crossings.count = kept;
    kept = 0;
    for (Index i = 0; i < conflicts->crossings.count; i++)
        if (are_live(set, conflicts->crossings.at[i].edges[0], conflicts->crossings.at[i].edges[1]))
            conflicts->crossings.at[kept++] = conflicts->crossings.at[i];
    conflicts->crossings.count = kept;
}

static bool needs_search(EdgeNote note)
{
    return !note.is_retired && !note.is_proven;
}

/// Indexes the edges from `first` on, and tests each against itself. Most follow the one before around a
/// plain corner, and the join is spared those pairs.
static Status index_new_edges(Examiner *examiner, Index first, BoxTree *tree)
{
    const EdgeSet *set = examiner->set;
    Arena *arena = &set->task->arena;
    const Point *points = set->vertices.at;
    double clearance = CLEARANCE * set->epsilon;
    if (!set->has_unlisted)
        TRY(RESERVE(arena, tree->nodes, (set->edges.count - first) / 4 + 4));
    Edge last = edge_between(NONE, NONE, NULL);
    Point last_step = {0, 0};
    for (Index index = first, count = set->edges.count; index < count; index++) {
        TRY(task_tick(set->task, index));
        if (!needs_search(set->notes.at[index]))
            continue;
        Edge edge = set->edges.at[index];
        Curve curve = {points[edge.start], points[edge.end], edge.shape};
        Point step = curve_is_line(curve) ? point_sub(curve.end, curve.start) : (Point){0, 0};
        int sense = edges_sense(last, edge);
        bool is_clear = sense != 0 && corner_leeway(last_step, step, sense, clearance) > 0;
        if (!is_clear)
            TRY(examine_alone(examiner, index));
        Box box = curve_is_line(curve) ? box_of(curve.start, curve.end) : curve_ops(curve)->box(curve);
        TRY(is_clear ? box_tree_add_link(arena, tree, box_pad(box, clearance / 2), index)
                     : box_tree_add(arena, tree, box_pad(box, clearance / 2), index));
        last = edge;
        last_step = step;
    }
    return box_tree_finish(arena, tree);
}

static Status search_by_partition(Finder *finder, Index first)
{
    const EdgeSet *set = finder->examiner.set;
    Arena *arena = &set->task->arena;
    Strands fresh = {0}, settled = {0};
    for (Index edge = 0; edge < set->edges.count; edge++) {
        if (!set->notes.at[edge].is_retired)
            TRY(strands_add(arena, edge >= first && needs_search(set->notes.at[edge]) ? &fresh : &settled,
                            edges_curve(set, edge), edge));
    }
    Partition partition = {set->task, CLEARANCE * set->epsilon, examine_found, finder};
    TRY(partition_find_within(partition, fresh));
    TRY(partition_find_between(partition, fresh, settled));
    RELEASE(arena, fresh.at, settled.at);
    return STATUS_OK;
}

Status find_conflicts(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts)
{
    Finder finder = {{set, conflicts, &search->families, 0}, allowance_for(set->task, set->edges.count)};
    Index first = search->edge_count;
    search->edge_count = set->edges.count;
    drop_resolved(set, conflicts);
    TRY(PUSH(&set->task->arena, search->trees, (BoxTree){.frame = search->frame}));
    BoxTree *tree = &LAST(search->trees);
    TRY(index_new_edges(&finder.examiner, first, tree));
    Conflicts before = *conflicts;
    for (Index round = 0; round < search->trees.count; round++)
        TRY(box_tree_try_join(set->task, tree, &search->trees.at[round], examine_found, &finder,
                              &finder.allowance));
    if (!finder.allowance.is_spent)
        return STATUS_OK;
    conflicts->close_vertices.count = before.close_vertices.count;
    conflicts->close_edges.count = before.close_edges.count;
    conflicts->cracks.count = before.cracks.count;
    conflicts->plain_crossings.count = before.plain_crossings.count;
    conflicts->crossings.count = before.crossings.count;
    return search_by_partition(&finder, first);
}
