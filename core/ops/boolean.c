// A Boolean is a selection of one piece.
#include "ops/boolean.h"

#include "ops/extract.h"

int boolean_empty_dimension(Boolean op, int a, int b)
{
    if (op == BOOLEAN_DIFFERENCE)
        return a;
    return (a < b) == (op == BOOLEAN_INTERSECTION) ? a : b;
}

static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)dimension;
    bool in_a = cover.count && pair_high(cover.at[0]) == 0, in_b = cover.count > in_a;
    return boolean_holds(*(const Boolean *)user, in_a, in_b) ? PUSH(arena, *keys, 0) : STATUS_OK;
}

/// `spent` is the labelled map itself if this is its last use, and otherwise NULL.
static Status extract(Task *task, const LabelledMap *labelled, LabelledMap *spent, Boolean op, Geometry *out)
{
    Selection selection;
    Extractor extractor;
    TRY(select_pieces(task, labelled, (Rule){ask, &op, op == BOOLEAN_INTERSECTION}, &selection));
    if (!selection.count)
        return STATUS_OK;
    if (spent)
        lists_release(&task->arena, &spent->covers);
    TRY(extractor_init(task, labelled, &extractor));
    if (labelled->collapsed) // Room that is never touched costs nothing, and growing would copy the result.
        TRY(geometry_reserve(&task->arena, out, labelled->collapsed->whole->points.count));
    const Lineage *lineage =
        labelled->input->feature_count > 2 ? &ANY_LINEAGE : &(Lineage){.parents = {0, 1}};
    return spent ? extract_last_piece(&extractor, &spent->map, selection.at[0], lineage, out)
                 : extract_piece(&extractor, selection.at[0], lineage, out);
}

Status boolean_extract(Task *task, const LabelledMap *labelled, Boolean op, Geometry *out)
{
    return extract(task, labelled, NULL, op, out);
}

Status boolean_extract_last(Task *task, LabelledMap *labelled, Boolean op, Geometry *out)
{
    TRY(extract(task, labelled, labelled, op, out));
    map_release(&task->arena, &labelled->map);
    return STATUS_OK;
}
