// What the methods perturb and exact give beyond a map.
#include "abi/arrangement.h"

#include "builders/perturb/perturb.h"

static Status read_shifts(vesica_context *context, const vesica_arrangement *arrangement, int64_t *moved,
                          double *mean_shift, double *max_shift)
{
    REQUIRE(context, arrangement);
    Shifts shifts = shifts_of(&arrangement->arrangement);
    if (moved)
        *moved = shifts.moved;
    if (mean_shift)
        *mean_shift = shifts.mean;
    if (max_shift)
        *max_shift = shifts.greatest;
    return STATUS_OK;
}

vesica_status vesica_arrangement_shifts(vesica_context *context, const vesica_arrangement *arrangement,
                                        int64_t *moved, double *mean_shift, double *max_shift)
{
    return CALL(context, read_shifts(context, arrangement, moved, mean_shift, max_shift));
}

static Status give_circles(vesica_context *context, const vesica_arrangement *arrangement,
                           vesica_circle_fn circle, void *user)
{
    REQUIRE(context, arrangement);
    REQUIRE(context, circle);
    for (Index i = 0; i < arrangement->arrangement.circles.count; i++) {
        MovedCircle moved = arrangement->arrangement.circles.at[i];
        if (circle(user, arrangement->curve_of.at[moved.input_curve], moved.centre.x, moved.centre.y,
                   moved.radius, moved.shift))
            return STATUS_CANCELLED;
    }
    return STATUS_OK;
}

vesica_status vesica_arrangement_circles(vesica_context *context, const vesica_arrangement *arrangement,
                                         vesica_circle_fn circle, void *user)
{
    return CALL(context, give_circles(context, arrangement, circle, user));
}

static Status read_digits(vesica_context *context, const vesica_arrangement *arrangement, int64_t vertex,
                          const char **x, const char **y)
{
    REQUIRE(context, x);
    REQUIRE(context, y);
    TRY(arrangement_check_cell(context, arrangement, VESICA_COUNT_VERTICES, vertex));
    const char **decimals = arrangement->arrangement.decimals;
    if (!decimals)
        return FAIL(
            &context->task, STATUS_UNSUPPORTED,
            "this arrangement has only doubles: set the digits, and then arrange by the method exact");
    *x = decimals[2 * vertex];
    *y = decimals[2 * vertex + 1];
    return STATUS_OK;
}

vesica_status vesica_arrangement_vertex_digits(vesica_context *context, const vesica_arrangement *arrangement,
                                               int64_t vertex, const char **x, const char **y)
{
    return CALL(context, read_digits(context, arrangement, vertex, x, y));
}
