// The readers refuse bad input with a message, so a failure here is a fault of the code that made the input.
#include "builders/preconditions.h"

#include "number/angle.h"
#include "number/orientation.h"

static Status check_points(Task *task, const Geometry *geometry, Index index)
{
    Path path = geometry->paths.at[index];
    const bool *is_through = geometry->is_through.at;
    for (Index point = path.first; point <= path_last(path); point++) {
        INVARIANT(task, isfinite(geometry->points.at[point].x) && isfinite(geometry->points.at[point].y),
                  "an input point is finite");
        INVARIANT(task, geometry->path_of.at[point] == index, "a point knows its path");
        INVARIANT(task,
                  !is_through[point] ||
                      (point > path.first && point < path_last(path) && !is_through[point - 1]),
                  "a through point lies between the two ends of its arc");
    }
    return STATUS_OK;
}

static Status check_path(Task *task, const Geometry *geometry, Index index)
{
    const Path *paths = geometry->paths.at, path = paths[index];
    INVARIANT(task, path.count > 0 && (size_t)path.first + path.count <= geometry->points.count,
              "a path has points");
    INVARIANT(task,
              path.feature < geometry->feature_count && (!index || paths[index - 1].feature <= path.feature),
              "paths are in the order of their features");
    TRY(check_points(task, geometry, index));
    INVARIANT(task,
              role_dimension(path.role) < 2 ||
                  point_equal(geometry->points.at[path.first], geometry->points.at[path_last(path)]),
              "a ring ends where it starts");
    return STATUS_OK;
}

Status geometry_check(Task *task, const Geometry *geometry)
{
    Index count = geometry->points.count;
    INVARIANT(task,
              geometry->is_through.count == count && geometry->path_of.count == count &&
                  (!geometry_has_ordinates(geometry) || geometry->ordinates.count == count),
              "the arrays of a geometry have an item for each point");
    for (Index path = 0; path < geometry->paths.count; path++)
        TRY(check_path(task, geometry, path));
    return STATUS_OK;
}

Status geometry_check_polygons(Task *task, const Geometry *geometry)
{
    const Path *paths = geometry->paths.at;
    for (Index i = 0; i < geometry->paths.count; i++)
        if (role_dimension(paths[i].role) == 2)
            INVARIANT(task,
                      paths[i].shell <= i && paths[paths[i].shell].role == ROLE_SHELL &&
                          paths[paths[i].shell].feature == paths[i].feature,
                      "a hole follows a shell of its feature");
    return STATUS_OK;
}

static bool has_positive_weights(Bezier bezier)
{
    for (int i = 0; i <= bezier.degree; i++)
        if (!(bezier.weights[i] > 0))
            return false;
    return true;
}

/// A full turn may be off by the rounding of its two angles.
static bool turns_at_most_once(Ellipse ellipse)
{
    return fabs(ellipse.to - ellipse.from) <= 2 * PI + 4 * ROUNDOFF * (fabs(ellipse.from) + fabs(ellipse.to));
}

Status problem_check(Task *task, const Problem *problem)
{
    for (Index i = 0; i < problem->count; i++) {
        const InputCurve *curve = &problem->input_curves[i];
        if (curve->kind == INPUT_ARC && !point_equal(curve->start, curve->end))
            INVARIANT(task, orientation(task->scratch, curve->start, curve->through, curve->end) != 0,
                      "the points of an arc are not collinear");
        if (curve->kind == INPUT_ELLIPSE)
            INVARIANT(task, turns_at_most_once(curve->ellipse), "an ellipse makes a full turn at most");
        if (curve->kind == INPUT_BEZIER)
            INVARIANT(task, has_positive_weights(curve->bezier), "a Bézier segment has positive weights");
    }
    return STATUS_OK;
}
