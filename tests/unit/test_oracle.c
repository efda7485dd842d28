// Seeded properties of the other builders, with the method exact as their oracle.
//
// In general position a builder must find the same topology. Where curves touch or meet many at a time,
// rounding may rightly part them, so there it must find the same area for each set of sides of the curves.
#include "builders/normalize/normalize.h"
#include "builders/sides.h"
#include "support/harness.h"
#include "support/method_checks.h"
#include "support/method_inputs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Box BOX = {-4, -4, 4, 4};
static const MethodOptions DEFAULTS = {0};

/// No curve of these tests comes near it.
static const Point PROBE = {-3.1415926, 2.7182818};

/// Without FLINT there is no oracle, and the program ends as skipped.
static void require_oracle(Status status)
{
    enum { SKIPPED = 77 };
    if (status == STATUS_UNSUPPORTED && strstr(test_task()->message, "FLINT"))
        exit(SKIPPED);
    CU_ASSERT_EQUAL_FATAL(status, STATUS_OK);
}

static void expect(bool holds, const char *what, uint64_t seed)
{
    if (!holds)
        printf("\n%s differs for seed %d", what, (int)seed);
    CU_ASSERT(holds);
}

static uint64_t label_bits(const Solved *solved, Index edge)
{
    List label = lists_get(solved->arrangement.map.labels, edge);
    uint64_t bits = 0;
    for (Index i = 0; i < label.count; i++) {
        Index input_curve = term_segment(label.at[i]);
        if (input_curve < solved->problem.count && solved->problem.input_curves[input_curve].curve != NONE)
            bits ^= (uint64_t)1 << solved->problem.input_curves[input_curve].curve;
    }
    return bits;
}

/// The sum of the faces' areas, each times a random weight for the set of curves that part it from the probe.
static double weighted_area(Solved *solved)
{
    const uint64_t unknown = UINT64_MAX;
    Map *map = &solved->arrangement.map;
    uint64_t *sides;
    Cell start;
    CU_ASSERT_FATAL(ALLOC_FILLED(&test_task()->arena, sides, map_face_count(map), 0xff) == STATUS_OK);
    CU_ASSERT_FATAL(map_locate(test_task(), map, PROBE, &start) == STATUS_OK && start.dimension == 2);
    sides[start.index] = 0;
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (Index half = 0; half < 2 * map->edges.count; half++) {
            Index from = map->face[half], to = map->face[half_twin(half)];
            if (sides[from] != unknown && sides[to] == unknown && to != OUTER_FACE) {
                sides[to] = sides[from] ^ label_bits(solved, half_edge(half));
                spreading = true;
            }
        }
    }
    double sum = 0;
    for (Index face = 1; face < map_face_count(map); face++)
        sum += map_face_area(map, face) * test_random(&sides[face], 0, 1);
    return sum;
}

static void compare(Solved *oracle, Solved *other, bool same_topology, uint64_t seed)
{
    expect(is_planar(test_task(), &oracle->arrangement.map), "the oracle's planarity", seed);
    expect(is_planar(test_task(), &other->arrangement.map), "planarity", seed);
    expect(fabs(weighted_area(oracle) - weighted_area(other)) < 1e-9, "the area", seed);
    if (same_topology)
        expect(topology_hash(oracle) == topology_hash(other), "the topology", seed);
}

static void compare_text(const char *method, Script *script, bool same_topology, uint64_t seed)
{
    Solved oracle, other;
    const char *text = script_text(script);
    require_oracle(solve_text(test_task(), "exact", text, BOX, DEFAULTS, &oracle));
    CU_ASSERT_EQUAL_FATAL(solve_text(test_task(), method, text, BOX, DEFAULTS, &other), STATUS_OK);
    compare(&oracle, &other, same_topology, seed);
}

// Polynomials ----------------------------------------------------------------------------------

/// Writes a polynomial in brackets, with a nonzero last term and coefficients up to `size`.
static void write_polynomial(Script *script, uint64_t *state, int degree, int size)
{
    script_print(script, "(");
    for (int total = 0; total <= degree; total++)
        for (int power = total == degree; power <= total; power++)
            script_print(script, "(%d) x^%d y^%d + ", random_integer(state, -size, size), total - power,
                         power);
    script_print(script, "%d x^%d)", random_integer(state, 1, size), degree);
}

static void the_sweep_agrees_on_cubics_in_general_position(void)
{
    for (uint64_t seed = 0, state = 1; seed < 20; seed++) {
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 8; i++) {
            write_polynomial(&script, &state, random_integer(&state, 1, 3), 100000);
            script_print(&script, "\n");
        }
        compare_text("sweep", &script, true, seed);
    }
}

/// Each adds a product of lines to one cubic. So all meet where it meets a line, with contact of the order
/// of that line's power, and as a rule at irrational points.
static void the_sweep_agrees_on_cubics_that_touch(void)
{
    for (uint64_t seed = 0, state = 2; seed < 20; seed++) {
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 5; i++) {
            uint64_t shared = seed;
            write_polynomial(&script, &shared, 3, 9);
            script_print(&script, " + %d ", i);
            write_polynomial(&script, &shared, 1, 3);
            script_print(&script, "^%d\n", random_integer(&state, 1, 3));
        }
        compare_text("sweep", &script, false, seed);
    }
}

static void the_sweep_agrees_on_singular_cubics(void)
{
    static const char *const FORMS[] = {"%s^2 = %s^3\n",       "%s^2 = %s^2 (x + 1)\n", "%s^3 = %s^2\n",
                                        "%s (y - %s^2) = 0\n", "%s^2 + %s^2 = 1\n",     "%s %s = 1\n"};
    static const char *const LINES[][3] = {{"y", "(y - 1)", "(y - 2x)"}, {"x", "(x + 1)", "(x - y)"}};
    for (uint64_t seed = 0, state = 3; seed < 30; seed++) {
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 5; i++) {
            const char *first = LINES[0][random_integer(&state, 0, 2)],
                       *second = LINES[1][random_integer(&state, 0, 2)];
            script_print(&script, FORMS[random_integer(&state, 0, COUNT_OF(FORMS) - 1)], first, second);
        }
        compare_text("sweep", &script, false, seed);
    }
}

static void hidden_agrees_on_lines_with_small_coefficients(void)
{
    for (uint64_t seed = 0, state = 4; seed < 30; seed++) {
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 25; i++) {
            int a = random_integer(&state, -3, 3), b = random_integer(&state, a == 0, 3);
            script_print(&script, "%d x + %d y = %d\n", a, b, random_integer(&state, -8, 8));
        }
        compare_text("hidden", &script, true, seed);
    }
}

// Lines and arcs -------------------------------------------------------------------------------

/// Adds an input curve to a geometry as a path of its own, and to the list of which curve each segment is of.
static void draw(Geometry *geometry, InputCurves *segments, InputCurve input_curve)
{
    Arena *arena = &test_task()->arena;
    CU_ASSERT_FATAL(geometry_begin_path(arena, geometry, ROLE_LINE) == STATUS_OK);
    const Point points[] = {input_curve.start, input_curve.through, input_curve.end};
    for (int i = 0; i < 3; i += input_curve.kind == INPUT_ARC ? 1 : 2)
        CU_ASSERT_FATAL(geometry_add_point(arena, geometry, points[i], i == 1) == STATUS_OK &&
                        PUSH(arena, *segments, input_curve) == STATUS_OK);
}

static void compare_with_normalize(InputCurves input_curves, bool same_topology, uint64_t seed)
{
    Solved oracle = {.problem = {input_curves.at, input_curves.count, BOX, DEFAULTS, .tolerance = 0}};
    require_oracle(method_run(test_task(), "exact", &oracle.problem, &oracle.arrangement));
    Geometry geometry = {.feature_count = 1};
    InputCurves segments = {0};
    for (Index i = 0; i < input_curves.count; i++)
        draw(&geometry, &segments, input_curves.at[i]);
    for (Side side = 0; side < SIDE_COUNT; side++)
        draw(&geometry, &segments,
             (InputCurve){.kind = INPUT_LINE,
                          .curve = NONE,
                          .start = side_start(BOX, side),
                          .end = side_end(BOX, side)});
    Solved other = {.problem = {segments.at, segments.count, BOX, DEFAULTS, .tolerance = 0}};
    CU_ASSERT_EQUAL_FATAL(normalize(test_task(), &geometry, (Precision){0}, &other.arrangement.map),
                          STATUS_OK);
    compare(&oracle, &other, same_topology, seed);
}

static Point random_point(uint64_t *state, bool on_grid)
{
    Point point = {test_random(state, -2.5, 2.5), 0};
    point.y = test_random(state, -2.5, 2.5);
    return on_grid ? (Point){round(point.x), round(point.y)} : point;
}

/// Adds a ring of three sides, of which some bulge if `curved`. It stays within the box.
static void add_triangle(InputCurves *input_curves, uint64_t *state, Index curve, bool on_grid, bool curved)
{
    Point corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = random_point(state, on_grid);
    if (point_cross(point_sub(corners[1], corners[0]), point_sub(corners[2], corners[0])) == 0)
        return;
    for (int i = 0; i < 3; i++) {
        InputCurve side = {
            .kind = INPUT_LINE, .curve = curve, .start = corners[i], .end = corners[(i + 1) % 3]};
        Point half = point_scale(point_sub(side.end, side.start), 0.5);
        double bulge = curved ? random_integer(state, -1, 1) / 2.0 : 0;
        side.kind = bulge != 0 ? INPUT_ARC : INPUT_LINE;
        side.through = point_add(point_add(side.start, half), point_scale(point_left(half), bulge));
        CU_ASSERT_FATAL(PUSH(&test_task()->arena, *input_curves, side) == STATUS_OK);
    }
}

static void add_circle(InputCurves *input_curves, uint64_t *state, Index curve, bool on_grid)
{
    Point centre = random_point(state, on_grid), step = {0, random_integer(state, 1, 3) / 2.0};
    InputCurve circle = {.kind = INPUT_ARC, .curve = curve, .start = point_add(centre, step)};
    circle.end = circle.start;
    circle.through = point_sub(centre, step);
    CU_ASSERT_FATAL(PUSH(&test_task()->arena, *input_curves, circle) == STATUS_OK);
}

static void compare_rings(bool on_grid, bool curved, bool same_topology)
{
    for (uint64_t seed = 0, state = 5; seed < 30; seed++) {
        InputCurves input_curves = {0};
        for (Index curve = 0; curve < 8; curve++) {
            if (curved && curve % 2)
                add_circle(&input_curves, &state, curve, on_grid);
            else
                add_triangle(&input_curves, &state, curve, on_grid, curved);
        }
        compare_with_normalize(input_curves, same_topology, seed);
    }
}

static void normalize_agrees_on_arcs_in_general_position(void)
{
    compare_rings(false, true, true);
}

static void normalize_agrees_on_degenerate_polygons(void)
{
    compare_rings(true, false, true);
}

static void normalize_agrees_on_degenerate_arcs(void)
{
    compare_rings(true, true, false);
}

const Test TESTS[] = {
    TEST(hidden_agrees_on_lines_with_small_coefficients),
    TEST(normalize_agrees_on_arcs_in_general_position),
    TEST(normalize_agrees_on_degenerate_polygons),
    TEST(normalize_agrees_on_degenerate_arcs),
    TEST(the_sweep_agrees_on_cubics_in_general_position),
    TEST(the_sweep_agrees_on_cubics_that_touch),
    TEST(the_sweep_agrees_on_singular_cubics),
    END_OF_TESTS,
};
