#include "geometry/move.h"

#include "number/angle.h"

/// Rounding moves a point by less than 12 roundings of the largest coordinate, and a steady arc by less
/// than five times as much as its points.
enum { ERROR_IN_ROUNDINGS = 60 };

/// A steady arc has its through point at least this share of its length from each end.
#define STEADY_SHARE 0.25

typedef struct {
    Task *task;
    const Geometry *input;
    Point turn, shift;
    bool rounds; ///< Whether the motion can change the shape.
    Geometry *moved;
} Mover;

static Status put(Mover *mover, Point point, bool is_through, Ordinates ordinates)
{
    Point turned =
        point_add(point_scale(mover->turn, point.x), point_scale(point_left(mover->turn), point.y));
    TRY(geometry_reserve(&mover->task->arena, mover->moved, 1));
    geometry_put(mover->moved, point_add(turned, mover->shift), is_through, ordinates);
    return STATUS_OK;
}

static Ordinates blend(Ordinates from, Ordinates to, double share)
{
    return (Ordinates){from.z + (to.z - from.z) * share, from.m + (to.m - from.m) * share};
}

/// Puts what lies between the ends of an arc. If two of its three points are close, rounding them would
/// swing it widely, so it becomes two halves with through points at their middles.
static Status put_inside_arc(Mover *mover, Index through)
{
    const Geometry *input = mover->input;
    Arc arc;
    Curve curve = segment_curve(mover->task->scratch, input, through - 1, &arc);
    double place = curve_arc(curve) ? ARC_OPS.share_of(curve, arc.through) : 0;
    if (!mover->rounds || !curve_arc(curve) || point_equal(curve.start, curve.end) ||
        (arc.cos_half >= -0.5 && lesser(place, 1 - place) >= STEADY_SHARE))
        return put(mover, input->points.at[through], true, geometry_ordinates(input, through));
    for (int quarter = 1; quarter <= 3; quarter++) {
        double share = quarter / 4.0;
        bool is_before = share < place;
        Ordinates ordinates =
            blend(geometry_ordinates(input, is_before ? through - 1 : through + 1),
                  geometry_ordinates(input, through), is_before ? share / place : (1 - share) / (1 - place));
        TRY(put(mover, ARC_OPS.point_at(curve, share), quarter != 2, ordinates));
    }
    return STATUS_OK;
}

Status geometry_move(Task *task, const Geometry *input, double degrees, Point shift, Geometry *moved,
                     double *error)
{
    bool rounds = fmod(degrees, 90) != 0 || shift.x != 0 || shift.y != 0;
    Mover mover = {task, input, direction_of_degrees(degrees), shift, rounds, moved};
    *moved = (Geometry){.has_z = input->has_z, .has_m = input->has_m};
    for (Index i = 0; i < input->paths.count; i++) {
        Path path = input->paths.at[i];
        moved->feature_count = path.feature + 1;
        TRY(geometry_begin_path(&task->arena, moved, path.role));
        for (Index point = path.first; point < path.first + path.count; point++)
            TRY(input->is_through.at[point]
                    ? put_inside_arc(&mover, point)
                    : put(&mover, input->points.at[point], false, geometry_ordinates(input, point)));
    }
    moved->feature_count = input->feature_count;
    double magnitude = greater(box_magnitude(geometry_box(task->scratch, input)),
                               box_magnitude(geometry_box(task->scratch, moved)));
    *error = rounds ? ERROR_IN_ROUNDINGS * ROUNDOFF * magnitude : 0;
    return STATUS_OK;
}
