// Follows the provenance of a result back to ellipses and splines, and trims those.
#include "formats/drawing/drawing.h"
#include "geometry/provenance.h"

typedef struct {
    const vesica_drawing *const *origins;
    Provenances provenance;
} Restorer;

/// The provenance of a segment, or NULL if it has none, or was joined from several.
static const Provenance *sole_origin(Provenances by_ordinal, Index ordinal)
{
    Provenances found = provenances_between(by_ordinal, ordinal, ordinal + 1);
    return found.count == 1 ? found.at : NULL;
}

/// The curve's parameter at a point that lies at a share of a fitted arc.
static double parameter_at(ParametricStretch arc, double share, Xyz point)
{
    return share == 0   ? arc.from
           : share == 1 ? arc.to
                        : parametric_project(arc.curve, point, arc.from, arc.to);
}

static Segment true_segment(const Restorer *restorer, Index ordinal, Segment segment)
{
    const Provenance *input = sole_origin(restorer->provenance, ordinal);
    const vesica_drawing *drawing = input ? restorer->origins[input->layer] : NULL;
    if (!drawing || input->feature >= drawing->features.count)
        return segment;
    const Provenance *fitted = sole_origin(drawing->features.at[input->feature].provenance, input->ordinal);
    if (!fitted)
        return segment;
    ParametricStretch arc = drawing->fitted.at[fitted->ordinal];
    return segment_parametric(
        arc.curve, parameter_at(arc, provenance_share(*fitted, input->from), segment.start),
        parameter_at(arc, provenance_share(*fitted, input->to), segment.end), segment.start, segment.end);
}

static bool is_speck(Segment segment)
{
    const Nurbs *spline = &segment.curve->spline;
    double range = parametric_is_ellipse(segment.curve) ? 360 : nurbs_last(spline) - nurbs_first(spline);
    return fabs(segment.to - segment.from) <= COINCIDENCE_SHARE * range;
}

/// Lengthens `stretch` by `next` if that goes on along the same curve. An ellipse may pass its start.
/// Rounding or a tolerance may have swallowed a little of the curve between them, but a loop of it is not
/// little.
static bool extend(Segment *stretch, Segment next)
{
    if (stretch->kind != SEGMENT_PARAMETRIC || next.kind != SEGMENT_PARAMETRIC ||
        stretch->curve != next.curve)
        return false;
    double turns = parametric_is_ellipse(next.curve) ? 360 * round((stretch->to - next.from) / 360) : 0;
    Segment gap = segment_parametric(next.curve, stretch->to, next.from + turns, next.start, next.start);
    double reach = xy_distance(parametric_point(gap.curve, gap.from), gap.start) +
                   xy_distance(parametric_point(gap.curve, gap.to), gap.end);
    bool is_little = is_speck(gap) ||
                     xy_distance(parametric_point(gap.curve, (gap.from + gap.to) / 2), gap.start) <= reach;
    if (!is_little || (!is_speck(next) && (stretch->to - stretch->from) * (next.to - next.from) < 0))
        return false;
    stretch->to = next.to + turns;
    stretch->end = next.end;
    return true;
}

static Status restore_path(void *restorer, Role role, Index ordinal, Segments *segments)
{
    Segment *at = segments->at;
    Index count = 0;
    for (Index i = 0; i < segments->count && role != ROLE_POINT; i++) {
        Segment segment = true_segment(restorer, ordinal + i, at[i]);
        if (count == 0 || !extend(&at[count - 1], segment))
            at[count++] = segment.kind == SEGMENT_PARAMETRIC && is_speck(segment) ? at[i] : segment;
    }
    if (role_dimension(role) == 2 && count > 1 &&
        extend(&at[count - 1], at[0])) // A ring may start within a stretch.
        at[0] = at[--count];
    segments->count = role == ROLE_POINT ? 1 : count;
    return STATUS_OK;
}

Status provenance_read_rows(Task *task, const double *row, size_t count, Provenances *provenance)
{
    for (; row && count--; row += VESICA_PROVENANCE_COLUMNS) {
        if (row[VESICA_PROVENANCE_SEGMENT] < 0)
            continue;
        const double most[VESICA_PROVENANCE_COLUMNS] = {MAX_COUNT, 1, MAX_COUNT, MAX_COUNT, 1, 1};
        for (int i = 0; i < VESICA_PROVENANCE_COLUMNS; i++)
            if (!(row[i] >= 0 && row[i] <= most[i]))
                return FAIL(task, STATUS_BAD_ARGUMENT, "column %d of provenance cannot be %g", i, row[i]);
        TRY(PUSH(&task->arena, *provenance,
                 (Provenance){(Index)row[0], (Index)row[1], (Index)row[2], (Index)row[3], row[4], row[5]}));
    }
    return STATUS_OK;
}

Status drawings_restore_curves(Task *task, const vesica_drawing *const origins[2], const Geometry *result,
                               Provenances provenance, Geometry *restored)
{
    *restored = (Geometry){.feature_count = 1, .has_z = true};
    return geometry_redraw(task, result, restore_path, &(Restorer){origins, provenance}, &task->arena,
                           restored);
}
