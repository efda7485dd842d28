// Winding numbers along a ray that goes straight up, an infinitesimal step to the right of the point.
#include "geometry/locator.h"

#include "number/orientation.h"

enum { COST_OF_ARC = 16 };

Status locator_index(Task *task, Locator *locator, Box window)
{
    const Geometry *geometry = locator->geometry;
    if (locator->path_boxes)
        return STATUS_OK;
    Point middle = box_middle(locator->box);
    locator->tree.frame = frame_around(&middle, !box_is_empty(locator->box), box_magnitude(locator->box));
    TRY(ALLOC(&task->arena, locator->path_boxes, geometry->paths.count));
    for (Index i = 0; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        Box whole = EMPTY_BOX;
        for (Index at = path.first; at != NONE; at = locator_next_segment(geometry, path, at)) {
            Box box = locator_segment_box(task->scratch, geometry, path, at);
            whole = box_join(whole, box);
            if (box.xmin <= window.xmax && box.xmax >= window.xmin)
                TRY(box_tree_add(&task->arena, &locator->tree, box, at));
        }
        locator->path_boxes[i] = whole;
    }
    return box_tree_finish(&task->arena, &locator->tree);
}

/// Adds a straight segment's part of the winding number, and says whether the point may be near it instead.
static inline bool pass_line(const Search *search, Point a, Point b, Point point, int *winding)
{
    Point along = point_sub(b, a);
    double cross = point_cross(along, point_sub(point, a));
    int leftward = (a.x > point.x) - (b.x > point.x), is_left = cross > 0;
    if (!(fabs(cross) > search->clearance * (fabs(along.x) + fabs(along.y)) + UNDERFLOW_ERROR)) {
        if (box_meets(box_pad(box_of(a, b), search->clearance), box_of(point, point)))
            return true;
        is_left = leftward && orientation(search->task->scratch, a, b, point) > 0;
    }
    *winding += leftward * (is_left == (leftward > 0));
    return false;
}

static bool pass_arc(Search *search, Curve curve, Point point, int *winding)
{
    Scratch *scratch = search->task->scratch;
    if (curve_is_line(curve))
        return pass_line(search, curve.start, curve.end, point, winding);
    search->cost += COST_OF_ARC;
    if (!(arc_distance(curve, point) > search->clearance))
        return true;
    Passage passages[2];
    for (int i = ARC_OPS.passages(scratch, curve, point.x, passages); i-- > 0;)
        if (ARC_OPS.compare_to_point(scratch, passages[i], point) > 0)
            *winding += passages[i].rightward ? -1 : 1;
    return false;
}

static inline bool pass_segment(Search *search, const Geometry *geometry, Path path, Index segment,
                                Point point, int *winding)
{
    const Point *points = geometry->points.at + segment;
    if (path.count > 1 && geometry->is_through.at[segment + 1])
        return pass_arc(search, segment_curve(search->task->scratch, geometry, segment, &(Arc){0}), point,
                        winding);
    return pass_line(search, points[0], points[path.count > 1], point, winding);
}

/// The polygons around a point, as the rings that wind around it come up in their order.
typedef struct {
    Index shell;    ///< The last shell, unless one of its holes has come up. Otherwise NONE.
    bool is_inside; ///< Of an earlier polygon.
} Enclosure;

static inline void enclose(Enclosure *enclosure, Path path)
{
    if (path.role == ROLE_SHELL)
        *enclosure = (Enclosure){path.shell, enclosure->is_inside || enclosure->shell != NONE};
    else if (path.role == ROLE_HOLE && path.shell == enclosure->shell)
        enclosure->shell = NONE;
}

static inline Place place_of(Enclosure enclosure)
{
    return enclosure.is_inside || enclosure.shell != NONE ? PLACE_INSIDE : PLACE_OUTSIDE;
}

static Place find_by_scan(const Locator *locator, Search *search, Point point)
{
    const Geometry *geometry = locator->geometry;
    Enclosure enclosure = {NONE, false};
    for (Index i = 0; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        int winding = 0;
        for (Index at = path.first; at != NONE; at = locator_next_segment(geometry, path, at))
            if (pass_segment(search, geometry, path, at, point, &winding))
                return PLACE_NEAR;
        if (winding)
            enclose(&enclosure, path);
    }
    return place_of(enclosure);
}

/// Each crossing is a path, and its part of that path's winding number.
static Status sum_crossings(const Geometry *geometry, Search *search, Place *place)
{
    Pairs crossings = search->crossings;
    Enclosure enclosure = {NONE, false};
    if (crossings.count > 1)
        TRY(pairs_sort(&search->task->arena, crossings));
    for (Index i = 0; i < crossings.count;) {
        Index path = pair_high(crossings.at[i]), winding = 0;
        for (; i < crossings.count && pair_high(crossings.at[i]) == path; i++)
            winding += pair_low(crossings.at[i]);
        if (winding)
            enclose(&enclosure, geometry->paths.at[path]);
    }
    *place = place_of(enclosure);
    return STATUS_OK;
}

static Status find_by_tree(const Locator *locator, Search *search, Point point, Place *place)
{
    const Geometry *geometry = locator->geometry;
    Box around = box_pad(box_of(point, point), search->clearance), ray = around;
    ray.ymax = INFINITY;
    search->crossings.count = search->segments.count = 0;
    TRY(box_tree_collect(&search->task->arena, &locator->tree, ray, &search->segments));
    search->cost += search->segments.count;
    *place = PLACE_NEAR;
    for (Index i = 0; i < search->segments.count;) {
        const Index *found = search->segments.at;
        Index number = geometry->path_of.at[found[i]];
        Path path = geometry->paths.at[number];
        bool matters = box_meets(locator->path_boxes[number], around);
        int winding = 0;
        for (; i < search->segments.count && found[i] - path.first < path.count; i++)
            if (matters && pass_segment(search, geometry, path, found[i], point, &winding))
                return STATUS_OK;
        if (winding)
            TRY(PUSH(&search->task->arena, search->crossings, pair_of(number, (Index)winding)));
    }
    return sum_crossings(geometry, search, place);
}

Status locator_find(const Locator *locator, Search *search, Point point, Place *place)
{
    *place = locator_glance(locator, point, search->clearance);
    if (*place != PLACE_NEAR)
        return STATUS_OK;
    if (locator->path_boxes)
        return find_by_tree(locator, search, point, place);
    *place = find_by_scan(locator, search, point);
    return STATUS_OK;
}

/// Whether a window is small, and the raster shows that no path meets it.
static bool is_blank(const Raster *raster, Box window)
{
    enum { MOST_CELLS = 32 };
    const Tiling *tiling = &raster->tiling;
    if (!raster->places)
        return false;
    Index left = tiling_column(tiling, window.xmin), right = tiling_column(tiling, window.xmax);
    Index bottom = tiling_row(tiling, window.ymin), top = tiling_row(tiling, window.ymax);
    if ((right - left + 1) * (top - bottom + 1) > MOST_CELLS)
        return false;
    for (Index row = bottom; row <= top; row++)
        for (Index column = left; column <= right; column++)
            if (raster->places[row * tiling->columns + column] == PLACE_NEAR)
                return false;
    return true;
}

Status locator_collect(const Locator *locator, Search *search, Box window)
{
    const Geometry *geometry = locator->geometry;
    search->segments.count = 0;
    if (is_blank(&locator->raster, window))
        return STATUS_OK;
    if (locator->path_boxes)
        return box_tree_collect(&search->task->arena, &locator->tree, window, &search->segments);
    for (Index i = 0; i < geometry->paths.count; i++) {
        Path path = geometry->paths.at[i];
        for (Index at = path.first; at != NONE; at = locator_next_segment(geometry, path, at))
            if (box_meets(window, locator_segment_box(search->task->scratch, geometry, path, at)))
                TRY(PUSH(&search->task->arena, search->segments, at));
    }
    return STATUS_OK;
}
