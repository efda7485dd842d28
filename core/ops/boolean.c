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

static Status select_result(Task *task, const LabelledMap *labelled, Boolean op, Selection *selection)
{
    return select_pieces(task, labelled, (Rule){ask, &op, op == BOOLEAN_INTERSECTION}, selection);
}

static Status extract_result(Task *task, const LabelledMap *labelled, Selection selection, Geometry *out)
{
    Extractor extractor;
    if (!selection.count)
        return STATUS_OK;
    TRY(extractor_init(task, labelled, &extractor));
    if (labelled->collapsed) // Room that is never touched costs nothing, and growing would copy the result.
        TRY(geometry_reserve(&task->arena, out, labelled->collapsed->whole->points.count));
    return extract_piece(&extractor, selection.at[0],
                         labelled->input->feature_count > 2 ? &ANY_LINEAGE : &(Lineage){.parents = {0, 1}},
                         out);
}

Status boolean_extract(Task *task, const LabelledMap *labelled, Boolean op, Geometry *out)
{
    Selection selection;
    TRY(select_result(task, labelled, op, &selection));
    return extract_result(task, labelled, selection, out);
}

Status boolean_extract_last(Task *task, LabelledMap *labelled, Boolean op, Geometry *out)
{
    Selection selection;
    TRY(select_result(task, labelled, op, &selection));
    lists_release(&task->arena, &labelled->covers);
    bool has_only_faces = !selection.count || !(selection.at->cells[0].count + selection.at->cells[1].count);
    if (has_only_faces && !geometry_has_ordinates(labelled->input))
        lists_release(&task->arena, &labelled->map.spokes);
    TRY(extract_result(task, labelled, selection, out));
    map_release(&task->arena, &labelled->map);
    return STATUS_OK;
}
