// Follows the provenance of a result back to ellipses and splines, and trims those.
#include "formats/drawing/drawing.h"
#include "geometry/provenance.h"

typedef struct {
    const vesica_drawing *const *origins;
    Provenances provenance;
    bool has_holes;
} Restorer;

/// The provenance of a segment, or NULL if it has none, or was joined from several.
static const Provenance *sole_origin(Provenances by_ordinal, Index ordinal)
{
    Provenances found = provenances_between(by_ordinal, ordinal, ordinal + 1);
    return found.count == 1 ? found.at : NULL;
}

/// Slides a parameter of the curve of a fitted arc to where the curve is nearest to a point, by Newton's
/// method with a short chord for the tangent.
static double slide_to(ParametricStretch arc, double t, Xyz point)
{
    enum { MOST_STEPS = 16, CHORDS_PER_ARC = 256 };
    const Parametric *curve = arc.curve;
    double first = parametric_is_ellipse(curve) ? -INFINITY : nurbs_first(&curve->spline),
           last = parametric_is_ellipse(curve) ? INFINITY : nurbs_last(&curve->spline),
           reach = fabs(arc.to - arc.from) / CHORDS_PER_ARC, noise = resolution_in(curve->box);
    Xyz miss = xyz_sub(point, parametric_point(curve, t));
    for (int step = 0; step < MOST_STEPS && xy_norm(miss) > noise; step++) {
        double low = greater(first, t - reach), high = lesser(last, t + reach);
        Xyz chord = xyz_sub(parametric_point(curve, high), parametric_point(curve, low));
        if (xy_norm(chord) == 0)
            break;
        double next = fmin(last, fmax(first, t + (high - low) * xy_dot(miss, chord) / xy_dot(chord, chord)));
        Xyz next_miss = xyz_sub(point, parametric_point(curve, next));
        if (xy_norm(next_miss) >= xy_norm(miss) - noise)
            break;
        t = next;
        miss = next_miss;
    }
    return t;
}

/// The curve's parameter at a point that lies at a share of a fitted arc. A tolerance may have moved the
/// point past the end of that arc.
static double parameter_at(ParametricStretch arc, double share, Xyz point)
{
    if (share == 0 || share == 1)
        return slide_to(arc, share == 0 ? arc.from : arc.to, point);
    return parametric_project(arc.curve, point, arc.from, arc.to);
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

/// Whether a path goes into an entity that is level, and so has no place for a step up or down.
static bool is_drawn_level(const Restorer *restorer, Role role, Segments path)
{
    for (Index i = 0; i < path.count; i++)
        if (path.at[i].kind != SEGMENT_LINE)
            return true;
    return role_dimension(role) == 2 && restorer->has_holes;
}

static Status restore_path(void *restorer, Role role, Index ordinal, Segments *segments)
{
    Segment *at = segments->at;
    Index count = 0;
    bool is_level = is_drawn_level(restorer, role, *segments);
    for (Index i = 0; i < segments->count && role != ROLE_POINT; i++) {
        if (is_level && segment_is_step(at[i]))
            continue;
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
    return geometry_redraw(task, result, restore_path,
                           &(Restorer){origins, provenance, geometry_has_holes(result)}, &task->arena,
                           restored);
}
