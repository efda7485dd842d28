// Nothing comes near anything else if normalizing under a tolerance changes nothing.
#include "ops/corners.h"

#include "builders/normalize/normalize.h"
#include "geometry/validity/validity.h"

/// Corners serve beside geometries whose coordinates are up to this many times as large.
#define HEADROOM 2

/// In clearances: the least distance from a vertex to another, or to a segment that does not end at it.
#define ROOM 64

/// The least sine of an acute corner. A move by one clearance turns a segment by 1 / ROOM at most.
#define LEAST_SINE (4.0 / ROOM)

static Status has_room(Task *task, const Geometry *geometry, Precision precision, bool *is_roomy)
{
    Faults faults = {0};
    Map map;
    TRY(validity_check(task, geometry, 1, &faults));
    if (!faults.count)
        TRY(normalize(task, geometry, precision, &map));
    *is_roomy = !faults.count && map.error_bound == 0;
    return STATUS_OK;
}

static bool is_corner(const Geometry *geometry, Path ring, Index point)
{
    Index before = (point == ring.first ? path_last(ring) : point) - 1;
    const bool *is_through = geometry->is_through.at;
    const Point *points = geometry->points.at;
    Point u = point_sub(points[before], points[point]), v = point_sub(points[point + 1], points[point]);
    return !is_through[before] && !is_through[point] && !is_through[point + 1] &&
           greater(fabs(point_cross(u, v)), -point_dot(u, v)) > LEAST_SINE * point_norm(u) * point_norm(v);
}

Status corners_find(Task *task, const Geometry *geometry, Box box, Corners *corners)
{
    *corners = (Corners){0};
    Precision precision = {.magnitude = box_magnitude(box)};
    bool may_have_any = precision.magnitude >= MIN_MAGNITUDE && geometry->points.count < MAX_COUNT / 4;
    for (Index i = 0; i < geometry->paths.count; i++)
        may_have_any &= role_dimension(geometry->paths.at[i].role) == 2;
    double clearance = HEADROOM * precision_clearance(precision);
    precision.tolerance = ROOM * clearance;
    // A tolerance would merge the vertices of a very dense ring, round after round.
    for (Index i = 1; i < geometry->points.count; i++)
        may_have_any &= geometry->path_of.at[i] != geometry->path_of.at[i - 1] ||
                        point_taxicab(point_sub(geometry->points.at[i], geometry->points.at[i - 1])) >
                            2 * precision.tolerance;
    if (may_have_any) {
        Task helper = task_helper(task);
        TRY(task_dismiss(task, &helper, has_room(&helper, geometry, precision, &may_have_any)));
    }
    if (!may_have_any)
        return STATUS_OK;
    for (corners->size = 1; corners->size < 2 * geometry->points.count;)
        corners->size *= 2;
    TRY(ALLOC_NONE(&task->arena, corners->table, corners->size));
    corners->clearance = clearance;
    for (const Path *ring = geometry->paths.at; ring < geometry->paths.at + geometry->paths.count; ring++)
        for (Index point = ring->first; point < path_last(*ring); point++)
            if (is_corner(geometry, *ring, point))
                *corners_place_of(corners, geometry->points.at, geometry->points.at[point]) = point;
    return STATUS_OK;
}
