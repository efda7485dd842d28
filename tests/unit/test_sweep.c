// Arrangements by the sweep.
#include "builders/sweep/trapezoids.h"
#include "support/geometry.h"
#include "support/method_inputs.h"
#include "support/sweep_checks.h"
#include "support/sweep_inputs.h"

#include <string.h>

#define BOX ((Box){-2, -2, 2, 2})

/// The error bound stays below this share of the largest coordinate.
#define PROMISE 1e-12

static Solved sweep(const char *text, Box box)
{
    Solved solved;
    Status status = solve_text(test_task(), "sweep", text, box, (MethodOptions){0}, &solved);
    ASSERT_TEXT(status == STATUS_OK ? "" : test_task()->message, "");
    CU_ASSERT_FATAL(status == STATUS_OK);
    const Map *map = &solved.arrangement.map;
    CU_ASSERT(is_planar(test_task(), map));
    CU_ASSERT(map->error_bound <= PROMISE * box_magnitude(box));
    double area = 0;
    for (Index face = OUTER_FACE + 1; face < map_face_count(map); face++)
        area += fabs(map_face_area(map, face));
    CU_ASSERT_DOUBLE_EQUAL(area / (box.xmax - box.xmin) / (box.ymax - box.ymin), 1, PROMISE);
    return solved;
}

typedef struct {
    const char *curves;
    int faces, crossings, isolated_points;
} Case;

static void check_cases(const Case *cases, size_t count, Box box)
{
    for (const Case *each = cases; each < cases + count; each++) {
        Solved solved = sweep(each->curves, box);
        const Map *map = &solved.arrangement.map;
        const char *format = "%s: %d faces, %d crossings, %d isolated";
        ASSERT_TEXT(text_of(format, each->curves, (int)map_face_count(map) - 1,
                            (int)arrangement_crossings(&solved.arrangement),
                            (int)map->isolated_vertices.count),
                    text_of(format, each->curves, each->faces, each->crossings, each->isolated_points));
    }
}

static void lines_may_be_vertical_concurrent_or_on_the_box(void)
{
    static const Case CASES[] = {
        {"", 1, 0, 0},
        {"x = 1/3 \n y = 1/3 \n x + y = 2/3 \n 5x - 2y = 1", 8, 1, 0},
        {"x = 2 \n y = -2 \n x + y = 4 \n x = 3", 1, 0, 0},
        {"x = y \n 3y = 3x", 2, 0, 0},
        {"x = 1e-18 y \n y = 1 \n y = -1 \n y = x", 10, 5, 0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
}

#ifdef VESICA_WITH_FLINT

static void singular_points_are_followed(void)
{
    static const Case CASES[] = {
        {"y^2 = x^2 (x + 1)", 3, 1, 0},           // a node
        {"y^2 = x^3", 2, 0, 0},                   // a cusp
        {"y^3 = x^2", 2, 0, 0},                   // an upright cusp
        {"(y - x^2)^2 = x^5", 2, 0, 0},           // a ramphoid cusp
        {"y^2 = x^4 + x^6", 4, 1, 0},             // a tacnode
        {"(x^2 + y^2)^2 + 3x^2y = y^3", 4, 1, 0}, // a triple point
        {"(x^2 + y^2)^3 = 4x^2y^2", 5, 1, 0},     // four petals
        {"y^2 = x^2 (x - 1)", 2, 0, 1},           // an isolated point
        {"(x^2 - 2)^2 + (y^2 - 3)^2", 1, 0, 4},   // irrational ones
        {"x^2 + y^2 \n x = y", 2, 0, 0},          // one that a line passes
        {"x^2 + y^2 + 1", 1, 0, 0},               // no real point
        {"x y^2 = 1 \n x^2 y = -1/4", 6, 1, 0},   // asymptotes
        {"y^15 = x^14", 2, 0, 0},
        {"16384x^15 - 61440x^13 + 92160x^11 - 70400x^9 + 28800x^7 - 6048x^5 + 560x^3 - 15x = 2y^2 - 1", 9, 7,
         0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
}

static void factors_and_copies_count_once(void)
{
    static const Case CASES[] = {
        {"(x^2 + y^2 - 1)^2 (x - y)^3", 4, 2, 0},
        {"x^2 + y^2 = 1 \n 7 = 7x^2 + 7y^2 \n x (x^2 + y^2 - 1)", 4, 2, 0},
        {"x^2 = 2y^2", 4, 1, 0},
        {"x^2 = 2 \n y^2 = 2", 9, 4, 0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
    Solved solved = sweep("x^2 + y^2 = 1 \n (x^2 + y^2 - 1)^3", BOX);
    CU_ASSERT_EQUAL(solved.arrangement.map.labels.first[solved.arrangement.map.edges.count], 4 + 2 * 2);
}

static void tangent_curves_meet_in_one_vertex(void)
{
    static const Case CASES[] = {
        {"x^2 + y^2 = 4", 5, 0, 0},
        {"x^2 + y^2 = 1 \n x = 1 \n y = 1", 6, 3, 0},
        {"x^2 + y^2 = 1 \n (x - 0.3)^2 + (y - 0.4)^2 = 1/4", 3, 1, 0},
        {"y = x^4 \n y = 0 \n y = -x^4 \n x = 0", 8, 1, 0},
        {"y = x^15 \n y = 0", 4, 1, 0},
        {"x^8 + y^8 = 1 \n x^2 + y^2 = 1 \n x = 1", 7, 4, 0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
}

static void near_misses_are_told_from_meetings(void)
{
    static const Case CASES[] = {
        {"y = x^2 + 1e-11 \n y = 0", 3, 0, 0},
        {"y = x^2 - 1e-11 \n y = 0", 5, 2, 0},
        {"x^2 + y^2 = 1 \n x^2 + y^2 = 1 + 1e-10", 3, 0, 0},
        {"x^2 + y^2 = 1 \n (x - 1e-10)^2 + (y - 1e-10)^2 = 1", 4, 2, 0},
        {"x^2 + y^2 = 1 \n y = 1e-9 \n y = 2e-9", 7, 4, 0},
        {"y^2 = x^2 + 1e-20", 3, 0, 0},
        {"1e40 x^2 + y^2 = 1 \n y = 1/2", 2, 1, 0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
}

static void crossing_next_to_a_vertical_inflection_is_in_its_place(void)
{
    Solved solved = sweep("(x + 2)^2 - y^2 = 1 \n x = (y + 2)^3", (Box){-3, -3, 3, 3});
    CU_ASSERT(furthest_end(&solved.arrangement.map) < PROMISE);
}

static void bounded_segments_count_branches_over_the_whole_plane(void)
{
    static const Case CASES[] = {
        {"x^2 + y^2 = 1 ; -1 1 0 \n x^2 + y^2 = 1 ; -1 1 1", 2, 0, 0},
        {"x^2 + y^2 = 1 ; -1 1 0 \n y = -1/2", 3, 2, 0},
        {"x^2 + y^2 = 1 ; -1 1 1 \n y = -1/2", 2, 0, 0},
        {"y^2 = x^2 ; -1 1 1 \n y = 1/2", 3, 2, 0},
        {"(y + 100)(y - x) ; -1 1 1 \n y = 0", 2, 1, 0},
        {"(y + 100)(y - x) ; -1 1 0 \n y = 0", 2, 0, 0},
        {"y = x^2 ; -1 1/2 0 \n y = x^2 ; 0 1 0 \n y = 1 ; -1 1 0", 2, 0, 0},
    };
    check_cases(CASES, COUNT_OF(CASES), BOX);
    Solved solved;
    CU_ASSERT(solve_text(test_task(), NULL, "x \n x^2 + y^2 = 1 ; -2 1 0", BOX, (MethodOptions){0},
                         &solved) == STATUS_BAD_INPUT);
    ASSERT_TEXT(test_task()->message,
                "line 2: the curve has 0 points at x = -1.5, so it has no branch 0, counted from 0");
}

static void coefficients_may_be_ill_conditioned(void)
{
    Solved solved;
    const char *far =
        "(x - 2600000)^2 + (y - 1200000)^2 = 81 \n ((x - 2600000) / 10)^8 + ((y - 1200000) / 5)^8 = 1";
    CU_ASSERT_FATAL(solve_text(test_task(), NULL, far, (Box){2599980, 1199980, 2600020, 1200020},
                               (MethodOptions){0}, &solved) == STATUS_OK);
    CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), 4);
    CU_ASSERT(signs_are_right(test_task(), &solved, 200));

    Script wilkinson = {.arena = &test_task()->arena};
    for (int i = 1; i <= 15; i++)
        script_print(&wilkinson, "(y - %d)", i);
    solved = sweep(text_of("%s = 1e9 (x - 8) \n x = 8", script_text(&wilkinson)), (Box){0, 0, 16, 16});
    CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), 15);
}

static void random_curves_have_the_right_signs_and_no_inconsistency(void)
{
    static const int DEGREES[] = {1, 2, 3, 4, 5, 6, 10, 15};
    for (int round = 0; round < test_effort(1); round++) {
        for (size_t i = 0; i < COUNT_OF(DEGREES); i++) {
            Solved solved =
                sweep(random_polynomials(&test_task()->arena, round, 60 / DEGREES[i], DEGREES[i]), UNIT_BOX);
            CU_ASSERT(signs_are_right(test_task(), &solved, 100));
            CU_ASSERT_EQUAL(count_inconsistencies(&solved.arrangement), 0);
        }
    }
}

static void rays_locate_points_among_tracks_and_plain_lines(void)
{
    Arena *arena = &test_task()->arena;
    Script text = {.arena = arena};
    for (int degree = 1; degree <= 3; degree++)
        script_print(&text, "%s", random_polynomials(arena, degree, 3, degree));
    Solved solved;
    CU_ASSERT_FATAL(solve_text(test_task(), "exact", script_text(&text), BOX, (MethodOptions){0}, &solved) ==
                    STATUS_OK);
    CU_ASSERT(signs_are_right(test_task(), &solved, 1000));
}

static void curves_through_nearly_one_point_meet_there_once(void)
{
    for (int degree = 1; degree <= 4; degree++) {
        const char *text = curves_through_point(&test_task()->arena, 1, 30, degree, degree % 2, 0);
        Solved solved = sweep(text, AROUND_COMMON_POINT);
        const Map *map = &solved.arrangement.map;
        Index near = 0;
        for (Index vertex = 0; vertex < map->vertices.count; vertex++)
            if (point_distance(map->vertices.at[vertex], COMMON_POINT) < 1e-6)
                near = 100 * near + lists_get(map->spokes, vertex).count;
        CU_ASSERT_EQUAL(near, 60);
        CU_ASSERT(signs_are_right(test_task(), &solved, 50));
    }
}

static void clusters_at_the_resolution_stay_planar_and_tight(void)
{
    for (int round = 0; round < test_effort(1); round++) {
        for (int exponent = -46; exponent <= -34; exponent++) {
            Solved solved;
            const char *text =
                curves_through_point(&test_task()->arena, round, 40, 3, false, ldexp(1, exponent));
            CU_ASSERT_FATAL(solve_text(test_task(), NULL, text, AROUND_COMMON_POINT, (MethodOptions){0},
                                       &solved) == STATUS_OK);
            CU_ASSERT(is_planar(test_task(), &solved.arrangement.map));
            CU_ASSERT(signs_are_right(test_task(), &solved, 20));
            CU_ASSERT(furthest_end(&solved.arrangement.map) < 10 * PROMISE);
        }
    }
}

#endif

static void axis_parallel_segments_cross_where_their_ranges_do(void)
{
    InputCurves segments = axis_parallel_segments(&test_task()->arena, 1, 300);
    Index crossings = 0;
    for (Index i = 0; i < segments.count; i++)
        for (Index j = 0; j < i; j++)
            crossings += box_meets(box_of(segments.at[i].start, segments.at[i].end),
                                   box_of(segments.at[j].start, segments.at[j].end));
    Solved solved;
    CU_ASSERT_FATAL(sweep_input_curves(test_task(), segments, UNIT_SQUARE, &solved) == STATUS_OK);
    CU_ASSERT(is_planar(test_task(), &solved.arrangement.map));
    CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), crossings);
    CU_ASSERT_EQUAL(count_inconsistencies(&solved.arrangement), 0);
}

static void nearly_identical_segments_stay_planar_and_tight(void)
{
    for (int exponent = -4; exponent >= -52; exponent -= 2) {
        Solved solved;
        InputCurves segments = near_copies(&test_task()->arena, -exponent, 12, 3, ldexp(1, exponent));
        CU_ASSERT_FATAL(sweep_input_curves(test_task(), segments, BOX, &solved) == STATUS_OK);
        CU_ASSERT(is_planar(test_task(), &solved.arrangement.map));
        CU_ASSERT(furthest_end(&solved.arrangement.map) < 10 * PROMISE);
    }
}

static void trapezoids_tile_the_box_and_locate_each_kind_of_cell(void)
{
    Solved solved = sweep("x = 1 \n y = x / 2", BOX);
    Map *map = &solved.arrangement.map;
    CU_ASSERT_EQUAL(trapezoids_count(solved.arrangement.trapezoids, map), 4);
    for (int i = -5; i <= 5; i++) {
        for (int j = -10; j <= 10; j++) {
            Point point = {i / 2.0, j / 4.0};
            Cell by_trapezoids, by_ray;
            CU_ASSERT_FATAL(arrangement_locate(test_task(), &solved.arrangement, point, &by_trapezoids) ==
                            STATUS_OK);
            CU_ASSERT_FATAL(map_locate(test_task(), map, point, &by_ray) == STATUS_OK);
            int lines = (i == 2) + (i == j) + (i * i == 16) + (j * j == 64);
            CU_ASSERT_EQUAL(by_trapezoids.dimension, i * i > 16 || j * j > 64 ? 2 : 2 - lines);
            CU_ASSERT(by_trapezoids.dimension == by_ray.dimension && by_trapezoids.index == by_ray.index);
        }
    }
}

static void unusable_boxes_are_refused(void)
{
    static const struct {
        Box box;
        const char *cause;
    } CASES[] = {{{1, 0, 1, 1}, "has no area"},
                 {{0, 0, NAN, 1}, "has no area"},
                 {{0, 0, 1e61, 1}, "largest coordinate"},
                 {{1e6, 0, 1e6 + 1e-6, 1}, "too thin"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved solved;
        CU_ASSERT(solve_text(test_task(), NULL, "x = y", CASES[i].box, (MethodOptions){0}, &solved) !=
                  STATUS_OK);
        CU_ASSERT(strstr(test_task()->message, CASES[i].cause) != NULL);
    }
}

const Test TESTS[] = {
    TEST(lines_may_be_vertical_concurrent_or_on_the_box),
#ifdef VESICA_WITH_FLINT
    TEST(singular_points_are_followed),
    TEST(factors_and_copies_count_once),
    TEST(tangent_curves_meet_in_one_vertex),
    TEST(near_misses_are_told_from_meetings),
    TEST(crossing_next_to_a_vertical_inflection_is_in_its_place),
    TEST(bounded_segments_count_branches_over_the_whole_plane),
    TEST(coefficients_may_be_ill_conditioned),
    TEST(random_curves_have_the_right_signs_and_no_inconsistency),
    TEST(rays_locate_points_among_tracks_and_plain_lines),
    TEST(curves_through_nearly_one_point_meet_there_once),
    TEST(clusters_at_the_resolution_stay_planar_and_tight),
#endif
    TEST(axis_parallel_segments_cross_where_their_ranges_do),
    TEST(nearly_identical_segments_stay_planar_and_tight),
    TEST(trapezoids_tile_the_box_and_locate_each_kind_of_cell),
    TEST(unusable_boxes_are_refused),
    END_OF_TESTS,
};
