// Validity, relations and measures of curved geometry. The suites cover straight geometry.
#include "number/point.h"
#include "support/geometry.h"

#define RIM "CIRCULARSTRING(5 0,-5 0,5 0)"
#define DISK "CURVEPOLYGON(" RIM ")"

static void validity_is_exact_on_arcs(void)
{
    static const char *const CASES[][2] = {
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(0 1,0 5,0 1))", "valid"},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(0 1,0 5.000000000000001,0 1))", "self-intersection"},
        {"CURVEPOLYGON(" RIM ",(0 0,3 4,0 1,0 0))", "valid"},
        {"CURVEPOLYGON(" RIM ",(0 0,3 4.000000000000001,0 1,0 0))", "self-intersection"},
        {"CURVEPOLYGON(" RIM ",(0 0,3 4,-3 4,0 0))", "interior is disconnected"},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(0 0,0 5,0 0),CIRCULARSTRING(0 -5,0 0,0 -5))",
         "interior is disconnected"},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(9 0,5 0,9 0))", "hole lies outside shell"},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(3 0,-3 0,3 0),CIRCULARSTRING(3 0,1 0,3 0))", "nested holes"},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(3 4,-3 -4,3 4))", "self-intersection"},
        {"MULTISURFACE(" DISK ",((3 4,-3 4,0 -5,3 4)))", "nested shells"},
        {"MULTISURFACE(" DISK ",((3 4,0 0,-3 4,0 9,3 4)))", "self-intersection"},
        {"MULTISURFACE(" DISK ",((-5 0,0 0,5 0,9 9,-9 9,-5 0)))", "self-intersection"},
        {"GEOMETRYCOLLECTION(" DISK "," DISK ")", "valid"},
        {"CURVEPOLYGON(COMPOUNDCURVE((-2 0,2 0,2 2),CIRCULARSTRING(2 2,0 0,-2 2),(-2 2,-2 0)))",
         "ring self-intersection"},
        {"CURVEPOLYGON(COMPOUNDCURVE((0 0,5 0),CIRCULARSTRING(5 0,2 1,0 5),(0 5,0 0)))", "valid"},
        {"CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,2 0,1 1,0 0))", "self-intersection"},
        {"CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,2 0))", "ring is not closed"},
        {"CIRCULARSTRING(1 1,1 1,1 1)", "too few points"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(text_of("%s: %s", CASES[i][0], verdict_on(wkb_of(CASES[i][0]))),
                    text_of("%s: %s", CASES[i][0], CASES[i][1]));
}

static void each_of_many_holes_is_placed(void)
{
    const char *holes = "";
    for (int i = 0; i < 100; i++)
        holes = text_of("%s,(1 %d,8 %d,1 %d,1 %d)", holes, 9 * i + 1, 9 * i + 1, 9 * i + 8, 9 * i + 1);
    static const char *const CASES[][2] = {{"(7 7,8 7,8 8,7 7)", "valid"},
                                           {"(2 2,3 2,2 3,2 2)", "nested holes"},
                                           {"(2 -2,3 -2,2 -3,2 -2)", "hole lies outside shell"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(
            verdict_on(wkb_of(text_of("POLYGON((0 0,9 0,9 999,0 999,0 0)%s,%s)", holes, CASES[i][0]))),
            CASES[i][1]);
}

static void concentric_rings_nest_wherever_they_start(void)
{
    const char *rings = "CURVEPOLYGON(CIRCULARSTRING(1 0,-1 0,1 0))";
    double area = PI;
    for (int r = 3; r < 80; r += 2) {
        int x = r % 3 - 1, y = x ? 0 : 1 - r % 4 / 2 * 2, s = r - 1;
        rings = text_of("%s,CURVEPOLYGON(CIRCULARSTRING(%d %d,%d %d,%d %d),CIRCULARSTRING(0 %d,0 %d,0 %d))",
                        rings, r * x, r * y, -r * x, -r * y, r * x, r * y, -s, s, -s);
        area += PI * (r + s);
    }
    Wkb target = wkb_of(text_of("MULTISURFACE(%s)", rings));
    ASSERT_TEXT(verdict_on(target), "valid");
    CU_ASSERT_DOUBLE_EQUAL(area_of(target), area, 1e-10);
}

static void relations_follow_the_true_curves(void)
{
    static const char *const CASES[][3] = {
        {DISK, "POINT(3 4)", "FF20F1FF2"},
        {DISK, "POINT(3 3.9999999)", "0F2FF1FF2"},
        {DISK, "LINESTRING(-9 5,9 5)", "FF20F1102"},
        {DISK, "CIRCULARSTRING(3 4,-4 3,0 -5)", "FF2101FF2"},
        {DISK, "CURVEPOLYGON(CIRCULARSTRING(3 4,-3 -4,3 4))", "2FFF1FFF2"},
        {DISK, "CURVEPOLYGON(CIRCULARSTRING(3 4,0 0,3 4))", "212F01FF2"},
        {RIM, "LINESTRING(0 0,9 0)", "0F1FFF102"},
    };
    vesica_context *context = vesica_context_new();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Wkb a = wkb_of(CASES[i][0]), b = wkb_of(CASES[i][1]);
        char matrix[10] = "";
        CU_ASSERT_EQUAL(vesica_relate(context, a.at, a.size, b.at, b.size, matrix), VESICA_OK);
        ASSERT_TEXT(matrix, CASES[i][2]);
    }
    vesica_context_free(context);
}

static void measures_match_closed_forms(void)
{
    static const struct {
        const char *wkt;
        double area, length;
    } CASES[] = {
        {DISK, 25 * PI, 10 * PI},
        {"CURVEPOLYGON(" RIM ",CIRCULARSTRING(1 0,0 -1,0 1,0.6 0.8,1 0))", 24 * PI, 12 * PI},
        {"CURVEPOLYGON(CIRCULARSTRING(2600005 1200000,2599995 1200000,2600005 1200000))", 25 * PI, 10 * PI},
        {"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,1 3e-9,2 0),(2 0,0 0)))", 4e-9, 4},
        {"GEOMETRYCOLLECTION(" DISK "," DISK ")", 25 * PI, 20 * PI},
        {"POLYGON((0 0,3 4,3 0,0 4,0 0))", 6, 18},
        {"POINT(1 2)", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        CU_ASSERT_DOUBLE_EQUAL(area_of(wkb_of(CASES[i].wkt)), CASES[i].area, 1e-14 * CASES[i].area);
        CU_ASSERT_DOUBLE_EQUAL(length_of(wkb_of(CASES[i].wkt)), CASES[i].length, 1e-14 * CASES[i].length);
    }
}

static void the_extent_holds_the_bulges(void)
{
    vesica_context *context = vesica_context_new();
    Wkb arc = wkb_of("CIRCULARSTRING(4 3,3 4,-4 -3)");
    double box[4];
    CU_ASSERT_EQUAL(vesica_extent(context, arc.at, arc.size, box), VESICA_OK);
    const double expected[] = {-5, -3, 4, 5};
    for (int i = 0; i < 4; i++)
        CU_ASSERT_DOUBLE_EQUAL(box[i], expected[i], 1e-13);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(validity_is_exact_on_arcs),
    TEST(each_of_many_holes_is_placed),
    TEST(concentric_rings_nest_wherever_they_start),
    TEST(relations_follow_the_true_curves),
    TEST(measures_match_closed_forms),
    TEST(the_extent_holds_the_bulges),
    END_OF_TESTS,
};
