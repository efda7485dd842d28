#include "geometry/validity/ease.h"

#include "geometry/segment.h"
#include "index/box_tree.h"

#include <string.h>

static Status index_arcs(Task *task, const Geometry *geometry, BoxTree *arcs)
{
    const Point *points = geometry->points.at;
    arcs->frame =
        frame_around(points, geometry->points.count, points_magnitude(points, geometry->points.count));
    for (Index i = 1; i < geometry->points.count; i++)
        if (geometry->is_through.at[i])
            TRY(box_tree_add(&task->arena, arcs, segment_box(task->scratch, geometry, i - 1), i - 1));
    return box_tree_finish(&task->arena, arcs);
}

/// Of some arcs, the one that bends most among those within `reach` of a place, or NONE.
static Index tightest_at(Scratch *scratch, const Geometry *geometry, List arcs, Point place, double reach)
{
    Index tightest = NONE;
    double most = 0;
    for (Index i = 0; i < arcs.count; i++) {
        Arc arc;
        Curve curve = segment_curve(scratch, geometry, arcs.at[i], &arc);
        if (curve_arc(curve) && fabs(arc.curvature) > most && arc_distance(curve, place) <= reach) {
            most = fabs(arc.curvature);
            tightest = arcs.at[i];
        }
    }
    return tightest;
}

static void flatten(Scratch *scratch, Geometry *geometry, Index segment, double depth)
{
    Curve curve = segment_curve(scratch, geometry, segment, &(Arc){0});
    Point middle = arc_middle(curve);
    Point rise = point_sub(middle, point_scale(point_sub(curve.end, curve.start), 0.5));
    Point drop = point_scale(rise, lesser(depth / point_norm(rise), 0.5));
    Point *points = geometry->points.at + segment;
    points[1] = point_add(curve.start, point_sub(middle, drop));
    if (segment_path(geometry, segment)->count == 3 && curve_is_closed(curve))
        points[0] = points[2] = point_add(curve.start, point_scale(drop, 0.5));
}

Status ease_faults(Task *task, Geometry *geometry, Faults faults, double depth, bool *has_moved)
{
    BoxTree arcs = {0};
    Indices near = {0}, chosen = {0};
    double reach = depth + resolution_in(geometry_box(task->scratch, geometry));
    TRY(index_arcs(task, geometry, &arcs));
    for (Index i = 0; i < faults.count; i++, near.count = 0) {
        Point place = faults.at[i].place;
        TRY(box_tree_collect(&task->arena, &arcs, box_pad(box_of(place, place), reach), &near));
        Index arc = tightest_at(task->scratch, geometry, list_of(near), place, reach);
        TRY(arc == NONE ? STATUS_OK : PUSH(&task->arena, chosen, arc));
    }
    TRY(indices_sort_unique(&task->arena, &chosen));
    for (Index i = 0; i < chosen.count; i++)
        flatten(task->scratch, geometry, chosen.at[i], depth);
    *has_moved = chosen.count > 0;
    return STATUS_OK;
}

double ease_least_depth(Scratch *scratch, const Geometry *geometry)
{
    return 8 * ROUNDOFF * box_magnitude(geometry_box(scratch, geometry));
}

Status ease_until_valid(Task *task, Geometry *geometry, double limit, bool *is_valid, double *moved)
{
    Point *before;
    TRY(ALLOC(&task->arena, before, geometry->points.count));
    memcpy(before, geometry->points.at, geometry->points.count * sizeof *before);
    double depth = ease_least_depth(task->scratch, geometry);
    *moved = 0;
    for (bool has_moved = true; has_moved; depth *= EASE_GROWTH) {
        Faults faults = {0};
        TRY(validity_check(task, geometry, geometry->points.count, &faults));
        *is_valid = faults.count == 0;
        if (*is_valid)
            return STATUS_OK;
        if ((*moved += depth) > limit)
            break;
        TRY(ease_faults(task, geometry, faults, depth, &has_moved));
    }
    memcpy(geometry->points.at, before, geometry->points.count * sizeof *before);
    *moved = 0;
    return STATUS_OK;
}
