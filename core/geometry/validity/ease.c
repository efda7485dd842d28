#include "geometry/validity/ease.h"

#include "geometry/segment.h"
#include "index/box_tree.h"
#include "number/angle.h"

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

/// How much an arc bends, or 0 if it is not within `reach` of a place.
static double bend_at(Scratch *scratch, const Geometry *geometry, Index segment, Point place, double reach)
{
    Arc arc;
    Curve curve = segment_curve(scratch, geometry, segment, &arc);
    return curve_arc(curve) && arc_distance(curve, place) <= reach ? fabs(arc.curvature) : 0;
}

/// Of some arcs, chooses those at a place that bend most. They are two if a circle has a vertex there.
static Status choose_tightest(Task *task, const Geometry *geometry, List arcs, Point place, double reach,
                              Indices *chosen)
{
    const double alike = 1 - 0x1p-20;
    double most = 0;
    for (Index i = 0; i < arcs.count; i++)
        most = greater(most, bend_at(task->scratch, geometry, arcs.at[i], place, reach));
    for (Index i = 0; i < arcs.count; i++)
        if (bend_at(task->scratch, geometry, arcs.at[i], place, reach) > alike * most)
            TRY(PUSH(&task->arena, *chosen, arcs.at[i]));
    return STATUS_OK;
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
        TRY(choose_tightest(task, geometry, list_of(near), place, reach, &chosen));
    }
    TRY(indices_sort_unique(&task->arena, &chosen));
    for (Index i = 0; i < chosen.count; i++)
        flatten(task->scratch, geometry, chosen.at[i], depth);
    *has_moved = chosen.count > 0;
    return STATUS_OK;
}

/// A side as it leaves a vertex.
typedef struct {
    Point vertex;
    double bearing;
    double doubt; ///< How far rounding may turn it.
} Departure;

typedef ARRAY(Departure) Departures;

/// A half circle that stands upright or level has the same tangents for any reader.
static double doubt_of(Curve curve, double depth)
{
    const Arc *arc = curve_arc(curve);
    if (!arc || (arc->cos_half == 0 && arc->tangent.x * arc->tangent.y == 0))
        return 0;
    return depth / greater(point_distance(curve.start, curve.end), point_distance(curve.start, arc->through));
}

static Status list_departures(Task *task, const Geometry *geometry, Departures *departures)
{
    double depth = ease_least_depth(task->scratch, geometry);
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++) {
        for (Index i = path->first; i < path_last(*path); i = segment_end(geometry, i)) {
            Arc arc;
            Curve curve = segment_curve(task->scratch, geometry, i, &arc);
            for (int end = 0; end < 2 && !curve_is_closed(curve); end++)
                TRY(PUSH(&task->arena, *departures,
                         (Departure){end ? curve.end : curve.start,
                                     angle_of(arc_heading((Spoke){curve, end})), doubt_of(curve, depth)}));
        }
    }
    return STATUS_OK;
}

static bool departure_precedes(void *departures, Index first, Index second)
{
    Departure a = ((const Departure *)departures)[first], b = ((const Departure *)departures)[second];
    return point_equal(a.vertex, b.vertex) ? a.bearing < b.bearing : point_precedes(a.vertex, b.vertex);
}

static Status find_narrow_cusps(Task *task, const Geometry *geometry, Faults *cusps)
{
    Departures all = {0};
    Index *order;
    TRY(list_departures(task, geometry, &all));
    TRY(indices_count_up(&task->arena, all.count, &order));
    TRY(indices_sort(&task->arena, order, all.count, departure_precedes, all.at));
    for (Index i = 0, first = 0; i < all.count; i++) {
        Departure own = all.at[order[i]];
        bool is_last = i + 1 == all.count || !point_equal(own.vertex, all.at[order[i + 1]].vertex);
        Departure next = all.at[order[is_last ? first : i + 1]];
        if (next.bearing - own.bearing + (is_last ? 2 * PI : 0) < own.doubt + next.doubt)
            TRY(PUSH(&task->arena, *cusps, (Fault){"narrow cusp", own.vertex}));
        first = is_last ? i + 1 : first;
    }
    return STATUS_OK;
}

Status find_narrows(Task *task, const Geometry *geometry, Faults *narrows)
{
    TRY(find_narrow_cusps(task, geometry, narrows));
    Geometry swollen = *geometry;
    TRY(ALLOC(&task->arena, swollen.points.at, geometry->points.count));
    memcpy(swollen.points.at, geometry->points.at, geometry->points.count * sizeof(Point));
    double depth = ease_least_depth(task->scratch, geometry);
    for (Index i = 1; i < geometry->points.count; i++) {
        if (!geometry->is_through.at[i])
            continue;
        Curve curve = segment_curve(task->scratch, geometry, i - 1, &(Arc){0});
        if (!curve_is_closed(curve) && doubt_of(curve, depth) > 0)
            flatten(task->scratch, &swollen, i - 1, -depth / 2);
    }
    return validity_check(task, &swollen, narrows->count + geometry->points.count, narrows);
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
    for (bool has_moved = true; has_moved;) {
        Faults faults = {0};
        TRY(validity_check(task, geometry, geometry->points.count, &faults));
        *is_valid = faults.count == 0;
        if (*is_valid)
            return STATUS_OK;
        if ((*moved += depth) > limit)
            break;
        TRY(ease_faults(task, geometry, faults, depth, &has_moved));
        depth *= EASE_GROWTH;
    }
    memcpy(geometry->points.at, before, geometry->points.count * sizeof *before);
    *moved = 0;
    return STATUS_OK;
}
