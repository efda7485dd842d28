// What the sweep proves of its map, and the method auto.
#include "algebraic/formulas/curves.h"
#include "builders/certify/certify.h"
#include "builders/sweep/network.h"
#include "support/close_curves.h"
#include "support/geometry.h"
#include "support/method_inputs.h"
#include "support/sweep_checks.h"
#include "support/sweep_inputs.h"

#include <string.h>

#define BOX ((Box){-3, -3, 3, 3})

static Solved solve(const char *method, const char *text, Box box)
{
    InputCurves curves = {0};
    Solved solved;
    CU_ASSERT_FATAL(parse_curves(test_task(), text, strlen(text), 0, &curves) == STATUS_OK);
    CU_ASSERT_FATAL(solve_curves(test_task(), method, curves, box, &solved) == STATUS_OK);
    return solved;
}

static bool doubts(const Solved *solved, Point place)
{
    bool is_listed = false;
    for (Index i = 0; i < solved->arrangement.doubts.count; i++)
        is_listed |= point_distance(solved->arrangement.doubts.at[i], place) < 1e-3;
    return is_listed && !solved->arrangement.is_certified;
}

/// Whether one problem's map passes for that of another.
static bool passes_for(Solved solved, const Problem *problem)
{
    CU_ASSERT_FATAL(arrangement_certify(test_task(), problem, (SingularPoints){0}, &solved.arrangement) ==
                    STATUS_OK);
    return solved.arrangement.is_certified;
}

static void lines_and_segments_are_certified_unless_three_meet(void)
{
    CU_ASSERT(solve(NULL, "", BOX).arrangement.is_certified);
    CU_ASSERT(solve(NULL, "x = 1 \n y = 2 \n y = x \n x - y = 6", BOX).arrangement.is_certified);
    Solved solved = solve(NULL, "x = 1 \n y = 1 \n y = 2x - 1 + 1e-20", BOX);
    CU_ASSERT(doubts(&solved, (Point){1, 1}) && solved.arrangement.doubts.count == 1);
    InputCurves segments = axis_parallel_segments(&test_task()->arena, 2, 100);
    CU_ASSERT_FATAL(solve_curves(test_task(), NULL, segments, UNIT_SQUARE, &solved) == STATUS_OK);
    CU_ASSERT(solved.arrangement.is_certified);
}

static void a_component_in_the_wrong_face_is_caught(void)
{
    InputCurve lines[] = {{.kind = INPUT_LINE, .start = {-4, 0}, .end = {4, 0.5}},
                          {.kind = INPUT_LINE, .curve = 1, .start = {0, 1}, .end = {1, 2}}};
    Solved solved;
    CU_ASSERT_FATAL(solve_curves(test_task(), NULL, (InputCurves){lines, 2, 2}, BOX, &solved) == STATUS_OK);
    CU_ASSERT(passes_for(solved, &solved.problem));
    Map *map = &solved.arrangement.map;
    for (Index half = 0; half < 2 * map->edges.count; half += 2)
        if (term_segment(lists_get(map->labels, half_edge(half)).at[0]) == 1)
            map->face[half] = map->face[half + 1] = 3 - map->face[half];
    CU_ASSERT(!passes_for(solved, &solved.problem));
}

static void edges_in_the_wrong_order_are_caught(void)
{
    Solved solved = solve(NULL, "y = x / 2 \n y = 1 - x / 3", BOX);
    Map *map = &solved.arrangement.map;
    for (Index vertex = 0; vertex < map->vertices.count; vertex++) {
        List spokes = lists_get(map->spokes, vertex);
        for (Index i = 0; spokes.count == 4 && i < 4; i++)
            map->rank[spokes.at[i]] = 3 - i;
    }
    CU_ASSERT(solved.arrangement.is_certified && !passes_for(solved, &solved.problem));
}

#ifdef VESICA_WITH_FLINT

static void generic_curves_are_certified(void)
{
    static const int DEGREES[] = {2, 3, 4, 6, 8, 12};
    for (size_t i = 0; i < COUNT_OF(DEGREES); i++) {
        const char *text = random_polynomials(&test_task()->arena, 7, 40 / DEGREES[i], DEGREES[i]);
        CU_ASSERT(solve(NULL, text, UNIT_BOX).arrangement.is_certified);
        CU_ASSERT(solve(NULL, text, (Box){-1000, -1000, 1000, 1000}).arrangement.is_certified);
    }
    CU_ASSERT(solve(NULL, "x^2 + y^2 = 1 \n x^2 + y^2 = 1 + 1e-9 \n (x - 2)^2 + (y - 2)^2 = 1e-4", BOX)
                  .arrangement.is_certified);
    CU_ASSERT(solve(NULL, "(x - 2600000)^4 + (y - 1200000)^2 = 3 \n x - 2600000 = (y - 1200000)^2",
                    box_about(SWISS_GRID))
                  .arrangement.is_certified);
}

static void what_is_below_the_resolution_is_a_doubt_and_auto_decides_it(void)
{
    static const struct {
        const char *text;
        Point place;
        Index crossings, faces;
    } CASES[] = {
        {"y = x^2 + 1e-30 \n y = 0", {0, 0}, 0, 3},
        {"y = x^2 - 1e-30 \n y = 0", {0, 0}, 2, 5},
        {"y = x^2 \n y = 0", {0, 0}, 1, 4},
        {"(x - 1)^2 + (y - 1)^2 = 1e-40", {1, 1}, 0, 2},
        {"(x - 1)^2 + (y - 1)^2 = -1e-40", {1, 1}, 0, 1},
        {"y^2 = x^2 + 1e-40", {0, 0}, 0, 3},
        {"y = x^3 / 9 + 1e-30", {3, 3}, 0, 2},
        {"(y - x^2)^2 = x y^10", {0, 0}, 0, 3},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved swept = solve(NULL, CASES[i].text, BOX), decided = solve("auto", CASES[i].text, BOX);
        CU_ASSERT(doubts(&swept, CASES[i].place));
        CU_ASSERT(decided.arrangement.is_certified && !decided.arrangement.doubts.count);
        CU_ASSERT_EQUAL(arrangement_crossings(&decided.arrangement), CASES[i].crossings);
        CU_ASSERT_EQUAL(map_face_count(&decided.arrangement.map) - 1, CASES[i].faces);
    }
}

static void a_map_of_other_curves_is_not_certified(void)
{
    Solved one = solve(NULL, "x^2 + y^2 = 4", BOX);
    Solved two = solve(NULL, "(x^2 + y^2 - 4)((x - 1)^2 + y^2 - 1e-10)", BOX);
    CU_ASSERT(one.arrangement.is_certified && !passes_for(one, &two.problem) &&
              !passes_for(two, &one.problem));
}

static void close_ellipses_are_counted_right_or_not_certified(void)
{
    int miscounted = 0;
    for (uint64_t seed = 0; seed < 28; seed++) {
        uint64_t state = seed;
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 6; i++) {
            script_print(&script, "x^2/4 + y^2 - 1 + (0");
            for (const char *const *term = (const char *[]){"x", "y", "x y", "x^2", NULL}; *term; term++)
                script_print(&script, " + (%d) %s", random_integer(&state, -9, 9), *term);
            script_print(&script, ") / 10^%d\n", 7 + (int)(seed % 7));
        }
        Solved swept = solve(NULL, script_text(&script), BOX),
               exact = solve("exact", script_text(&script), BOX);
        miscounted += !have_same_counts(&swept, &exact);
        CU_ASSERT(have_same_counts(&swept, &exact) || !swept.arrangement.is_certified);
        CU_ASSERT(furthest_end(&swept.arrangement.map) < 1e-11);
    }
    CU_ASSERT(miscounted > 0);
}

static void a_sweep_that_strays_beside_a_turn_starts_again(void)
{
    const char *text = "x^2/4 + y^2 - 1 + (-7x + 8y + 4xy + 1) / 10^13\n"
                       "x^2/4 + y^2 - 1 + (-7x - 9y - 1xy + 7) / 10^13\n"
                       "x^2/4 + y^2 - 1 + (-4x - 3y + 2xy + 2) / 10^13\n"
                       "x^2/4 + y^2 - 1 + (-5x + 3y + 0xy + 9) / 10^13\n"
                       "x^2/4 + y^2 - 1 + (-2x - 3y - 6xy + 5) / 10^13\n"
                       "x^2/4 + y^2 - 1 + (-5x + 5y - 3xy - 8) / 10^13\n";
    Solved solved = solve(NULL, text, BOX);
    CU_ASSERT(solved.arrangement.resolution > 2 * RESOLUTION_SHARE * box_magnitude(BOX));
    CU_ASSERT(furthest_end(&solved.arrangement.map) <= solved.arrangement.map.error_bound);
    CU_ASSERT(solved.arrangement.map.error_bound < 1e-9);
}

static void complex_branches_beside_a_cusp_make_no_vertex(void)
{
    const char *text =
        "((4y - 3x)/5 + 1/5 - ((4x + 3y)/5 - 1/9)^2)^2 = ((4x + 3y)/5 - 1/9)((4y - 3x)/5 + 1/5)^10";
    CU_ASSERT_EQUAL(solve(NULL, text, (Box){-2, -2, 2, 2}).arrangement.map.isolated_vertices.count, 0);
}

static void a_rose_has_all_its_petals(void)
{
    Solved solved = solve(NULL, "(x^2 + y^2)^9 = 64 x^2 y^2 (x^6 - 7x^4y^2 + 7x^2y^4 - y^6)^2", BOX);
    CU_ASSERT_EQUAL(map_face_count(&solved.arrangement.map) - 1, 1 + 16);
    CU_ASSERT(arrangement_crossings(&solved.arrangement) == 1 && doubts(&solved, (Point){0, 0}));
}

static void no_degenerate_set_is_certified_with_a_wrong_map(void)
{
    Census census = take_census(0, test_effort(300));
    CU_ASSERT(census.belied == 0 && census.failed == 0);
    CU_ASSERT(census.certified > census.sets / 3 && census.miscounted > census.sets / 10);
}

static void the_proof_can_be_cancelled(void)
{
    CU_ASSERT(heeds_cancelling(test_task(), "auto", "x^4 + y^4 = 2\nx y = 1", BOX));
}

#endif

const Test TESTS[] = {
    TEST(lines_and_segments_are_certified_unless_three_meet),
    TEST(a_component_in_the_wrong_face_is_caught),
    TEST(edges_in_the_wrong_order_are_caught),
#ifdef VESICA_WITH_FLINT
    TEST(generic_curves_are_certified),
    TEST(what_is_below_the_resolution_is_a_doubt_and_auto_decides_it),
    TEST(a_map_of_other_curves_is_not_certified),
    TEST(close_ellipses_are_counted_right_or_not_certified),
    TEST(a_sweep_that_strays_beside_a_turn_starts_again),
    TEST(complex_branches_beside_a_cusp_make_no_vertex),
    TEST(a_rose_has_all_its_petals),
    TEST(no_degenerate_set_is_certified_with_a_wrong_map),
    TEST(the_proof_can_be_cancelled),
#endif
    END_OF_TESTS,
};
