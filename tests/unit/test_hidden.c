// The hidden-variable arrangement of lines.
#include "builders/hidden/bundles.h"
#include "builders/hidden/resolution.h"
#include "support/harness.h"
#include "support/method_checks.h"
#include "support/method_inputs.h"

#include <string.h>

static const MethodOptions DEFAULTS = {0};

/// From far above the width of a highway, 7e-15, to far below it.
static const double SPREADS[] = {1e-3, 1e-9, 1e-12, 1e-13, 3e-14, 1e-14, 3e-15, 1e-16};

/// Checks all that the method promises, and returns the map.
static Solved check_lines(const char *text, Box box)
{
    Solved solved;
    CU_ASSERT_EQUAL_FATAL(solve_text(test_task(), "hidden", text, box, DEFAULTS, &solved), STATUS_OK);
    const Map *map = &solved.arrangement.map;
    CU_ASSERT(is_planar(test_task(), map));
    CU_ASSERT_EQUAL(most_intersections(test_task(), &solved), 1);
    CU_ASSERT(furthest_vertex(&solved) <= map->error_bound);
    CU_ASSERT(map->error_bound < 1e-13 * box_magnitude(box));
    double area = 0, whole = (box.xmax - box.xmin) * (box.ymax - box.ymin);
    for (Index face = 1; face < map_face_count(map); face++)
        area += fabs(map_face_area(map, face));
    CU_ASSERT_DOUBLE_EQUAL(area, whole, 1e-9 * whole);
    return solved;
}

static void small_cases_have_the_true_counts(void)
{
    static const struct {
        const char *text;
        Index vertices, edges, faces, crossings;
    } CASES[] = {
        {"", 4, 4, 1, 0},
        {"x\ny", 9, 12, 4, 1},
        {"x\ny\nx - y\nx + y", 9, 16, 8, 1},
        {"y = x/3\n3y = x\n-6y + 2x", 6, 7, 2, 0},
        {"x = 1\ny = -1\nx + y = 2\nx = 5\ny = 1e300", 4, 4, 1, 0},
        {"y = 0.1\ny = 0.2\nx = 0.3\nx = 0.4", 16, 24, 9, 4},
        {"y - 1/3 = x - 1/7\ny - 1/3 = 5(x - 1/7)\ny - 1/3 = -(x - 1/7)/11", 11, 16, 6, 1},
        {"x = y / 10^30\nx = -y / 10^30\ny", 9, 12, 4, 1},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved solved = check_lines(CASES[i].text, UNIT_BOX);
        CU_ASSERT_EQUAL(solved.arrangement.map.vertices.count, CASES[i].vertices);
        CU_ASSERT_EQUAL(solved.arrangement.map.edges.count, CASES[i].edges);
        CU_ASSERT_EQUAL(map_face_count(&solved.arrangement.map) - 1, CASES[i].faces);
        CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), CASES[i].crossings);
    }
}

static void a_plain_crossing_is_where_the_lines_cross(void)
{
    Solved solved = check_lines("y = 2x\ny = 0.75 - x", UNIT_BOX);
    Cell cell;
    CU_ASSERT_EQUAL(map_locate(test_task(), &solved.arrangement.map, (Point){0.25, 0.5}, &cell), STATUS_OK);
    CU_ASSERT_EQUAL(cell.dimension, 0);
}

static void random_lines_keep_the_promises(void)
{
    check_lines(lines_near_point(&test_task()->arena, 1, 150, (Point){0, 0}, 1), UNIT_BOX);
    check_lines(lines_near_point(&test_task()->arena, 2, 40, (Point){2.6e6, 1.2e6}, 50),
                (Box){2599900, 1199950, 2600100, 1200050});
}

static void nearly_concurrent_lines_keep_the_promises(void)
{
    static const Point POINTS[] = {{0.3, -0.2}, {1, 0.5}, {-1, 1}, {0.1, -1}};
    for (size_t i = 0; i < COUNT_OF(SPREADS); i++)
        for (size_t k = 0; k < COUNT_OF(POINTS); k++)
            check_lines(lines_near_point(&test_task()->arena, i, 40, POINTS[k], SPREADS[i]), UNIT_BOX);
}

static void nearly_parallel_lines_keep_the_promises(void)
{
    static const Point DIRECTIONS[] = {{1, 0}, {0, 1}, {1, 1}, {1, -0.3}};
    Arena *arena = &test_task()->arena;
    for (size_t i = 0; i < COUNT_OF(SPREADS); i++)
        for (size_t k = 0; k < COUNT_OF(DIRECTIONS); k++) {
            const char *lines = lines_near_line(arena, i, 40, DIRECTIONS[k], SPREADS[i]);
            check_lines(lines, UNIT_BOX);
            check_lines(lines, (Box){0, 0, 1, 1}); // The first two kinds now hug a side.
        }
}

static void points_far_from_a_sheaf_of_lines_are_in_its_two_large_faces(void)
{
    for (size_t i = 1; i < COUNT_OF(SPREADS); i++) {
        Solved solved =
            check_lines(lines_near_line(&test_task()->arena, i, 40, (Point){1, 0.3}, SPREADS[i]), UNIT_BOX);
        Map *map = &solved.arrangement.map;
        for (int k = -49; k < 50; k++) {
            Cell cell;
            CU_ASSERT_EQUAL(map_locate(test_task(), map, (Point){k / 50.0, k % 2 ? 0.5 : -0.5}, &cell),
                            STATUS_OK);
            CU_ASSERT_DOUBLE_EQUAL(map_face_area(map, cell.index), 2, 1e-6);
        }
    }
}

/// How far any edge of a line runs against the way of its longest edge.
static double backtracking(const Solved *solved, Index input_curve)
{
    const Map *map = &solved->arrangement.map;
    Polynomial f = solved->problem.input_curves[input_curve].zeros.polynomial;
    Point along = {mpz_get_d(polynomial_term(f, 0, 1)), -mpz_get_d(polynomial_term(f, 1, 0))};
    double ahead = 0, back = 0;
    for (Index edge = 0; edge < map->edges.count; edge++) {
        Curve curve = map_curve(map, edge);
        double step = point_dot(along, point_sub(curve.end, curve.start)) / point_norm(along);
        if (term_segment(lists_get(map->labels, edge).at[0]) == input_curve) {
            ahead = greater(ahead, step);
            back = greater(back, -step);
        }
    }
    return lesser(ahead, back);
}

static void paths_are_approximately_monotonic(void)
{
    Arena *arena = &test_task()->arena;
    for (size_t i = 0; i < COUNT_OF(SPREADS); i++) {
        Script script = {.arena = arena};
        for (int k = 0; k < 12; k++) {
            script_print(&script, "%s", lines_near_line(arena, 99 * i + k, 1, (Point){0, 1}, SPREADS[i]));
            script_print(&script, "%s", lines_near_point(arena, 77 * i + k, 1, (Point){0, 0}, 1));
        }
        Solved solved = check_lines(script_text(&script), UNIT_BOX);
        for (Index input_curve = 0; input_curve < solved.problem.count; input_curve++)
            CU_ASSERT(backtracking(&solved, input_curve) <= 4 * solved.arrangement.map.error_bound);
    }
}

static void line_resolution_gives_xy_monotonic_chains(void)
{
    enum { COUNT = 60 };
    Graph lines[COUNT];
    Point last[COUNT];
    uint64_t seed = 5;
    for (int i = 0; i < COUNT; i++) { // All but for rounding go through (1/3, 1/7).
        double slope = test_random(&seed, -4, 4);
        lines[i] = (Graph){slope, 1.0 / 7 - slope / 3};
        last[i] = (Point){-1, lines[i].intercept - slope};
    }
    Resolution resolution;
    CU_ASSERT_EQUAL_FATAL(resolution_start(&test_task()->arena, lines, COUNT, -1, &resolution), STATUS_OK);
    int vertices = 0;
    for (Index gap; (gap = resolution_advance(&resolution, 1)) != NONE; vertices++) {
        Point vertex = resolution_point(&resolution, resolution.order[gap]);
        for (Index rank = gap; rank <= gap + 1; rank++) {
            Index i = resolution.order[rank];
            CU_ASSERT(vertex.x >= last[i].x && (vertex.y - last[i].y) * lines[i].slope >= 0);
            CU_ASSERT_DOUBLE_EQUAL(lines[i].slope * vertex.x + lines[i].intercept, vertex.y, 8 * ROUNDOFF);
            last[i] = vertex;
        }
    }
    CU_ASSERT_EQUAL(vertices, COUNT * (COUNT - 1) / 2);
}

static void a_segment_across_the_box_is_a_line(void)
{
    InputCurve segments[] = {{.kind = INPUT_LINE, .start = {-1, -1}, .end = {3, 3}},
                             {.kind = INPUT_LINE, .start = {0.5, 1}, .end = {0.5, -1}},
                             {.kind = INPUT_LINE, .start = {1, 0}, .end = {2, 0}},
                             {.kind = INPUT_LINE, .start = {0, 0}, .end = {2, 0}, .curve = 3}};
    Solved solved = {.problem = {segments, 3, UNIT_BOX, DEFAULTS, .tolerance = 0}};
    CU_ASSERT_EQUAL(method_run(test_task(), "hidden", &solved.problem, &solved.arrangement), STATUS_OK);
    CU_ASSERT_EQUAL(map_face_count(&solved.arrangement.map) - 1, 4);
    solved = (Solved){.problem = {segments, 4, UNIT_BOX, DEFAULTS, .tolerance = 0}};
    CU_ASSERT_EQUAL(method_run(test_task(), "hidden", &solved.problem, &solved.arrangement),
                    STATUS_UNSUPPORTED);
}

static void other_curves_are_sent_to_the_sweep(void)
{
    static const char *const TEXTS[] = {"x\nx^2 + y^2 = 1", "x\ny = x ; 0 1 0"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        Solved solved;
        CU_ASSERT_EQUAL(solve_text(test_task(), "hidden", TEXTS[i], UNIT_BOX, DEFAULTS, &solved),
                        STATUS_UNSUPPORTED);
        CU_ASSERT(strstr(test_task()->message, "line 2") && strstr(test_task()->message, "method sweep"));
    }
}

static void it_can_be_cancelled_at_any_stage(void)
{
    CU_ASSERT(heeds_cancelling(test_task(), "hidden",
                               lines_near_point(&test_task()->arena, 1, 99, (Point){0, 0}, 1), UNIT_BOX));
}

static void too_many_lines_are_refused(void)
{
    Solved solved;
    const char *text = lines_near_point(&test_task()->arena, 1, MAX_BUNDLES + 1, (Point){0, 0}, 1);
    CU_ASSERT_EQUAL(solve_text(test_task(), "hidden", text, UNIT_BOX, DEFAULTS, &solved), STATUS_LIMIT);
}

const Test TESTS[] = {
    TEST(small_cases_have_the_true_counts),
    TEST(a_plain_crossing_is_where_the_lines_cross),
    TEST(random_lines_keep_the_promises),
    TEST(nearly_concurrent_lines_keep_the_promises),
    TEST(nearly_parallel_lines_keep_the_promises),
    TEST(points_far_from_a_sheaf_of_lines_are_in_its_two_large_faces),
    TEST(paths_are_approximately_monotonic),
    TEST(line_resolution_gives_xy_monotonic_chains),
    TEST(a_segment_across_the_box_is_a_line),
    TEST(other_curves_are_sent_to_the_sweep),
    TEST(it_can_be_cancelled_at_any_stage),
    TEST(too_many_lines_are_refused),
    END_OF_TESTS,
};
