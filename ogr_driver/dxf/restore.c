// Knows ellipses and splines again in a result, by the arcs that stood in for them.
#include "dxf/fitting.h"

static void index_stand_ins(Fitting *fitting)
{
    Extent all = NO_EXTENT;
    for (size_t i = 0; i < fitting->stand_ins.count; i++)
        all = extent_join(all, stroke_extent(fitting->stand_ins.at[i].stroke));
    fitting->index = CPLQuadTreeCreate(&all, NULL);
    for (size_t i = 0; i < fitting->stand_ins.count; i++) {
        Extent extent = stroke_extent(fitting->stand_ins.at[i].stroke);
        CPLQuadTreeInsertWithBounds(fitting->index, &fitting->stand_ins.at[i], &extent);
    }
}

/// Whether a point lies on a stand-in, which is at most a semicircle.
static bool lies_on(Stroke stroke, Xyz point, double near)
{
    Xyz chord = xyz_sub(stroke.end, stroke.start);
    double length = xy_norm(chord), along = xy_dot(chord, xyz_sub(point, stroke.start)) / length;
    return along >= -near && along <= length + near && stroke_offset(stroke, point) <= near;
}

/// The stand-in that a stroke is a piece of, or NULL. Of several, it is one of the curve `preferred`,
/// or else the first.
static const StandIn *find_stand_in(Fitting *fitting, Stroke stroke, const Freeform *preferred)
{
    if (!fitting || fitting->stand_ins.count == 0)
        return NULL;
    if (!fitting->index)
        index_stand_ins(fitting);
    Xyz middle = stroke.kind == STROKE_ARC ? stroke.through : xyz_mix(stroke.start, 0.5, stroke.end, 0.5);
    Extent around = extent_around(middle, fitting->resolution);
    int count;
    void **candidates = CPLQuadTreeSearch(fitting->index, &around, &count);
    const StandIn *best = NULL;
    for (int i = 0; i < count; i++) {
        const StandIn *candidate = candidates[i];
        bool is_better =
            !best || (best->curve != preferred && (candidate->curve == preferred || candidate < best));
        if (is_better && lies_on(candidate->stroke, middle, fitting->resolution) &&
            lies_on(candidate->stroke, stroke.start, fitting->resolution) &&
            lies_on(candidate->stroke, stroke.end, fitting->resolution))
            best = candidate;
    }
    CPLFree(candidates);
    return best;
}

static double parameter_of(const StandIn *stand_in, Xyz point, double near)
{
    if (xy_distance(point, stand_in->stroke.start) <= near)
        return stand_in->from;
    if (xy_distance(point, stand_in->stroke.end) <= near)
        return stand_in->to;
    return freeform_project(stand_in->curve, point, stand_in->from, stand_in->to);
}

static Stroke restored_stroke(Fittings fittings, Stroke stroke, const Freeform *preferred)
{
    const StandIn *best = NULL;
    double near = 0;
    for (int side = 0; side < 2; side++) {
        const StandIn *found = find_stand_in(fittings.sides[side], stroke, preferred);
        if (found && (!best || found->curve == preferred)) {
            best = found;
            near = fittings.sides[side]->resolution;
        }
    }
    if (!best)
        return stroke;
    return stroke_freeform(best->curve, parameter_of(best, stroke.start, near),
                           parameter_of(best, stroke.end, near), stroke.start, stroke.end);
}

/// Parameters of a curve that differ by less than this are one.
static double parameter_slack(const Freeform *curve)
{
    return MEETING_SHARE * (curve->degree == 0 ? 360 : freeform_last(curve) - freeform_first(curve));
}

/// Lengthens `stretch` by `next` if that goes on along the same curve. An ellipse may pass its start.
static bool extend(Stroke *stretch, Stroke next)
{
    if (stretch->kind != STROKE_FREEFORM || next.kind != STROKE_FREEFORM || stretch->curve != next.curve)
        return false;
    double jump = stretch->to - next.from, turns = next.curve->degree == 0 ? 360 * round(jump / 360) : 0;
    if (fabs(jump - turns) > parameter_slack(next.curve) ||
        (stretch->to - stretch->from) * (next.to - next.from) < 0)
        return false;
    stretch->to = next.to + turns;
    stretch->end = next.end;
    return true;
}

static void restore_trail(Fittings fittings, const Stroke *strokes, size_t count, Figure *restored)
{
    const Trail *trail = &BACK(restored->trails);
    for (size_t i = 0; i < count; i++) {
        Stroke *last = trail->count > 0 ? &BACK(restored->strokes) : NULL;
        Stroke stroke =
            restored_stroke(fittings, strokes[i], last && last->kind == STROKE_FREEFORM ? last->curve : NULL);
        if (last && extend(last, stroke))
            continue;
        bool is_speck =
            stroke.kind == STROKE_FREEFORM && fabs(stroke.to - stroke.from) <= parameter_slack(stroke.curve);
        figure_add(restored, is_speck ? strokes[i] : stroke);
    }
}

/// A ring may start anywhere, and so in the middle of a stretch.
static void join_across_start(Figure *restored)
{
    Trail *ring = &BACK(restored->trails);
    Stroke *first = trail_strokes(restored, *ring), last = BACK(restored->strokes);
    if (ring->count > 1 && extend(&last, *first)) {
        *first = last;
        ring->count--;
        restored->strokes.count--;
    }
}

void fittings_restore(Fittings fittings, const Figure *figure, Figure *restored)
{
    figure_clear(restored);
    for (size_t i = 0; i < figure->trails.count; i++) {
        Trail trail = figure->trails.at[i];
        figure_begin_trail(restored, trail.role);
        restore_trail(trail.role == TRAIL_POINT ? (Fittings){0} : fittings, trail_strokes(figure, trail),
                      trail.count, restored);
        if (trail.role >= TRAIL_SHELL)
            join_across_start(restored);
    }
}
