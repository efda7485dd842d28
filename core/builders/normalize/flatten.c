// Replacing arcs by chords.
#include "builders/normalize/flatten.h"

#include "builders/normalize/history.h"
#include "builders/normalize/pieces.h"

/// A chord that spans the angle a and the length l has a sagitta under a l / 8. None spans more than a
/// quarter turn, so that a small circle keeps an area.
double flatten_count_chords(Curve arc, double max_error)
{
    double sweep = fabs(arc_sweep(arc));
    double for_error = sqrt(sweep * ARC_OPS.length(arc) / (8 * max_error));
    return ceil(greater(greater(for_error, sweep / (PI / 2)), 2));
}

Status flatten_check_count(Task *task, double chords, double max_error)
{
    if (chords > MAX_CHORDS)
        return FAIL(task, STATUS_LIMIT,
                    "flattening within %g takes %.3g chords, and the limit is %d: allow a larger error",
                    max_error, chords, MAX_CHORDS);
    return STATUS_OK;
}

static bool is_live_arc(const EdgeSet *set, Index edge)
{
    return !set->notes.at[edge].is_retired && set->edges.at[edge].shape != &LINE;
}

static Status flatten_arc(EdgeSet *set, Index edge, int chords)
{
    Curve arc = edges_curve(set, edge);
    set->notes.at[edge].is_retired = true;
    history_replace(set, edge);
    Index start = set->edges.at[edge].start;
    for (int i = 1; i <= chords; i++) {
        Index end = set->edges.at[edge].end;
        if (i < chords)
            TRY(pieces_vertex_on(set, arc, (double)i / chords, &end));
        if (start != end)
            TRY(edges_add(set, start, NULL, end, set->notes.at[edge].label, false));
        start = end;
    }
    return STATUS_OK;
}

Status flatten_arcs(EdgeSet *set, double max_error)
{
    Index count = set->edges.count;
    double total = 0;
    max_error = greater(max_error, set->epsilon);
    for (Index edge = 0; edge < count; edge++)
        total += is_live_arc(set, edge) ? flatten_count_chords(edges_curve(set, edge), max_error) : 0;
    TRY(flatten_check_count(set->task, total, max_error));
    set->round++;
    TRY(edges_list_all(set));
    TRY(history_begin_round(set, &(Conflicts){0}));
    for (Index edge = 0; edge < count; edge++)
        if (is_live_arc(set, edge))
            TRY(flatten_arc(set, edge, (int)flatten_count_chords(edges_curve(set, edge), max_error)));
    return STATUS_OK;
}
