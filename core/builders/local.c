#include "builders/local.h"

/// A box is far from the origin at this many times its size.
enum { FAR = 16 };

/// Doubles within a factor of two of each other have an exact difference (Sterbenz).
static double origin_between(double low, double high)
{
    return (low > 0 && high <= 2 * low) || (high < 0 && low >= 2 * high) ? (low + high) / 2 : 0;
}

Point exact_origin(Box box)
{
    return (Point){origin_between(box.xmin, box.xmax), origin_between(box.ymin, box.ymax)};
}

Point local_origin(Box box)
{
    return box_magnitude(box) > FAR * box_size(box) ? exact_origin(box) : (Point){0, 0};
}

static Status move_bound(Arena *arena, double origin, Fraction *bound)
{
    mpq_t moved;
    mpq_init(moved);
    mpq_set_d(moved, origin);
    mpq_sub(moved, *bound, moved);
    Status status = fraction_keep(arena, moved, bound);
    mpq_clear(moved);
    return status;
}

static Status move_zeros(Arena *arena, Point origin, Zeros *zeros)
{
    zeros->origin_x += origin.x;
    TRY(zeros->xmin ? move_bound(arena, origin.x, &zeros->xmin) : STATUS_OK);
    TRY(zeros->xmax ? move_bound(arena, origin.x, &zeros->xmax) : STATUS_OK);
    return polynomial_shift(arena, origin.x, origin.y, &zeros->polynomial);
}

static Status move_bezier(Arena *arena, Point origin, Bezier *bezier)
{
    Point *points;
    TRY(ALLOC(arena, points, bezier->degree + 1));
    for (int i = 0; i <= bezier->degree; i++)
        points[i] = point_sub(bezier->points[i], origin);
    bezier->points = points;
    return STATUS_OK;
}

static Status move_curve(Arena *arena, Point origin, InputCurve *curve)
{
    curve->start = point_sub(curve->start, origin);
    curve->end = point_sub(curve->end, origin);
    if (curve->kind == INPUT_ARC)
        curve->through = point_sub(curve->through, origin);
    if (curve->kind == INPUT_ELLIPSE)
        curve->ellipse.centre = point_sub(curve->ellipse.centre, origin);
    if (curve->kind == INPUT_BEZIER)
        return move_bezier(arena, origin, &curve->bezier);
    return curve->kind == INPUT_POLYNOMIAL ? move_zeros(arena, origin, &curve->zeros) : STATUS_OK;
}

Status problem_from_origin(Arena *arena, const Problem *problem, Point origin, Problem *local)
{
    *local = *problem;
    if (origin.x == 0 && origin.y == 0)
        return STATUS_OK;
    Box box = problem->box;
    local->box = (Box){box.xmin - origin.x, box.ymin - origin.y, box.xmax - origin.x, box.ymax - origin.y};
    InputCurve *curves;
    TRY(ALLOC(arena, curves, problem->count));
    for (Index i = 0; i < problem->count; i++) {
        curves[i] = problem->input_curves[i];
        TRY(move_curve(arena, origin, &curves[i]));
    }
    local->input_curves = curves;
    return STATUS_OK;
}
