// Asks the sweep where ellipses and splines meet the other curves of some drawings.
#include "algebraic/trace.h"
#include "builders/method.h"
#include "formats/drawing/drawing.h"
#include "index/box_tree.h"

#include <stdlib.h>

/// The sweep follows no Bézier segment whose weights differ by more than this factor.
#define MAX_WEIGHT_RATIO 1e12

/// What one input curve of the sweep is: a stretch of a parametric segment, or with no drawing, a plain one.
typedef struct {
    vesica_drawing *drawing;
    ParametricStretch stretch;
    double near;
} Swept;

typedef struct {
    Task *task;
    BoxTree parametrics; ///< The boxes of the ellipses and splines.
    InputCurves curves;
    ARRAY(Swept) swept; ///< For each of `curves`.
} CutFinder;

static Status add_curve(CutFinder *finder, InputCurve curve, Swept swept)
{
    curve.curve = finder->curves.count;
    TRY(PUSH(&finder->task->arena, finder->curves, curve));
    return PUSH(&finder->task->arena, finder->swept, swept);
}

static Status add_ellipse(CutFinder *finder, Swept swept)
{
    const Parametric *curve = swept.stretch.curve;
    Ellipse ellipse = {xy_of(curve->centre), xy_of(curve->u), xy_of(curve->v),
                       swept.stretch.from * (PI / 180), swept.stretch.to * (PI / 180)};
    Point start = ellipse_point(&ellipse, ellipse.from), end = ellipse_point(&ellipse, ellipse.to);
    return add_curve(finder, (InputCurve){INPUT_ELLIPSE, .start = start, .end = end, .ellipse = ellipse},
                     swept);
}

static Status add_bezier(CutFinder *finder, Swept swept)
{
    Arena *arena = &finder->task->arena;
    Nurbs span;
    Point *points;
    double *weights, lightest = 1, heaviest = 1;
    TRY(nurbs_trim(arena, &swept.stretch.curve->spline, swept.stretch.from, swept.stretch.to, &span));
    TRY(ALLOC(arena, points, span.count));
    TRY(ALLOC(arena, weights, span.count));
    for (size_t i = 0; i < span.count; i++) {
        points[i] = xy_of(span.controls[i].point);
        weights[i] = span.controls[i].weight / span.controls[0].weight;
        lightest = lesser(lightest, weights[i]);
        heaviest = greater(heaviest, weights[i]);
    }
    if (heaviest > MAX_WEIGHT_RATIO * lightest)
        return FAIL(finder->task, STATUS_LIMIT, "a spline's weights differ by more than a factor of %g",
                    MAX_WEIGHT_RATIO);
    Bezier bezier = {span.degree, points, weights};
    return add_curve(
        finder, (InputCurve){INPUT_BEZIER, .start = points[0], .end = points[span.degree], .bezier = bezier},
        swept);
}

static Status add_segment(CutFinder *finder, vesica_drawing *drawing, Index index, Segment segment)
{
    if (segment.kind != SEGMENT_PARAMETRIC) {
        InputCurve plain = {INPUT_LINE, .start = xy_of(segment.start), .end = xy_of(segment.end),
                            .through = xy_of(segment.through)};
        if (segment.kind == SEGMENT_ARC &&
            curve_arc(arc_through(finder->task->scratch, plain.start, plain.through, plain.end, &(Arc){0})))
            plain.kind = INPUT_ARC;
        else if (point_equal(plain.start, plain.end))
            plain.kind = INPUT_POINT;
        return add_curve(finder, plain, (Swept){0});
    }
    double near = COINCIDENCE_SHARE * parametric_size(segment) + resolution_in(segment.curve->box);
    if (parametric_is_ellipse(segment.curve))
        return add_ellipse(finder, (Swept){drawing, {index, segment.curve, segment.from, segment.to}, near});
    for (double from = segment.from, to; from != segment.to;
         from = to) { // NOLINT(cert-flp30-c): from knot to knot
        to = parametric_next_break(segment.curve, from, segment.to);
        TRY(add_bezier(finder, (Swept){drawing, {index, segment.curve, from, to}, near}));
    }
    return STATUS_OK;
}

static Status note_found(void *is_found, Index item, Box *window)
{
    (void)item;
    *window = EMPTY_BOX;
    *(bool *)is_found = true;
    return STATUS_OK;
}

/// Adds the segments whose boxes meet that of an ellipse or a spline.
static Status add_drawing(CutFinder *finder, vesica_drawing *drawing)
{
    const Geometry *geometry = &drawing->geometry;
    Segments segments = {0};
    for (Index path = 0; path < geometry->paths.count; path++, segments.count = 0) {
        TRY(geometry_get_segments(&finder->task->arena, geometry, path, &segments));
        for (Index i = 0, index = geometry->paths.at[path].first; i < segments.count; i++) {
            bool is_near = false;
            TRY(box_tree_search(&finder->parametrics, segment_bounds(finder->task->scratch, segments.at[i]),
                                note_found, &is_near));
            TRY(is_near ? add_segment(finder, drawing, index, segments.at[i]) : STATUS_OK);
            index += 1 + (segments.at[i].kind == SEGMENT_ARC);
        }
    }
    return STATUS_OK;
}

static Status index_parametrics(CutFinder *finder, vesica_drawing *const *drawings, size_t count)
{
    Box all = EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        for (Index k = 0; k < drawings[i]->geometry.parametrics.count; k++)
            all = box_join(all, drawings[i]->geometry.parametrics.at[k].curve->box);
    if (box_size(all) == 0)
        return STATUS_OK;
    finder->parametrics.frame = frame_around((Point[]){box_middle(all)}, 1, box_magnitude(all));
    for (size_t i = 0; i < count; i++)
        for (Index k = 0; k < drawings[i]->geometry.parametrics.count; k++)
            TRY(box_tree_add(&finder->task->arena, &finder->parametrics,
                             drawings[i]->geometry.parametrics.at[k].curve->box, k));
    return box_tree_finish(&finder->task->arena, &finder->parametrics);
}

/// Notes each parameter at which a stretch passes a vertex. There are two where it crosses itself.
static Status note_vertex(Swept swept, Xyz vertex)
{
    enum { CHORDS = 32 };
    ParametricStretch stretch = swept.stretch;
    double from = stretch.from;
    Xyz start = parametric_point(stretch.curve, from);
    for (int i = 1; i <= CHORDS; i++) {
        double to = i == CHORDS ? stretch.to : stretch.from + (stretch.to - stretch.from) * i / CHORDS;
        Xyz end = parametric_point(stretch.curve, to);
        if (xy_distance(vertex, xyz_mix(start, 0.5, end, 0.5)) <= xy_distance(start, end)) {
            double t = parametric_project(stretch.curve, vertex, from, to);
            Xyz point = parametric_point(stretch.curve, t);
            if (xy_distance(point, vertex) <= swept.near)
                TRY(PUSH(&swept.drawing->arena, swept.drawing->cuts,
                         (CurveCut){stretch.segment, t, {vertex.x, vertex.y, point.z}}));
        }
        from = to;
        start = end;
    }
    return STATUS_OK;
}

/// A curve is cut where more than two edges end, and at the ends of an edge that it shares.
static Status note_cuts(const CutFinder *finder, const Map *map)
{
    for (Index half = 0; half < 2 * map->edges.count; half++) {
        List terms = lists_get(map->labels, half_edge(half));
        Index vertex = map_origin(map, half);
        for (Index i = 0; i < terms.count && (terms.count > 1 || lists_get(map->spokes, vertex).count > 2);
             i++) {
            Index curve = term_segment(terms.at[i]);
            if (curve < finder->swept.count && finder->swept.at[curve].drawing)
                TRY(note_vertex(finder->swept.at[curve],
                                (Xyz){map->vertices.at[vertex].x, map->vertices.at[vertex].y, 0}));
        }
    }
    return STATUS_OK;
}

static int by_segment(const void *a, const void *b)
{
    const CurveCut *first = a, *second = b;
    return first->segment != second->segment ? (first->segment < second->segment ? -1 : 1)
                                             : sign_of(first->t - second->t);
}

Status drawings_find_cuts(Task *task, vesica_drawing *const *drawings, size_t count)
{
    CutFinder finder = {.task = task};
    TRY(index_parametrics(&finder, drawings, count));
    if (!finder.parametrics.nodes.count)
        return STATUS_OK;
    for (size_t i = 0; i < count; i++)
        TRY(add_drawing(&finder, drawings[i]));
    Problem problem = {finder.curves.at, finder.curves.count, .box = EMPTY_BOX};
    for (Index i = 0; i < problem.count; i++)
        problem.box = box_join(problem.box, input_curve_box(task->scratch, &finder.curves.at[i]));
    problem.box = box_pad(problem.box, box_size(problem.box) / 8 + 0x1p-20 * box_magnitude(problem.box));
    Arrangement arrangement = {0};
    TRY(method_run(task, NULL, &problem, &arrangement));
    TRY(note_cuts(&finder, &arrangement.map));
    for (size_t i = 0; i < count; i++)
        if (drawings[i]->cuts.count)
            qsort(drawings[i]->cuts.at, drawings[i]->cuts.count, sizeof(CurveCut), by_segment);
    return STATUS_OK;
}
