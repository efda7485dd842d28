// Asks the sweep where ellipses and splines meet the other curves of a job's drawings.
#include "dxf/fitting.h"

#include "dxf/bounds.h"

/// What one curve of the sweep stands for: a stretch of a freeform stroke, or else nothing to note.
typedef struct {
    Fitting *fitting;
    size_t stroke;
    double from, to;
    double near;
} Stretch;

typedef struct {
    vesica_context *context;
    vesica_curves *curves;
    vesica_arrangement *arrangement;
    VECTOR(Stretch) stretches;
    CPLQuadTree *freeforms; ///< The extents of the freeform strokes.
    int64_t edge;           ///< The next one that the arrangement will give.
} Search;

static Extent extent_of(Stroke stroke)
{
    return stroke.kind == STROKE_FREEFORM ? freeform_extent(stroke.curve) : stroke_extent(stroke);
}

static vesica_status add_stretch(Search *search, Stretch stretch, const Freeform *curve)
{
    APPEND(search->stretches, stretch);
    if (curve->degree == 0) {
        const double radians = HALF_TURN / 180;
        return vesica_curves_add_ellipse(
            search->context, search->curves, (double[]){curve->centre.x, curve->centre.y},
            (double[]){curve->u.x, curve->u.y}, (double[]){curve->v.x, curve->v.y}, stretch.from * radians,
            stretch.to * radians);
    }
    Freeform *bezier = freeform_trim(curve, stretch.from, stretch.to);
    double points[2 * (MAX_SPLINE_DEGREE + 1)], weights[MAX_SPLINE_DEGREE + 1];
    for (size_t i = 0; i < bezier->count; i++) {
        points[2 * i] = bezier->controls[i].point.x;
        points[2 * i + 1] = bezier->controls[i].point.y;
        weights[i] = bezier->controls[i].weight;
    }
    CPLFree(bezier);
    return vesica_curves_add_bezier(search->context, search->curves, curve->degree, points, weights);
}

static vesica_status add_freeform(Search *search, Fitting *fitting, size_t index)
{
    Stroke stroke = fitting->drawing->figure.strokes.at[index];
    Stretch stretch = {fitting, index, stroke.from, stroke.from,
                       MEETING_SHARE * freeform_size(stroke) + freeform_resolution(stroke.curve)};
    vesica_status status = VESICA_OK;
    while (status == VESICA_OK && stretch.to != stroke.to) {
        stretch.from = stretch.to;
        stretch.to =
            stroke.curve->degree ? freeform_next_break(stroke.curve, stretch.from, stroke.to) : stroke.to;
        status = add_stretch(search, stretch, stroke.curve);
    }
    return status;
}

static vesica_status add_plain(Search *search, Stroke stroke)
{
    Trail trail = {
        xy_equal(stroke.start, stroke.end) && stroke.kind == STROKE_LINE ? TRAIL_POINT : TRAIL_LINE, 0, 1};
    Buffer bytes = {0};
    Wkb wkb = figure_write_wkb(&(Figure){{&stroke, 1, 1}, {&trail, 1, 1}}, false, &bytes);
    APPEND(search->stretches, (Stretch){0});
    vesica_status status = vesica_curves_add_wkb(search->context, search->curves, wkb.bytes, wkb.size);
    buffer_free(&bytes);
    return status;
}

/// Adds the strokes that come near a freeform other than themselves.
static vesica_status add_drawing(Search *search, Fitting *fitting)
{
    vesica_status status = VESICA_OK;
    const Figure *figure = &fitting->drawing->figure;
    for (size_t i = 0; i < figure->strokes.count && status == VESICA_OK; i++) {
        Stroke stroke = figure->strokes.at[i];
        Extent extent = extent_of(stroke);
        int near_count;
        CPLFree(CPLQuadTreeSearch(search->freeforms, &extent, &near_count));
        if (near_count > 0)
            status =
                stroke.kind == STROKE_FREEFORM ? add_freeform(search, fitting, i) : add_plain(search, stroke);
    }
    return status;
}

/// Notes each parameter at which a stretch passes a vertex. There are two where it crosses itself.
static void note_vertex(Stretch stretch, Xyz vertex)
{
    enum { CHORDS = 32 };
    const Freeform *curve = stretch.fitting->drawing->figure.strokes.at[stretch.stroke].curve;
    double from = stretch.from;
    Xyz start = freeform_point(curve, from);
    for (int i = 1; i <= CHORDS; i++) {
        double to = i == CHORDS ? stretch.to : stretch.from + (stretch.to - stretch.from) * i / CHORDS;
        Xyz end = freeform_point(curve, to);
        if (xy_distance(vertex, xyz_mix(start, 0.5, end, 0.5)) <= xy_distance(start, end)) {
            double t = freeform_project(curve, vertex, from, to);
            Xyz point = freeform_point(curve, t);
            if (xy_distance(point, vertex) <= stretch.near)
                APPEND(stretch.fitting->meetings,
                       (Meeting){stretch.stroke, t, {vertex.x, vertex.y, point.z}});
        }
        from = to;
        start = end;
    }
}

static int note_edge(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                     size_t parent_count)
{
    (void)wkb, (void)size;
    Search *search = user;
    int64_t ends[2];
    vesica_context *own = vesica_context_new();
    bool failed = vesica_arrangement_edge(own, search->arrangement, search->edge++, ends, NULL) != VESICA_OK;
    for (int end = 0; end < 2 && !failed; end++) {
        double place[2];
        int64_t degree;
        failed = vesica_arrangement_vertex(own, search->arrangement, ends[end], place, &degree) != VESICA_OK;
        for (size_t i = 0; i < parent_count && !failed && (degree > 2 || parent_count > 1); i++)
            if (search->stretches.at[parents[i]].fitting)
                note_vertex(search->stretches.at[parents[i]], (Xyz){place[0], place[1], 0});
    }
    vesica_context_free(own);
    return failed;
}

static int by_stroke(const void *a, const void *b)
{
    const Meeting *first = a, *second = b;
    if (first->stroke != second->stroke)
        return first->stroke < second->stroke ? -1 : 1;
    return (first->t > second->t) - (first->t < second->t);
}

/// Indexes the freeform strokes, and returns their extent.
static Extent index_freeforms(Search *search, Fittings fittings)
{
    Extent all = NO_EXTENT;
    for (int pass = 0; pass < 2; pass++) {
        for (int side = 0; side < 2; side++) {
            const Figure *figure =
                fittings.sides[side] ? &fittings.sides[side]->drawing->figure : &(Figure){0};
            for (size_t i = 0; i < figure->strokes.count; i++) {
                if (figure->strokes.at[i].kind != STROKE_FREEFORM)
                    continue;
                Extent extent = freeform_extent(figure->strokes.at[i].curve);
                all = extent_join(all, extent);
                if (pass == 1)
                    CPLQuadTreeInsertWithBounds(search->freeforms, &figure->strokes.at[i], &extent);
            }
        }
        if (pass == 0)
            search->freeforms = CPLQuadTreeCreate(&all, NULL);
    }
    return all;
}

vesica_status fittings_find_meetings(Fittings fittings, vesica_context *context)
{
    Search search = {.context = context};
    double size = extent_size(index_freeforms(&search, fittings));
    vesica_status status = vesica_curves_new(context, &search.curves);
    for (int side = 0; side < 2 && status == VESICA_OK && size > 0; side++)
        if (fittings.sides[side])
            status = add_drawing(&search, fittings.sides[side]);
    if (status == VESICA_OK && size > 0)
        status = vesica_arrange(context, search.curves, NULL, "sweep", &search.arrangement);
    if (status == VESICA_OK && size > 0) // Only the ends of edges matter, so any fit will do.
        status = vesica_arrangement_edges(context, search.arrangement, size, note_edge, &search);
    for (int side = 0; side < 2; side++) {
        Fitting *fitting = fittings.sides[side];
        if (fitting && fitting->meetings.count > 0)
            qsort(fitting->meetings.at, fitting->meetings.count, sizeof(Meeting), by_stroke);
    }
    vesica_arrangement_free(search.arrangement);
    vesica_curves_free(search.curves);
    CPLQuadTreeDestroy(search.freeforms);
    CPLFree(search.stretches.at);
    return status;
}
