#include "support/close_curves.h"

#include "algebraic/formulas/curves.h"
#include "algebraic/trace.h"
#include "support/harness.h"
#include "support/method_inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Task *task;
    uint64_t seed;
    Point centre;
    double shake; ///< How far numbers are moved.
    InputCurves curves;
} Maker;

static void require(Status status)
{
    if (status != STATUS_OK)
        abort();
}

Box box_about(Point centre)
{
    return box_pad(box_of(centre, centre), 3.25);
}

static double number(Maker *maker, int low, int high)
{
    double round = random_integer(&maker->seed, 2 * low, 2 * high) / 2.0;
    return round + maker->shake * random_integer(&maker->seed, -9, 9);
}

static Point vector(Maker *maker)
{
    double x = number(maker, -1, 1);
    return (Point){x, number(maker, -1, 1)};
}

static Point place(Maker *maker)
{
    return point_add(maker->centre, vector(maker));
}

static void add_polynomial(Maker *maker)
{
    // X and Y stand for the coordinates from a random point.
    static const char *const SHAPES[] = {"X^2 + Y^2 - 1",
                                         "X^2 + Y^2 - 1/4",
                                         "X^2/4 + Y^2 - 1",
                                         "Y - X^2",
                                         "X - Y^2",
                                         "X Y - 1/4",
                                         "X + 2Y",
                                         "Y",
                                         "X",
                                         "Y - X^3",
                                         "Y^2 - X^3",
                                         "Y^2 - X^2 (X + 1)",
                                         "Y^2 - X^2 (X - 1)",
                                         "X^4 + Y^4 - 1",
                                         "(X^2 + Y^2)^2 - X^2 + Y^2",
                                         "X^2 + Y^2 - 25/16",
                                         "X^2 + X Y + Y^2 - 1",
                                         "Y^3 - Y - X^2/2 + X/3"};
    const char *shape = SHAPES[random_integer(&maker->seed, 0, COUNT_OF(SHAPES) - 1)];
    Point middle = place(maker);
    Script script = {.arena = &maker->task->arena};
    for (; *shape; shape++) {
        if (*shape == 'X' || *shape == 'Y')
            script_number(&script, *shape == 'X' ? "(x - " : "(y - ", *shape == 'X' ? middle.x : middle.y);
        script_print(&script, "%c", *shape == 'X' || *shape == 'Y' ? ')' : *shape);
    }
    script_number(&script, " + ", number(maker, 0, 0));
    const char *text = script_text(&script);
    require(parse_curves(maker->task, text, strlen(text), maker->curves.count, &maker->curves));
}

static InputCurve random_ellipse(Maker *maker)
{
    Ellipse ellipse = {.centre = place(maker)};
    ellipse.u.x = 0.5 + number(maker, 0, 1);
    ellipse.u.y = number(maker, 0, 0);
    ellipse.v.y = 0.5 + number(maker, 0, 1);
    ellipse.from = random_integer(&maker->seed, 0, 3) * (PI / 2);
    ellipse.to = ellipse.from + (random_integer(&maker->seed, 0, 1) ? 2 * PI : -4);
    return (InputCurve){.kind = INPUT_ELLIPSE,
                        .start = ellipse_point(&ellipse, ellipse.from),
                        .end = ellipse_point(&ellipse, ellipse.to),
                        .ellipse = ellipse};
}

/// Its control points are not all on one vertical line.
static InputCurve random_bezier(Maker *maker, Point start)
{
    static const double WEIGHTS[][4] = {{1, 1, 1, 1}, {1, 2, 0.5, 1}};
    int degree = random_integer(&maker->seed, 2, 3);
    Point *points;
    require(ALLOC(&maker->task->arena, points, degree + 1));
    for (int i = 0; i <= degree; i++)
        points[i] = i ? place(maker) : start;
    points[1].x += points[degree].x == start.x && points[1].x == start.x;
    return (InputCurve){.kind = INPUT_BEZIER,
                        .start = start,
                        .end = points[degree],
                        .bezier = {degree, points, WEIGHTS[random_integer(&maker->seed, 0, 1)]}};
}

static void add_parametric(Maker *maker)
{
    bool goes_on = maker->curves.count && LAST(maker->curves).kind != INPUT_POLYNOMIAL &&
                   random_integer(&maker->seed, 0, 1);
    InputCurve curve = {.kind = INPUT_LINE, .start = goes_on ? LAST(maker->curves).end : place(maker)};
    curve.end = place(maker);
    curve.end.x += point_distance(curve.start, curve.end) < 0.25;
    int kind = random_integer(&maker->seed, 0, 3);
    if (kind == 1) {
        Point step = point_scale(point_sub(curve.end, curve.start), 0.5);
        curve.kind = INPUT_ARC;
        curve.through = point_add(point_add(curve.start, step), point_left(step));
        curve.end = random_integer(&maker->seed, 0, 2) ? curve.end : curve.start;
    } else if (kind > 1) {
        curve = kind == 2 ? random_ellipse(maker) : random_bezier(maker, curve.start);
    }
    curve.curve = maker->curves.count;
    require(PUSH(&maker->task->arena, maker->curves, curve));
}

InputCurves degenerate_curves(Task *task, uint64_t seed, Point centre)
{
    Maker maker = {.task = task, .seed = seed, .centre = centre};
    int family = random_integer(&maker.seed, 0, 2), exponent = random_integer(&maker.seed, -60, 0);
    maker.shake = exponent > -20 ? 0 : ldexp(1, exponent);
    for (int count = random_integer(&maker.seed, 2, 4); count > 0; count--)
        (family == 0 || (family == 2 && count % 2) ? add_polynomial : add_parametric)(&maker);
    return maker.curves;
}

Status solve_curves(Task *task, const char *method, InputCurves input_curves, Box box, Solved *solved)
{
    *solved = (Solved){.problem = {input_curves.at, input_curves.count, box, .works_locally = true,
                                   .wants_certificate = true}};
    return method_run(task, method, &solved->problem, &solved->arrangement);
}

bool have_same_counts(const Solved *a, const Solved *b)
{
    const Map *first = &a->arrangement.map, *second = &b->arrangement.map;
    return first->vertices.count == second->vertices.count && first->edges.count == second->edges.count &&
           map_face_count(first) == map_face_count(second) &&
           arrangement_crossings(&a->arrangement) == arrangement_crossings(&b->arrangement);
}

static void count_set(Task *task, uint64_t seed, Census *census)
{
    Point centre = seed % 4 ? NEAR_ORIGIN : SWISS_GRID;
    InputCurves curves = degenerate_curves(task, seed, centre);
    Solved swept, exact;
    census->sets++;
    if (solve_curves(task, "sweep", curves, box_about(centre), &swept) != STATUS_OK ||
        solve_curves(task, "exact", curves, box_about(centre), &exact) != STATUS_OK ||
        swept.arrangement.is_certified == (swept.arrangement.doubts.count > 0)) {
        printf("\nseed %lu fails: %s", (unsigned long)seed, task->message);
        census->failed++;
        return;
    }
    bool agrees = have_same_counts(&swept, &exact);
    census->certified += swept.arrangement.is_certified;
    census->miscounted += !agrees;
    if (swept.arrangement.is_certified && !(agrees && topology_hash(&swept) == topology_hash(&exact))) {
        printf("\nseed %lu is certified, and differs from exact", (unsigned long)seed);
        census->belied++;
    }
}

Census take_census(uint64_t first_seed, int count)
{
    Census census = {0};
    for (int i = 0; i < count; i++) {
        Task task;
        require(task_init(&task));
        count_set(&task, first_seed + i, &census);
        task_free(&task);
    }
    return census;
}
