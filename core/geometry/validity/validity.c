// Checking a geometry feature by feature.
#include "geometry/validity/inspection.h"

Status inspection_report(Inspection *inspection, const char *reason, Point place)
{
    Faults *faults = inspection->faults;
    if (!faults->count || LAST(*faults).reason != reason || !point_equal(LAST(*faults).place, place))
        TRY(PUSH(&inspection->task->arena, *faults, (Fault){reason, place}));
    return faults->count < inspection->most_faults ? STATUS_OK : STATUS_CANCELLED;
}

static Status add_sides(Inspection *inspection, Index ring)
{
    const Geometry *geometry = inspection->geometry;
    Arena *arena = &inspection->task->arena;
    Path path = geometry->paths.at[ring];
    Index first = inspection->sides.count;
    TRY(RESERVE(arena, inspection->sides, path.count));
    for (Index segment = path.first; segment < path_last(path); segment = segment_end(geometry, segment)) {
        Curve curve = segment_curve(inspection->task->scratch, geometry, segment, &(Arc){0});
        if (curve_is_line(curve) && curve_is_closed(curve))
            continue;
        Index side = inspection->sides.count++;
        Box box = box_of(curve.start, curve.end);
        if (!curve_is_line(curve)) {
            box = curve_ops(curve)->box(curve);
            TRY(arc_keep(arena, &curve));
        }
        inspection->sides.at[side] = (RingSegment){curve, ring, side - 1};
        TRY(box_tree_add(arena, &inspection->tree, box, side));
    }
    if (inspection->sides.count > first)
        inspection->sides.at[first].previous = inspection->sides.count - 1;
    return STATUS_OK;
}

/// Checks the paths from `first` up to `end`.
static Status inspect_feature(Inspection *inspection, Index first, Index end)
{
    const Geometry *geometry = inspection->geometry;
    Index faults_before = inspection->faults->count, lenses_before = inspection->lenses->count;
    inspection->sides.count = inspection->touches.count = inspection->tree.nodes.count = 0;
    inspection->tree.height = 0;

    for (Index i = first; i < end; i++) {
        Path path = geometry->paths.at[i];
        if (path.role != ROLE_POINT && !path_has_length(geometry, path))
            TRY(inspection_report(inspection, "too few points", geometry->points.at[path.first]));
        else if (role_dimension(path.role) == 2)
            TRY(add_sides(inspection, i));
    }
    TRY(box_tree_finish(&inspection->task->arena, &inspection->tree));
    TRY(inspect_intersections(inspection));
    bool can_nest = end - first > 1 && inspection->faults->count == faults_before &&
                    inspection->lenses->count == lenses_before;
    return can_nest ? inspect_nesting(inspection) : STATUS_OK;
}

Status validity_check(Task *task, const Geometry *geometry, Index most, Faults *faults)
{
    return validity_check_but_lenses(task, geometry, 0, most, faults, &(Lenses){0});
}

Status validity_check_but_lenses(Task *task, const Geometry *geometry, double tolerance, Index most,
                                 Faults *faults, Lenses *lenses)
{
    Inspection inspection = {.task = task,
                             .geometry = geometry,
                             .faults = faults,
                             .most_faults = most,
                             .tolerance = tolerance,
                             .lenses = lenses};
    inspection.tree.frame = frame_around(geometry->points.at, geometry->points.count,
                                         points_magnitude(geometry->points.at, geometry->points.count));
    Status status = STATUS_OK;
    for (Index first = 0, end; first < geometry->paths.count && status == STATUS_OK; first = end) {
        end = geometry_first_path(geometry, geometry->paths.at[first].feature + 1);
        status = inspect_feature(&inspection, first, end);
    }
    return faults->count >= most ? STATUS_OK : status;
}
