#include "support/sweep_inputs.h"

#include "number/angle.h"
#include "support/harness.h"
#include "support/method_inputs.h"

#include <stdlib.h>

const char *random_polynomials(Arena *arena, uint64_t seed, int count, int degree)
{
    Script script = {.arena = arena};
    for (int curve = 0; curve < count; curve++) {
        for (int i = 0; i <= degree; i++)
            for (int j = 0; i + j <= degree; j++)
                script_print(&script, "%+d x^%d y^%d", random_integer(&seed, -1000, 1000), i, j);
        script_print(&script, "\n");
    }
    return script_text(&script);
}

const char *curves_through_point(Arena *arena, uint64_t seed, int count, int degree, bool are_graphs,
                                 double spread)
{
    Script script = {.arena = arena};
    for (int curve = 0; curve < count; curve++) {
        double value = are_graphs ? -COMMON_POINT.y : 0;
        script_print(&script, are_graphs ? "-y" : "0");
        for (int j = 0; j <= (are_graphs ? 0 : degree); j++) {
            for (int i = !j; i + j <= degree; i++) {
                double coefficient = test_random(&seed, -1, 1);
                script_number(&script, " + ", coefficient);
                script_print(&script, " x^%d y^%d", i, j);
                value += ldexp(coefficient, j);
            }
        }
        script_number(&script, " - ", value + test_random(&seed, -spread, spread));
        script_print(&script, "\n");
    }
    return script_text(&script);
}

static Point random_point(uint64_t *seed, double low, double high)
{
    double x = test_random(seed, low, high);
    return (Point){x, test_random(seed, low, high)};
}

static void add_segment(Arena *arena, InputCurves *input_curves, Point start, Point end)
{
    InputCurve input_curve = {.kind = INPUT_LINE, .curve = input_curves->count, .start = start, .end = end};
    if (PUSH(arena, *input_curves, input_curve) != STATUS_OK)
        abort();
}

InputCurves axis_parallel_segments(Arena *arena, uint64_t seed, int count)
{
    InputCurves input_curves = {0};
    for (int i = 0; i < count; i++) {
        Point start = random_point(&seed, 0, 1), end = random_point(&seed, 0, 1);
        add_segment(arena, &input_curves, start, i % 2 ? (Point){start.x, end.y} : (Point){end.x, start.y});
    }
    return input_curves;
}

InputCurves near_copies(Arena *arena, uint64_t seed, int groups, int copies, double spread)
{
    InputCurves input_curves = {0};
    for (int group = 0; group < groups; group++) {
        Point start = random_point(&seed, 0, 1), end = random_point(&seed, 0, 1);
        for (int copy = 0; copy < copies; copy++) {
            Point moved_start = point_add(start, random_point(&seed, -spread, spread));
            add_segment(arena, &input_curves, moved_start,
                        point_add(end, random_point(&seed, -spread, spread)));
        }
    }
    return input_curves;
}

/// The point that a uniform cubic B-spline gives three of its control points, in sixths.
static Point blend(const Point *controls, int first, int second, int third)
{
    Point sum = point_add(point_scale(controls[0], first), point_scale(controls[1], second));
    return point_scale(point_add(sum, point_scale(controls[2], third)), 1.0 / 6);
}

Status random_curved_region(Task *task, uint64_t seed, Region *region)
{
    enum { SIDE = 13, COUNT = 4 * SIDE, DEGREE = 3 };
    static const double WEIGHTS[] = {1, 1, 1, 1};
    Point controls[COUNT + DEGREE], points[COUNT][DEGREE + 1];
    for (int i = 0; i < SIDE; i++) {
        Point direction = angle_direction((i + test_random(&seed, -1, 1)) * 2 * PI / COUNT);
        controls[i] =
            point_scale(direction, i % 2 ? test_random(&seed, 0, 0.2) : test_random(&seed, 0.6, 0.8));
    }
    for (int i = SIDE; i < COUNT + DEGREE; i++)
        controls[i] = point_left(controls[i - SIDE]);
    InputCurve input_curves[COUNT];
    for (int i = 0; i < COUNT; i++) {
        points[i][0] = blend(controls + i, 1, 4, 1);
        points[i][1] = blend(controls + i, 0, 4, 2);
        points[i][2] = blend(controls + i, 0, 2, 4);
        points[i][3] = blend(controls + i + 1, 1, 4, 1);
        input_curves[i] = (InputCurve){
            INPUT_BEZIER, i, 0, points[i][0], points[i][3], .bezier = {DEGREE, points[i], WEIGHTS}};
    }
    *region = (Region){0};
    return region_of_loops(task, &(Problem){input_curves, COUNT, .box = UNIT_BOX}, region);
}

Status xor_with_turned(Task *task, const double *angles, int count, Changes *changes, Region *region)
{
    Region original = *region, copy = original;
    for (int i = 0; i < count; i++) {
        Region turned = {0};
        TRY(region_transform(task, &copy, direction_of_degrees(angles[i]), (Point){0, 0}, changes, &turned));
        copy = turned;
    }
    *region = (Region){0};
    return region_boolean(task, BOOLEAN_SYM_DIFFERENCE, (const Region *[]){&original, &copy}, 2, region);
}
