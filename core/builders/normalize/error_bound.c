// The bound is measured on the result, so it holds however the rounds went.
#include "builders/normalize/error_bound.h"

/// What the measuring itself may be off by, in roundings of the largest coordinate.
enum { MEASURING_ERROR = 8 };

/// The offset of one line or arc from another is a + b cos t + c sin t, or its limit, a quadratic. Over
/// 190° at most, its values at the ends and the middle bound it: by the largest, plus half that at the ends.
static double offset_of(Curve edge, Curve segment)
{
    double at_ends = greater(arc_distance(segment, edge.start), arc_distance(segment, edge.end));
    if (curve_is_line(edge) && curve_is_line(segment))
        return at_ends;
    return greater(at_ends, arc_distance(segment, point_add(edge.start, arc_middle(edge)))) + at_ends / 2;
}

Status measure_error_bound(EdgeSet *set, const Geometry *input, double magnitude, double *bound)
{
    double largest = 0;
    bool has_changed = set->drift.count > 0;
    for (Index vertex = 0; vertex < set->drift.count; vertex++)
        largest = greater(largest, set->drift.at[vertex]);
    Indices terms = {0};
    Index described = NONE;
    Curve segment = {0};
    Arc arc;
    for (Index edge = 0; edge < set->edges.count; edge++) {
        TRY(task_tick(set->task, edge));
        EdgeNote note = set->notes.at[edge];
        if (note.is_verbatim || note.is_retired || edge_is_point(set->edges.at[edge]))
            continue;
        has_changed = true;
        if (note.is_rounded) // That is less than the error of measuring.
            continue;
        terms.count = 0;
        TRY(label_spell(&set->task->arena, &set->sums, note.label, &terms));
        for (Index i = 0; i < terms.count; i++) {
            if (term_segment(terms.at[i]) != described)
                segment =
                    segment_curve(set->task->scratch, input, described = term_segment(terms.at[i]), &arc);
            largest = greater(largest, offset_of(edges_curve(set, edge), segment));
        }
    }
    *bound = has_changed ? largest + MEASURING_ERROR * ROUNDOFF * magnitude : 0;
    return STATUS_OK;
}
