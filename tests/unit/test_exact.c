// The exact arrangement of curves of any degree.
#include "support/harness.h"
#include "support/method_checks.h"
#include "support/method_inputs.h"

#include <stdio.h>
#include <string.h>

static const MethodOptions DEFAULTS = {0};
static const Box BOX = {-4, -4, 4, 4};

#ifdef VESICA_WITH_FLINT

static Solved solve(const char *text, Box box, MethodOptions options)
{
    Solved solved;
    Status status = solve_text(test_task(), "exact", text, box, options, &solved);
    if (status != STATUS_OK)
        printf("\n%s: %s", text, test_task()->message);
    CU_ASSERT_EQUAL_FATAL(status, STATUS_OK);
    CU_ASSERT(is_planar(test_task(), &solved.arrangement.map));
    return solved;
}

static void each_kind_of_degeneracy_has_its_true_counts(void)
{
    static const struct {
        const char *kind, *text;
        Index crossings, faces, isolated_vertices;
    } CASES[] = {
        {"nothing real", "x^2 + y^2 + 1", 0, 1, 0},
        {"node", "y^2 = x^2 (x + 1)", 1, 3, 0},
        {"cusp", "y^2 = x^3", 0, 2, 0},
        {"cusp with a vertical tangent", "y^3 = x^2\nx", 1, 4, 0},
        {"isolated point", "y^2 = x^2 (x - 1)", 0, 2, 1},
        {"isolated point of complex lines", "(x - 1/3)^2 + y^2", 0, 1, 1},
        {"isolated point on another curve", "y^2 = x^2 (x - 1)\nx", 0, 3, 0},
        {"tacnode", "y (y - x^2)", 1, 4, 0},
        {"irrational lines", "x^2 = 2 y^2", 1, 4, 0},
        {"three conjugate lines", "y^3 - 3 x^2 y + x^3", 1, 6, 0},
        {"triangle of conjugate lines", "8x^3 - 24x^2 y + 12x y - 6x + 8y^3 - 24y^2 + 18y - 1", 3, 7, 0},
        {"vertical flex", "x = y^3\nx", 1, 4, 0},
        {"vertical lines", "x^3 - 2x\ny", 3, 8, 0},
        {"vertical asymptote", "x y = 1\nx", 0, 4, 0},
        {"asymptote over a point", "x y^2 + y = 1\nx", 1, 5, 0},
        {"repeated factor", "(x - y)^3\n(x + y)^2", 1, 4, 0},
        {"common component", "(x^2 + y^2 - 1) y\n(x^2 + y^2 - 1) x", 5, 8, 0},
        {"same curve twice", "y = x^3 - x\n2y = 2x^3 - 2x", 0, 2, 0},
        {"events with one x", "x^2 + y^2 = 2\n(x - 2)^2 + y^2 = 2\n(x - 1/2)^2 + (y - 3)^2 = 1/4", 2, 5, 0},
        {"vertical tangency", "(x + 1)^2 + y^2 = 1\n(x - 1)^2 + y^2 = 1\nx", 1, 4, 0},
        {"contact of order 3", "y = x^3\ny", 1, 4, 0},
        {"contact of order 6", "y = x^2\ny = x^2 + y^3 / 100", 1, 4, 0},
        {"contact of order 9", "y - x^3 + x y^2\ny - x^3 + x y^2 + y^3 / 1000", 1, 8, 0},
        {"a miss by 1e-60", "y = x^2 + 1e-60\ny", 0, 3, 0},
        {"a hit by 1e-60", "y = x^2 - 1e-60\ny", 2, 5, 0},
        {"a crossing 1e-60 inside a side", "y = x - 4 + 1e-60\ny", 1, 4, 0},
        {"through the corners", "x^2 + y^2 = 32\nx^2 = y^2", 1, 4, 0},
        {"touching the sides", "x^2 + y^2 = 16\nx = 4", 0, 5, 0},
        {"triple point", "(x^2 + y^2)^2 + 3x^2y = y^3", 1, 4, 0},
        {"ramphoid cusp", "(y - x^2)^2 = x^5", 0, 2, 0},
        {"cusp of order 10", "(y - x^2)^2 = x y^10", 0, 3, 0},
        {"irrational isolated points", "(x^2 - 2)^2 + (y^2 - 3)^2", 0, 1, 4},
        {"two nodes over one x", "(y^2 - 1)^2 = x^2 (2x + 3)", 3, 5, 0},
        {"nodes with long coordinates", "(y - x)^2 (y + 9) = (x^3 - 2 - 1e-400)^2 / 9", 1, 4, 0},
        {"rose", "(x^2 + y^2)^5 = (x^4 - 6x^2y^2 + y^4)^2", 1, 9, 0},
        {"tangent octics", "x^8 + y^8 = 1\nx^2 + y^2 = 1\nx = 1", 4, 7, 0},
        {"asymptotes of a quintic", "x^2 y^3 = 1\nx\ny = 1", 3, 8, 0},
        {"contact of order 24", "y = x^24\ny", 1, 4, 0},
        {"overlapping segments", "y = x^2 ; -1 1 0\ny = x^2 ; 0 1.5 0\ny = 1", 2, 3, 0},
        {"segment through a node", "y^2 = x^2 (x + 1) ; -1 1 0\ny^2 = x^2 (x + 1) ; -1 0 1", 1, 2, 0},
        {"segment over two components", "x^2 = y^2 ; -1 1 1\ny = 1", 2, 3, 0},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved solved = solve(CASES[i].text, BOX, DEFAULTS);
        const Map *map = &solved.arrangement.map;
        bool agrees = arrangement_crossings(&solved.arrangement) == CASES[i].crossings &&
                      map_face_count(map) - 1 == CASES[i].faces &&
                      map->isolated_vertices.count == CASES[i].isolated_vertices;
        if (!agrees)
            printf("\n%s: %u crossings, %u faces", CASES[i].kind, arrangement_crossings(&solved.arrangement),
                   map_face_count(map) - 1);
        CU_ASSERT(agrees);
    }
}

/// Each gap is tried, from those that doubles settle to those that they cannot see.
static void the_filters_never_guess(void)
{
    static const struct {
        const char *format;
        Index crossings;
    } CASES[] = {
        {"y^3 + 9y = x^2 - 2x/3\ny^3 + 9y + 1/9 = 1e-%d", 2},
        {"y^3 + 9y = x^2 - 2x/3\ny^3 + 9y + 1/9 = -1e-%d", 0},
        {"x^2 + y^2 = 2\n(x - 1/7)^2 + y^2 = 2 + 1/49\nx + 1e-%d y^3", 6},
        {"(y - 1/3)^2 = (x - 1/3)^2 (x + 1) - 1e-%d\n3x = 1", 0},
        {"(y - 1/3)^2 = (x - 1/3)^2 (x + 1) + 1e-%d\n3x = 1", 2},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        for (int digits = 4; digits <= 36; digits++) {
            Script script = {.arena = &test_task()->arena};
            script_print(&script, CASES[i].format, digits);
            Solved solved = solve(script_text(&script), BOX, DEFAULTS);
            CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), CASES[i].crossings);
        }
}

static void vertices_come_to_any_number_of_digits(void)
{
    Solved solved = solve("x^2 = 2\ny^3 = -1/500", (Box){0, -1, 2, 1}, (MethodOptions){.digits = 40});
    Cell cell;
    Point crossing = {1.4142135623730951, -0.12599210498948732};
    CU_ASSERT_EQUAL(map_locate(test_task(), &solved.arrangement.map, crossing, &cell), STATUS_OK);
    CU_ASSERT_EQUAL_FATAL(cell.dimension, 0);
    const char **decimals = solved.arrangement.decimals + 2 * cell.index;
    CU_ASSERT_STRING_EQUAL(decimals[0], "1.4142135623730950488016887242096980785697");
    CU_ASSERT_STRING_EQUAL(decimals[1], "-0.1259921049894873164767210607278228350570");
}

static void it_can_be_cancelled_at_any_stage(void)
{
    CU_ASSERT(heeds_cancelling(test_task(), "exact", "y^2 = x^3 - x\nx^2 + y^2 = 3\nx y = 1 ; 1 2 0", BOX));
}

static void refusals_name_the_line_and_a_way_out(void)
{
    Solved solved;
    CU_ASSERT_EQUAL(solve_text(test_task(), "exact", "x^2 + y^2 = 1 ; 0 2 0", BOX, DEFAULTS, &solved),
                    STATUS_BAD_INPUT);
    CU_ASSERT(strstr(test_task()->message, "line 1") && strstr(test_task()->message, "no branch 0"));
}

const Test TESTS[] = {
    TEST(each_kind_of_degeneracy_has_its_true_counts), TEST(the_filters_never_guess),
    TEST(vertices_come_to_any_number_of_digits),       TEST(it_can_be_cancelled_at_any_stage),
    TEST(refusals_name_the_line_and_a_way_out),        END_OF_TESTS,
};

#else

static void a_build_without_flint_says_what_it_lacks(void)
{
    Solved solved;
    CU_ASSERT_EQUAL(solve_text(test_task(), "exact", "x", BOX, DEFAULTS, &solved), STATUS_UNSUPPORTED);
    CU_ASSERT(strstr(test_task()->message, "FLINT") != NULL);
}

const Test TESTS[] = {TEST(a_build_without_flint_says_what_it_lacks), END_OF_TESTS};

#endif
