#include "algebraic/exact/isolated_points.h"

#include "algebraic/exact/component.h"

/// Each coordinate of a rounded point is within this of the true one.
#define ROUNDING (16 * ROUNDOFF)

static bool has_isolated_point(const Component *component, Abscissa *x, double y)
{
    BallRoots points;
    ball_roots_init(&points);
    component_points(&points, component, x, 2 * FIRST_PRECISION);
    bool is_found = false;
    for (int rank = 0; rank < points.count && !is_found; rank++)
        is_found = fabs(arf_get_d(arb_midref(points.at + rank), ARF_RND_NEAR) - y) <=
                       ROUNDING + mag_get_d(arb_radref(points.at + rank)) &&
                   component_is_isolated(component, x, rank);
    ball_roots_clear(&points);
    return is_found;
}

static bool is_isolated_point(const Component *component, Point point)
{
    for (int i = 0; i < component->critical_count; i++) {
        const Critical *critical = &component->criticals[i];
        if (!critical->is_plain && fabs(abscissa_round(critical->x) - point.x) <= ROUNDING &&
            has_isolated_point(component, critical->x, point.y))
            return true;
    }
    return false;
}

Status keep_isolated_points(Task *task, const Bivariate *f, Point *points, Index *count)
{
    Task helper = task_helper(task);
    AbscissaPool axis = {.task = &helper, .window = 1};
    Component component = {0};
    Status status = component_init(&component, &axis, f);
    Index kept = 0;
    for (Index i = 0; i < *count && status == STATUS_OK; i++)
        if (is_isolated_point(&component, points[i]))
            points[kept++] = points[i];
    *count = kept;
    component_clear(&component);
    axis_free(&axis);
    return task_dismiss(task, &helper, status);
}
