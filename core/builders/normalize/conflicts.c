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
    TRY(examine_pairs(&finder->examiner, pairs, count));
    allowance_reward(&finder->allowance, count_conflicts(finder->examiner.conflicts) - before);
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

/// Indexes the edges from `first` on, and tests each against itself.
static Status index_new_edges(Examiner *examiner, Index first, BoxTree *tree)
{
    const EdgeSet *set = examiner->set;
    Arena *arena = &set->task->arena;
    double epsilon = set->epsilon;
    if (!set->has_unlisted)
        TRY(RESERVE(arena, tree->nodes, (set->edges.count - first) / 4 + 4));
    for (Index edge = first; edge < set->edges.count; edge++) {
        if (!needs_search(set->notes.at[edge]))
            continue;
        Curve curve = edges_curve(set, edge);
        if (point_taxicab(point_sub(curve.end, curve.start)) <= 2 * epsilon)
            TRY(examine_short_edge(examiner, edge));
        Box box = curve_is_line(curve) ? box_of(curve.start, curve.end) : curve_ops(curve)->box(curve);
        TRY(box_tree_add(arena, tree, box_pad(box, CLEARANCE / 2 * epsilon), edge));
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
    arena_release(arena, fresh.at);
    arena_release(arena, settled.at);
    return STATUS_OK;
}

Status find_conflicts(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts)
{
    Finder finder = {{set, conflicts, &search->families}, allowance_for(set->task, set->edges.count)};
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
