// Booleans and repairs of single geometries, against results worked out by hand.
#include "builders/normalize/normalize.h"
#include "support/geometry.h"

#define SQUARE "POLYGON((0 0,4 0,4 4,0 4,0 0))"
#define DISK "CURVEPOLYGON(CIRCULARSTRING(5 0,-5 0,5 0))"

typedef struct {
    vesica_boolean_op op;
    const char *a, *b, *result;
} Case;

static void check_with(vesica_context *context, const Case *cases, size_t count)
{
    for (const Case *c = cases; c < cases + count; c++)
        ASSERT_TEXT(wkt_of(boolean_of(context, c->op, wkb_of(c->a), wkb_of(c->b))),
                    wkt_of(wkb_of(c->result)));
}

#define CHECK(cases) check_with(NULL, cases, COUNT_OF(cases))

static void straight_areas_give_straight_types(void)
{
    static const char OTHER[] = "POLYGON((2 2,6 2,6 6,2 6,2 2))";
    static const Case CASES[] = {
        {VESICA_INTERSECTION, SQUARE, OTHER, "POLYGON((2 2,4 2,4 4,2 4,2 2))"},
        {VESICA_UNION, SQUARE, OTHER, "POLYGON((0 0,4 0,4 2,6 2,6 6,2 6,2 4,0 4,0 0))"},
        {VESICA_DIFFERENCE, SQUARE, OTHER, "POLYGON((0 0,4 0,4 2,2 2,2 4,0 4,0 0))"},
        {VESICA_SYM_DIFFERENCE, SQUARE, OTHER,
         "MULTIPOLYGON(((0 0,4 0,4 2,2 2,2 4,0 4,0 0)),((2 4,4 4,4 2,6 2,6 6,2 6,2 4)))"},
        {VESICA_INTERSECTION, DISK, "POLYGON((0 0,1 0,0 1,0 0))", "POLYGON((0 0,1 0,0 1,0 0))"},
    };
    CHECK(CASES);
}

static void untouched_arcs_come_back_bit_for_bit(void)
{
    static const char LENS[] = "CURVEPOLYGON(CIRCULARSTRING(0.1 0.3,0.7 0.11,1.9 0.3,0.2 0.41,0.1 0.3))";
    static const Case CASES[] = {
        {VESICA_INTERSECTION, LENS, "POLYGON((-9 -9,9 -9,0 9,-9 -9))", LENS},
        {VESICA_UNION, DISK, DISK, DISK},
        {VESICA_DIFFERENCE, SQUARE, "CURVEPOLYGON(CIRCULARSTRING(1 2,3 2,1 2))",
         "CURVEPOLYGON((0 0,4 0,4 4,0 4,0 0),CIRCULARSTRING(1 2,3 2,1 2))"},
    };
    CHECK(CASES);
}

static void cut_arcs_stay_arcs(void)
{
    Wkb lens = boolean_of(NULL, VESICA_INTERSECTION, wkb_of("CURVEPOLYGON(CIRCULARSTRING(-1 0,1 0,-1 0))"),
                          wkb_of("CURVEPOLYGON(CIRCULARSTRING(2 0,0 0,2 0))"));
    CU_ASSERT_EQUAL(arc_count_of(lens), 2);
    CU_ASSERT_DOUBLE_EQUAL(area_of(lens), 2 * PI / 3 - sqrt(3) / 2, 1e-15);
    CU_ASSERT_DOUBLE_EQUAL(length_of(lens), 4 * PI / 3, 2e-15);
}

static void tangent_hole_stays_one_polygon(void)
{
    Wkb moon = boolean_of(NULL, VESICA_DIFFERENCE, wkb_of(DISK),
                          wkb_of("CURVEPOLYGON(CIRCULARSTRING(5 0,1 0,5 0))"));
    ASSERT_TEXT(wkt_of(moon),
                "CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0), CIRCULARSTRING (5 0, 1 0, 5 0))");
}

static void areas_that_touch_meet_in_lines_and_points(void)
{
    static const Case CASES[] = {
        {VESICA_INTERSECTION, SQUARE, "POLYGON((4 1,6 1,6 3,4 3,4 1))", "LINESTRING(4 1,4 3)"},
        {VESICA_INTERSECTION, SQUARE, "POLYGON((4 4,6 4,6 6,4 4))", "POINT(4 4)"},
        {VESICA_INTERSECTION, DISK, "POLYGON((-1 5,1 5,0 6,-1 5))", "POINT(0 5)"},
        {VESICA_INTERSECTION, SQUARE, "MULTIPOLYGON(((1 1,2 1,2 2,1 1)),((4 4,6 4,6 6,4 4)))",
         "GEOMETRYCOLLECTION(POLYGON((1 1,2 1,2 2,1 1)),POINT(4 4))"},
    };
    CHECK(CASES);
}

static void lines_keep_their_direction(void)
{
    static const Case CASES[] = {
        {VESICA_INTERSECTION, "LINESTRING(9 1,2 1,2 9)", SQUARE, "LINESTRING(4 1,2 1,2 4)"},
        {VESICA_INTERSECTION, SQUARE, "LINESTRING(3 0,1 0)", "LINESTRING(3 0,1 0)"},
        {VESICA_DIFFERENCE, "LINESTRING(9 1,-9 1)", SQUARE, "MULTILINESTRING((9 1,4 1),(0 1,-9 1))"},
        {VESICA_INTERSECTION, "LINESTRING(5 0,0 0)", "LINESTRING(1 0,9 0)", "LINESTRING(5 0,1 0)"},
        {VESICA_UNION, "LINESTRING(0 0,2 2)", "LINESTRING(2 0,0 2)",
         "MULTILINESTRING((0 0,1 1),(1 1,2 2),(2 0,1 1),(1 1,0 2))"},
        {VESICA_INTERSECTION, "CIRCULARSTRING(3 1,2 2,1 1)", SQUARE, "CIRCULARSTRING(3 1,2 2,1 1)"},
    };
    CHECK(CASES);
}

static void empties_have_the_expected_type(void)
{
    static const Case CASES[] = {
        {VESICA_INTERSECTION, SQUARE, "POINT(9 9)", "POINT EMPTY"},
        {VESICA_INTERSECTION, "LINESTRING(8 8,9 9)", SQUARE, "LINESTRING EMPTY"},
        {VESICA_DIFFERENCE, DISK, DISK, "POLYGON EMPTY"},
        {VESICA_UNION, "POINT EMPTY", "MULTICURVE EMPTY", "LINESTRING EMPTY"},
        {VESICA_INTERSECTION, "GEOMETRYCOLLECTION EMPTY", SQUARE, "GEOMETRYCOLLECTION EMPTY"},
    };
    CHECK(CASES);
}

static void z_and_m_are_interpolated(void)
{
    static const Case CASES[] = {
        {VESICA_INTERSECTION, "LINESTRING ZM(-4 1 0 100,12 1 16 132)", SQUARE,
         "LINESTRING ZM(0 1 4 108,4 1 8 116)"},
        {VESICA_INTERSECTION, "POLYGON Z((0 0 0,4 0 4,4 4 4,0 4 0,0 0 0))",
         "POLYGON((2 -1,9 -1,9 9,2 9,2 -1))", "POLYGON Z((2 0 2,4 0 4,4 4 4,2 4 2,2 0 2))"},
        {VESICA_INTERSECTION, "POLYGON Z((0 0 7,9 0 7,0 9 7,0 0 7))", "POLYGON((1 1,2 1,1 2,1 1))",
         "POLYGON Z((1 1 7,2 1 7,1 2 7,1 1 7))"},
        {VESICA_INTERSECTION, "LINESTRING Z(0 0 1,2 2 1)", "LINESTRING Z(2 0 5,0 2 5)", "POINT Z(1 1 1)"},
        {VESICA_INTERSECTION, "CIRCULARSTRING M(1 2 0,3 2 5,1 2 10)", SQUARE,
         "CIRCULARSTRING M(1 2 0,3 2 5,1 2 10)"},
        {VESICA_INTERSECTION, "CIRCULARSTRING M(5 0 0,-5 0 8,5 0 16)", "POINT(0 5)", "POINT M(0 5 4)"},
    };
    CHECK(CASES);
}

static void invalid_rings_enclose_what_they_wind_around(void)
{
    static const char *const CASES[][2] = {
        {"POLYGON((0 0,4 4,4 0,0 4,0 0))", "MULTIPOLYGON(((0 0,2 2,0 4,0 0)),((2 2,4 0,4 4,2 2)))"},
        {"POLYGON((0 0,4 0,9 0,4 0,4 4,0 4,0 0))", SQUARE},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0,4 0,4 4,0 4,0 0))", SQUARE},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0),(5 5,6 5,6 6,5 5))", SQUARE},
        {"POLYGON((0 0,1 1,0 0))", "POLYGON EMPTY"},
        {"LINESTRING(1 1,1 1)", "POINT(1 1)"},
        {"POLYGON((4 4,4 0,4 0,0 0,4 4))", "POLYGON((4 4,4 0,4 0,0 0,4 4))"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(wkt_of(valid_form_of(NULL, wkb_of(CASES[i][0]))), wkt_of(wkb_of(CASES[i][1])));
}

static void heaped_parts_are_their_union(void)
{
    const char *parts = "((0 0,4 0,4 4,0 4,0 0))";
    for (int i = 0; i < 200; i++)
        parts = text_of("%s,((1 %g,%g 1,3 3,1 %g))", parts, 1 + i / 100.0, 2 + i / 200.0, 1 + i / 100.0);
    static const char OTHER[] = "POLYGON((2 2,6 2,6 6,2 6,2 2))";
    const Case cases[] = {
        {VESICA_DIFFERENCE, OTHER, text_of("MULTIPOLYGON(%s)", parts),
         "POLYGON((2 4,4 4,4 2,6 2,6 6,2 6,2 4))"},
        {VESICA_DIFFERENCE, text_of("MULTIPOLYGON(%s)", parts), SQUARE, "POLYGON EMPTY"},
    };
    CHECK(cases);
}

static void too_many_crossings_are_refused(void)
{
    enum { LINES = 4500 };
    Geometry zigzags = {.feature_count = 1};
    Arena *arena = &test_task()->arena;
    for (int turned = 0; turned < 2; turned++) {
        CU_ASSERT_FATAL(!geometry_begin_path(arena, &zigzags, ROLE_LINE));
        for (int i = 0; i <= LINES; i++) {
            Point point = {i + 1, i % 2 * (LINES + 2)};
            CU_ASSERT_FATAL(
                !geometry_add_point(arena, &zigzags, turned ? (Point){point.y, point.x} : point, false));
        }
    }
    CU_ASSERT_EQUAL(normalize(test_task(), &zigzags, (Precision){0}, &(Map){0}), STATUS_LIMIT);
}

static void a_tolerance_closes_slivers(void)
{
    static const Case CASES[] = {
        {VESICA_UNION, SQUARE, "POLYGON((4.01 0,8 0,8 4,4.01 4,4.02 2,4.01 0))",
         "POLYGON((0 0,4 0,8 0,8 4,4 4,0 4,0 0))"},
        {VESICA_SYM_DIFFERENCE, DISK, "CURVEPOLYGON(CIRCULARSTRING(0 5.01,0 -5,0 5.01))", "POLYGON EMPTY"},
    };
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_tolerance(context, 0.05), VESICA_OK);
    check_with(context, CASES, COUNT_OF(CASES));
    CU_ASSERT(vesica_context_error_bound(context) >= 0.01 && vesica_context_error_bound(context) < 0.05);
    vesica_context_free(context);
}

static void a_grid_holds_every_point(void)
{
    static const Case CASES[] = {
        {VESICA_INTERSECTION, "POLYGON((0 0,3 1,0 1,0 0))", "POLYGON((1 0,5 0,5 5,1 5,1 0))",
         "POLYGON((1 0.333,3 1,1 1,1 0.333))"},
        {VESICA_INTERSECTION, "CIRCULARSTRING(1 0,0 1,-1 0)", SQUARE, "CIRCULARSTRING(1 0,0.707 0.707,0 1)"},
    };
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_grid(context, 0.001), VESICA_OK);
    check_with(context, CASES, COUNT_OF(CASES));
    vesica_context_free(context);
}

static void cracks_do_not_swap_diagonals_for_ever(void)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_grid(context, 1), VESICA_OK);
    ASSERT_TEXT(wkt_of(boolean_of(context, VESICA_UNION, wkb_of("LINESTRING(0 0,1 1)"),
                                  wkb_of("MULTIPOINT(0 1,1 0)"))),
                "GEOMETRYCOLLECTION (LINESTRING (0 0, 0 1, 1 1), POINT (1 0))");
    vesica_context_free(context);
}

static void a_cusp_does_not_creep_for_ever(void)
{
    Wkb arcs = wkb_of("MULTICURVE(CIRCULARSTRING(-5.5115831849294974 -2.60472942637338,"
                      "-4.1005010537059912 0.77000380547107206,-7 3),"
                      "CIRCULARSTRING(-5.5115831849294992 -2.6047294263733782,"
                      "-3.5139427892682575 -0.49302860536587123,-3.023166369858997 2.3721042037676261),"
                      "CIRCULARSTRING(-6.8460498941515429 0.94868329805050644,"
                      "-6.1213203435596402 -2.1213203435596455,-3.051316701949486 -2.8460498941515411))");
    CU_ASSERT_DOUBLE_EQUAL(length_of(boolean_of(NULL, VESICA_UNION, arcs, wkb_of("POINT(12 0)"))),
                           length_of(arcs), 1e-6);
}

static void a_hairpin_does_not_creep_for_ever(void)
{
    Wkb hairpin = wkb_of("MULTICURVE(CIRCULARSTRING(0.99999999999990008 1.0000000000000999,"
                         "0.50000000000990008 1.00000000000255,1.9900122464679911e-11 1.0000000000100002),"
                         "(0.99999999999989997 1.0000000000000999,-1e-13 1))");
    double length = length_of(boolean_of(NULL, VESICA_UNION, hairpin, wkb_of("POINT(2.0000000000000009 0)")));
    CU_ASSERT(length > 1.9 && length <= 2); // They are within ε of each other for a few hundredths.
}

const Test TESTS[] = {
    TEST(straight_areas_give_straight_types),
    TEST(untouched_arcs_come_back_bit_for_bit),
    TEST(cut_arcs_stay_arcs),
    TEST(tangent_hole_stays_one_polygon),
    TEST(areas_that_touch_meet_in_lines_and_points),
    TEST(lines_keep_their_direction),
    TEST(empties_have_the_expected_type),
    TEST(z_and_m_are_interpolated),
    TEST(invalid_rings_enclose_what_they_wind_around),
    TEST(heaped_parts_are_their_union),
    TEST(too_many_crossings_are_refused),
    TEST(a_tolerance_closes_slivers),
    TEST(a_grid_holds_every_point),
    TEST(cracks_do_not_swap_diagonals_for_ever),
    TEST(a_cusp_does_not_creep_for_ever),
    TEST(a_hairpin_does_not_creep_for_ever),
    END_OF_TESTS,
};
