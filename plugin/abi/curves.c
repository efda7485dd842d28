// Sets of curves.
#include "algebraic/formulas/curves.h"
#include "abi/arrangement.h"
#include "abi/operands.h"
#include "algebraic/trace.h"

#include <stdlib.h>

/// The limits of an ellipse's angles, and of the ratio of two weights.
#define MAX_ANGLE 1000.0
#define MAX_WEIGHT_RATIO 1e12

/// The margin of a box around curves is at least these shares of their size and of their coordinates.
#define MARGIN_OF_SIZE 0.125
#define MARGIN_OF_MAGNITUDE 0x1p-20

static Status make_curves(vesica_context *context, vesica_curves **curves)
{
    REQUIRE(context, curves);
    *curves = malloc(sizeof **curves);
    if (!*curves)
        return STATUS_NO_MEMORY;
    **curves = (vesica_curves){0};
    return STATUS_OK;
}

vesica_status vesica_curves_new(vesica_context *context, vesica_curves **curves)
{
    return CALL(context, make_curves(context, curves));
}

void vesica_curves_free(vesica_curves *curves)
{
    if (curves)
        arena_free(&curves->arena);
    free(curves);
}

int64_t vesica_curves_count(const vesica_curves *curves)
{
    return curves ? curves->count : 0;
}

static Status add_text(vesica_context *context, vesica_curves *curves, const char *text, size_t length)
{
    REQUIRE(context, curves);
    REQUIRE(context, text);
    Index before = curves->input_curves.count;
    arena_swap(&context->task.arena, &curves->arena);
    Status status = parse_curves(&context->task, text, length, curves->count, &curves->input_curves);
    arena_swap(&context->task.arena, &curves->arena);
    if (status != STATUS_OK)
        curves->input_curves.count = before;
    curves->count += curves->input_curves.count - before;
    return status;
}

vesica_status vesica_curves_add_text(vesica_context *context, vesica_curves *curves, const char *text,
                                     size_t length)
{
    return CALL(context, add_text(context, curves, text, length));
}

static Status check_point(vesica_context *context, Point point)
{
    if (fabs(point.x) <= MAX_MAGNITUDE && fabs(point.y) <= MAX_MAGNITUDE)
        return STATUS_OK;
    return FAIL(&context->task, STATUS_BAD_INPUT, "the coordinates %g %g are not numbers up to %g", point.x,
                point.y, MAX_MAGNITUDE);
}

/// Adds the segments of a path, for which there is room.
static void put_segments(Scratch *scratch, const Geometry *geometry, Path path, vesica_curves *curves)
{
    InputCurve input_curve = {.kind = INPUT_POINT, .curve = curves->count};
    input_curve.start = input_curve.end = geometry->points.at[path.first];
    Index before = curves->input_curves.count;
    for (Index segment = path.first; segment < path_last(path); segment = segment_end(geometry, segment)) {
        Arc storage;
        Curve curve = segment_curve(scratch, geometry, segment, &storage);
        InputCurve spanned = {
            .kind = INPUT_LINE, .curve = input_curve.curve, .start = curve.start, .end = curve.end};
        if (curve_arc(curve)) {
            spanned.kind = INPUT_ARC;
            spanned.through = storage.through;
        }
        if (curve_arc(curve) || !curve_is_closed(curve))
            curves->input_curves.at[curves->input_curves.count++] = spanned;
    }
    if (curves->input_curves.count == before)
        curves->input_curves.at[curves->input_curves.count++] = input_curve;
}

static Status add_wkb(vesica_context *context, vesica_curves *curves, const void *wkb, size_t size)
{
    REQUIRE(context, curves);
    Geometry geometry = {0};
    if (wkb)
        TRY(operand_read(context, wkb, size, &geometry, NULL));
    for (Index i = 0; i < geometry.points.count; i++)
        TRY(check_point(context, geometry.points.at[i]));
    TRY(RESERVE(&curves->arena, curves->input_curves, geometry.points.count));
    for (Index i = 0; i < geometry.paths.count; i++)
        if (geometry.paths.at[i].count)
            put_segments(context->task.scratch, &geometry, geometry.paths.at[i], curves);
    curves->count++;
    return STATUS_OK;
}

vesica_status vesica_curves_add_wkb(vesica_context *context, vesica_curves *curves, const void *wkb,
                                    size_t size)
{
    return CALL(context, add_wkb(context, curves, wkb, size));
}

static Status add_curve(vesica_curves *curves, InputCurve input_curve)
{
    input_curve.curve = curves->count;
    TRY(PUSH(&curves->arena, curves->input_curves, input_curve));
    curves->count++;
    return STATUS_OK;
}

static Status add_ellipse(vesica_context *context, vesica_curves *curves, const double *centre,
                          const double *u, const double *v, double from, double to)
{
    REQUIRE(context, curves);
    REQUIRE(context, centre);
    REQUIRE(context, u);
    REQUIRE(context, v);
    Ellipse ellipse = {{centre[0], centre[1]}, {u[0], u[1]}, {v[0], v[1]}, from, to};
    TRY(check_point(context, ellipse.centre));
    TRY(check_point(context, ellipse.u));
    TRY(check_point(context, ellipse.v));
    if (!(fabs(from) <= MAX_ANGLE && fabs(to - from) <= 2 * PI * (1 + TURN_SLACK)))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "an ellipse from %g to %g: give radians up to %g that differ by a full turn at most",
                    from, to, MAX_ANGLE);
    return add_curve(curves, (InputCurve){.kind = INPUT_ELLIPSE,
                                          .start = ellipse_point(&ellipse, from),
                                          .end = ellipse_point(&ellipse, to),
                                          .ellipse = ellipse});
}

vesica_status vesica_curves_add_ellipse(vesica_context *context, vesica_curves *curves,
                                        const double centre[2], const double u[2], const double v[2],
                                        double from, double to)
{
    return CALL(context, add_ellipse(context, curves, centre, u, v, from, to));
}

static Status check_bezier(vesica_context *context, int degree, const double *points, const double *weights)
{
    REQUIRE(context, points);
    if (degree < 1 || degree > MAX_DEGREE)
        return FAIL(&context->task, degree < 1 ? STATUS_BAD_ARGUMENT : STATUS_LIMIT,
                    "a Bézier segment's degree must be from 1 to %d, not %d", MAX_DEGREE, degree);
    for (int i = 0; i <= degree; i++) {
        TRY(check_point(context, (Point){points[2 * i], points[2 * i + 1]}));
        for (int j = 0; weights && j <= degree; j++)
            if (!(weights[i] > 0 && weights[j] / weights[i] <= MAX_WEIGHT_RATIO))
                return FAIL(&context->task, STATUS_BAD_INPUT,
                            "a Bézier segment's weights must be positive, and within a factor of %g",
                            MAX_WEIGHT_RATIO);
    }
    return STATUS_OK;
}

static Status add_bezier(vesica_context *context, vesica_curves *curves, int degree, const double *points,
                         const double *weights)
{
    REQUIRE(context, curves);
    TRY(check_bezier(context, degree, points, weights));
    Point *controls;
    double *shares;
    TRY(ALLOC(&curves->arena, controls, degree + 1));
    TRY(ALLOC(&curves->arena, shares, degree + 1));
    for (int i = 0; i <= degree; i++) {
        controls[i] = (Point){points[2 * i], points[2 * i + 1]};
        shares[i] = weights ? ldexp(weights[i], -ilogb(weights[0])) : 1; // This scaling is exact.
    }
    return add_curve(curves, (InputCurve){.kind = INPUT_BEZIER,
                                          .start = controls[0],
                                          .end = controls[degree],
                                          .bezier = {degree, controls, shares}});
}

vesica_status vesica_curves_add_bezier(vesica_context *context, vesica_curves *curves, int degree,
                                       const double *points, const double *weights)
{
    return CALL(context, add_bezier(context, curves, degree, points, weights));
}

static Status find_box(Task *task, Problem *problem)
{
    Box box = EMPTY_BOX;
    char name[CURVE_NAME_SIZE];
    for (Index i = 0; i < problem->count; i++) {
        if (problem->input_curves[i].kind == INPUT_POLYNOMIAL)
            return FAIL(task, STATUS_BAD_ARGUMENT, "%s is a polynomial, so a box must be given",
                        input_curve_name(&problem->input_curves[i], name));
        box = box_join(box, input_curve_box(task->scratch, &problem->input_curves[i]));
    }
    box = box_is_empty(box) ? (Box){0} : box;
    double size = greater(box.xmax - box.xmin, box.ymax - box.ymin);
    double margin = greater(MARGIN_OF_SIZE * size, MARGIN_OF_MAGNITUDE * box_magnitude(box));
    problem->box = box_pad(box, margin > 0 ? margin : 1);
    return STATUS_OK;
}

/// The place of the first input curve whose curve is not before `curve`.
static Index first_input(const vesica_curves *curves, Index curve)
{
    Index low = 0;
    for (Index high = curves->input_curves.count; low < high;) {
        Index middle = low + (high - low) / 2;
        *(curves->input_curves.at[middle].curve < curve ? &low : &high) =
            middle + (curves->input_curves.at[middle].curve < curve);
    }
    return low;
}

Status curves_problem(vesica_context *context, const vesica_curves *curves, Index first, Index count,
                      const double box[4], Problem *problem)
{
    Index start = first_input(curves, first), end = first_input(curves, first + count);
    *problem = (Problem){.input_curves = end > start ? curves->input_curves.at + start : NULL,
                         .count = end - start,
                         .options = context->method_options,
                         .works_locally = true};
    if (!box)
        return find_box(&context->task, problem);
    problem->box = (Box){box[0], box[1], box[2], box[3]};
    return STATUS_OK;
}
