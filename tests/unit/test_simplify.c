// Fitting arcs and simplifying, case by case.
#include "number/angle.h"
#include "support/layers.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double distance;
    int min_vertices;
    double max_step;
    bool no_arcs, preserve_boundary;
    double grid, flattening;
} Options;

/// A text with its numbers rounded to hundredths.
static const char *rounded(const char *text)
{
    const char *result = "";
    for (size_t words; *(text + (words = strcspn(text, "-0123456789")));) {
        char *end;
        double number = round(100 * strtod(text + words, &end)) / 100;
        result = text_of("%s%.*s%.10g", result, (int)words, text, number + 0.0);
        text = end;
    }
    return text_of("%s%s", result, text);
}

/// The pieces, and the warning if there is one, or else the error.
static const char *redrawn(bool fits_arcs, const char *input, Options options)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, input);
    Harvest pieces = {0};
    vesica_context_set_grid(context, options.grid);
    vesica_context_set_flattening(context, options.flattening);
    vesica_status status = fits_arcs
                               ? vesica_layer_fit_arcs(context, layer, options.distance, options.min_vertices,
                                                       options.max_step, gather_piece, &pieces)
                               : vesica_layer_simplify(context, layer, options.distance, options.no_arcs,
                                                       options.preserve_boundary, gather_piece, &pieces);
    const char *warning = vesica_context_warning(context, 0);
    const char *text = status == VESICA_OK
                           ? text_of("%s%s", rounded(harvest_text(pieces)), warning ? warning : "")
                           : text_of("%s", vesica_context_error(context));
    vesica_layer_free(layer);
    vesica_context_free(context);
    return text;
}

static const char *fitted(const char *input)
{
    return redrawn(true, input, (Options){.distance = 0.002});
}

static const char *simplified(const char *input, double max_error)
{
    return redrawn(false, input, (Options){.distance = max_error});
}

/// The points of a flattened arc from one angle in degrees to another, rounded to millimetres.
static const char *arc(double x, double y, double radius, double from, double to, int steps)
{
    const char *text = "";
    for (int i = 0; i <= steps; i++) {
        Point step = point_scale(direction_of_degrees(from + (to - from) * i / steps), radius);
        text = text_of("%s%s%.3f %.3f", text, i ? "," : "", x + step.x, y + step.y);
    }
    return text;
}

static const char *line(const char *points)
{
    return text_of("LINESTRING(%s)", points);
}

static const char *disk(double x, double y, double radius, int steps)
{
    return text_of("POLYGON((%s))", arc(x, y, radius, 0, 360, steps));
}

static void flattened_arcs_come_back(void)
{
    const char *const CASES[][2] = {
        {line(arc(0, 0, 10, 0, 90, 9)), "0: CIRCULARSTRING (10 0, 7.07 7.07, 0 10)"},
        {line(arc(0, 0, 10, 0, 350, 70)), "0: CIRCULARSTRING (10 0, -9.96 0.87, 9.85 -1.74)"},
        {line(arc(2600000, 1200000, 10, 0, 90, 900)),
         "0: CIRCULARSTRING (2600010 1200000, 2600007.07 1200007.07, 2600000 1200010)"},
        {line(text_of("%s,%s", arc(0, 0, 10, 0, 90, 18), arc(0, 5, 5, 90, 180, 18))),
         "0: CIRCULARSTRING (10 0, 7.07 7.07, 0 10, -3.54 8.54, -5 5)"},
        {line("5 0,4.981 0.436,4.698 1.71,4.432 2.314,3.83 3.214"),
         "0: CIRCULARSTRING (5 0, 4.7 1.71, 3.83 3.21)"},
        {disk(0, 0, 10, 36), "0: CURVEPOLYGON (CIRCULARSTRING (-10 0, 10 0, -10 0))"},
        {disk(0, 0, 10, 18), "0: CURVEPOLYGON (CIRCULARSTRING (-10 0, 10 0, -10 0))"},
        {line(arc(0, 0, 10, 0, 360, 36)), "0: CIRCULARSTRING (10 0, -10 0, 10 0)"},
        {line(arc(0, 0, 10, 360, 0, 36)), "0: CIRCULARSTRING (10 0, 0 -10, -10 0, 0 10, 10 0)"},
        {text_of("POLYGON((%s,%s,10 -5,20 -5))", arc(20, 0, 5, -90, 90, 18), arc(0, 0, 5, 90, 270, 18)),
         "0: CURVEPOLYGON (COMPOUNDCURVE ((0 -5, 10 -5, 20 -5), CIRCULARSTRING (20 -5, 25 0, 20 5), (20 5, 0 "
         "5), "
         "CIRCULARSTRING (0 5, -5 0, 0 -5)))"},
        {text_of("COMPOUNDCURVE(CIRCULARSTRING(0 -10,6 -8,10 0),(%s))", arc(0, 0, 10, 0, 90, 9)),
         "0: CIRCULARSTRING (0 -10, 6 -8, 10 0, 7.07 7.07, 0 10)"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(fitted(CASES[i][0]), CASES[i][1]);
}

static void arcs_end_at_their_points_of_tangency_whatever_the_offset(void)
{
    const char *card = text_of("POLYGON((%s,%s,%s,%s,20 -1))", arc(20, 0, 1, -90, 0, 9),
                               arc(20, 9, 1, 0, 90, 9), arc(0, 9, 1, 90, 180, 9), arc(0, 0, 1, 180, 270, 9));
    static const double OFFSETS[] = {0.002, 0.01, 0.05, 0.1};
    for (size_t i = 0; i < COUNT_OF(OFFSETS); i++)
        ASSERT_TEXT(
            redrawn(true, card, (Options){.distance = OFFSETS[i]}),
            "0: CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (-1 0, -0.71 -0.71, 0 -1), (0 -1, 20 -1), "
            "CIRCULARSTRING (20 -1, 20.71 -0.71, 21 0), (21 0, 21 9), CIRCULARSTRING (21 9, 20.71 9.71, 20 "
            "10), (20 10, 0 10), CIRCULARSTRING (0 10, -0.71 9.71, -1 9), (-1 9, -1 0)))");
}

static void what_is_no_arc_stays(void)
{
    const char *const CASES[] = {
        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))",
        disk(0, 0, 10, 17),
        line(arc(0, 0, 10, 0, 20, 2)),
        "LINESTRING (0 0, 1 0.333, 2 0.667, 3 1, 4 1.333, 5 1.667, 6 2)",
        "LINESTRING (0 0, 14 0, 14.1 0, 15 0.001, 40 0, 41 0)",
        "LINESTRING (0 0, 44 0.74, 81.8 0.637, 114.6 0)", // Corners that are on a circle by chance.
        "LINESTRING (0 0.015, 0.174 0, 20 0, 20.174 0.015)",
        "CIRCULARSTRING (10 0, 8 6, 6 8, 0 10, -6 8, -8 6, -10 0)",
        "MULTIPOINT ((0 0), (1 1))",
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(fitted(CASES[i]), redrawn(true, CASES[i], (Options){.min_vertices = 1000}));
    ASSERT_TEXT(fitted(CASES[0]), text_of("0: %s", CASES[0]));
    ASSERT_TEXT(fitted(CASES[7]), text_of("0: %s", CASES[7]));
}

static void the_rules_of_fitting_can_be_set(void)
{
    ASSERT_TEXT(redrawn(true, line(arc(0, 0, 10, 0, 20, 2)), (Options){.distance = 0.002, .min_vertices = 3}),
                "0: CIRCULARSTRING (10 0, 9.85 1.74, 9.4 3.42)");
    ASSERT_TEXT(redrawn(true, line(arc(0, 0, 10, 0, 30, 3)), (Options){.distance = 0.002, .min_vertices = 4}),
                "0: CIRCULARSTRING (10 0, 9.66 2.59, 8.66 5)");
    ASSERT_TEXT(redrawn(true, line(arc(0, 0, 10, 0, 30, 3)), (Options){.distance = 0.002, .min_vertices = 5}),
                "0: LINESTRING (10 0, 9.85 1.74, 9.4 3.42, 8.66 5)");
    ASSERT_TEXT(redrawn(true, disk(0, 0, 10, 8), (Options){.distance = 0.002, .max_step = 45}),
                "0: CURVEPOLYGON (CIRCULARSTRING (-10 0, 10 0, -10 0))");
}

static void neighbours_share_an_arc_and_nodes_cut_it(void)
{
    const char *quarter = arc(0, 0, 10, 0, 90, 9);
    ASSERT_TEXT(
        fitted(text_of("POLYGON((0 0,%s,0 0));NULL;POLYGON((10 10,%s,10 10))", quarter, quarter)),
        "0: CURVEPOLYGON (COMPOUNDCURVE ((0 0, 10 0), CIRCULARSTRING (10 0, 7.07 7.07, 0 10), (0 10, 0 0))); "
        "2: CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 10, 7.07 7.07, 10 0), (10 0, 10 10, 0 10)))");
    ASSERT_TEXT(fitted(text_of("%s;LINESTRING(0 10,0 20)", line(arc(0, 0, 10, 0, 180, 18)))),
                "0: CIRCULARSTRING (10 0, 7.07 7.07, 0 10, -7.07 7.07, -10 0); 1: LINESTRING (0 10, 0 20)");
    // A node on a chord is not on the arc.
    ASSERT_TEXT(fitted(text_of("%s;LINESTRING(9.924 0.868,0 0)", line(quarter))),
                "0: COMPOUNDCURVE ((10 0, 9.92 0.87, 9.85 1.74), CIRCULARSTRING (9.85 1.74, 6.43 7.66, 0 "
                "10)); 1: LINESTRING (9.92 0.87, 0 0)");
}

static void features_that_merely_cross_gain_no_vertex(void)
{
    ASSERT_TEXT(
        fitted(text_of("%s;%s;LINESTRING(-20 1,20 3)", disk(0, 0, 10, 36), disk(7, 1, 10, 36))),
        "0: CURVEPOLYGON (CIRCULARSTRING (-10 0, 10 0, -10 0)); 1: CURVEPOLYGON (CIRCULARSTRING (-3 1, 17 "
        "1, -3 1)); 2: LINESTRING (-20 1, 20 3)");
    ASSERT_TEXT(
        simplified("LINESTRING(0 0,3 0.1,9 0);LINESTRING(5 -5,5.1 2,5 5);CIRCULARSTRING(7 -2,8 0,7 2)", 0.2),
        "0: LINESTRING (0 0, 9 0); 1: LINESTRING (5 -5, 5 5); 2: CIRCULARSTRING (7 -2, 8 0, 7 2)");
}

static void an_arc_does_not_take_in_a_point(void)
{
    ASSERT_TEXT(fitted(text_of("%s;POINT(9.95 0.87)", line(arc(0, 0, 10, 0, 90, 9)))),
                "0: COMPOUNDCURVE ((10 0, 9.85 1.74), CIRCULARSTRING (9.85 1.74, 6.43 7.66, 0 10)); 1: POINT "
                "(9.95 0.87)");
}

static void lines_and_arcs_are_few(void)
{
    static const struct {
        const char *input;
        double max_error;
        const char *expected;
    } CASES[] = {
        {"LINESTRING(0 0,1 0,2 0,2 1,2 1,2 5)", 0, "0: LINESTRING (0 0, 2 0, 2 5)"},
        {"LINESTRING(9 0,6 0.2,3 -0.2,0 0)", 0.21, "0: LINESTRING (9 0, 0 0)"},
        {"LINESTRING(9 0,6 0.2,0 0)", 0.19, "0: LINESTRING (9 0, 6 0.2, 0 0)"},
        {"LINESTRING(0 0,9 0,5 0.1)", 1, "0: LINESTRING (0 0, 9 0, 5 0.1)"},
        {"POLYGON((0 0,1 0,8 0,9 0,9 1,9 8,9 9,8 9,1 9,0 9,0 8,0 1,0 0))", 1.5,
         "0: POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"},
        {"CIRCULARSTRING(0 0,5 0.1,9 0)", 0.2, "0: LINESTRING (0 0, 9 0)"},
        {"CIRCULARSTRING(10 0,8 6,6 8,0 10,-6 8,-8 6,-10 0)", 0.001, "0: CIRCULARSTRING (10 0, 0 10, -10 0)"},
        {"CURVEPOLYGON(CIRCULARSTRING(5 0,0 5,-5 0,0 -5,5 0))", 0.001,
         "0: CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))"},
        {"POINT(1 2);NULL;LINESTRING EMPTY", 1, "0: POINT (1 2)"},
        {"", 1, ""},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(simplified(CASES[i].input, CASES[i].max_error), CASES[i].expected);
}

static void the_error_holds_between_the_vertices(void)
{
    // The chords are 0.038 from the circle.
    const char *quarter = line(arc(0, 0, 10, 0, 90, 9));
    CU_ASSERT_PTR_NOT_NULL(strstr(simplified(quarter, 0.04), "0: CIRCULARSTRING"));
    CU_ASSERT_PTR_NOT_NULL(strstr(simplified(quarter, 0.01), "0: LINESTRING"));
}

static void nothing_is_lost_or_jumped_over(void)
{
    static const char *const CASES[][2] = {
        {"POLYGON((0 0,9 0,9 9,0 9,0 0),(4 4,4 5,5 4,4 4))",
         "0: POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (4 4, 4 5, 5 4, 4 4))"},
        {"LINESTRING(0 0,5 2,9 0);POINT(5 1)", "0: LINESTRING (0 0, 5 2, 9 0); 1: POINT (5 1)"},
        {"LINESTRING(0 0,5 2,9 0);POINT(5 0)", "0: LINESTRING (0 0, 5 2, 9 0); 1: POINT (5 0)"},
        {"LINESTRING(0 0,5 2,9 0);POINT(5 2)", "0: LINESTRING (0 0, 5 2, 9 0); 1: POINT (5 2)"},
        {"LINESTRING(0 0,5 2,9 0);POINT(5 3)", "0: LINESTRING (0 0, 9 0); 1: POINT (5 3)"},
        {"LINESTRING(0 0,5 2,9 0);LINESTRING(0 0,5 1)",
         "0: LINESTRING (0 0, 5 2, 9 0); 1: LINESTRING (0 0, 5 1)"},
        {"LINESTRING(0 0,5 2,9 0);LINESTRING(5 1,5 -9)",
         "0: LINESTRING (0 0, 5 2, 9 0); 1: LINESTRING (5 1, 5 -9)"},
        {"LINESTRING(0 0,5 2,9 0);LINESTRING(0 0,5 -1,9 0)",
         "0: LINESTRING (0 0, 5 2, 9 0); 1: LINESTRING (0 0, 9 0)"},
        {"LINESTRING(0 0,5 1,9 0);LINESTRING(0 0,5 -1,9 0)",
         "0: LINESTRING (0 0, 5 1, 9 0); 1: LINESTRING (0 0, 5 -1, 9 0)"},
        {"LINESTRING(0 0,9 0,4 0)", "0: LINESTRING (0 0, 4 0, 9 0, 4 0)"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(simplified(CASES[i][0], 100), CASES[i][1]);
}

static void the_boundary_can_be_preserved(void)
{
    const char *pair = "POLYGON((0 0,5 0,5.1 2,5 4,0 4,0.1 2,0 0));POLYGON((5 0,9 0,9 4,5 4,5.1 2,5 0))";
    ASSERT_TEXT(simplified(pair, 0.2),
                "0: POLYGON ((0 0, 5 0, 5 4, 0 4, 0 0)); 1: POLYGON ((5 0, 9 0, 9 4, 5 4, 5 0))");
    ASSERT_TEXT(redrawn(false, pair, (Options){.distance = 0.2, .preserve_boundary = true}),
                "0: POLYGON ((0 0, 5 0, 5 4, 0 4, 0.1 2, 0 0)); 1: POLYGON ((5 0, 9 0, 9 4, 5 4, 5 0))");
}

static int count_in(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static void flattening_keeps_thin_rings_and_cusps(void)
{
    static const char *const CASES[] = {
        "CURVEPOLYGON(CIRCULARSTRING(10 0,-10 0,10 0),CIRCULARSTRING(5.97 7.96,-5.97 -7.96,5.97 7.96))",
        "CURVEPOLYGON(CIRCULARSTRING(0 0,0 20,0 0),CIRCULARSTRING(0 0,0 14,0 0));"
        "CURVEPOLYGON(CIRCULARSTRING(0 0,0 14,0 0),CIRCULARSTRING(0 0,0 10,0 0))",
    };
    for (int i = 0; i < (int)COUNT_OF(CASES); i++) {
        const char *result = redrawn(false, CASES[i], (Options){.distance = 30, .no_arcs = true});
        CU_ASSERT_EQUAL(count_in(result, ": POLYGON (("), i + 1);
        CU_ASSERT_EQUAL(count_in(result, "), ("), i + 1);
    }
}

static void z_and_m_are_carried(void)
{
    ASSERT_TEXT(simplified("LINESTRING ZM(0 0 1 5,4 0.1 7 6,9 0 2 7)", 1),
                "0: LINESTRING ZM (0 0 1 5, 9 0 2 7)");
    ASSERT_TEXT(simplified("LINESTRING Z(0 0 1,2 0 1,4 0 1,4 0 3,9 0 3)", 1),
                "0: LINESTRING Z (0 0 1, 4 0 1, 4 0 3, 9 0 3)");
    ASSERT_TEXT(fitted("LINESTRING M(10 0 0,9.848 1.736 1,9.397 3.42 5,8.66 5 7,7.66 6.428 8,6.428 7.66 9)"),
                "0: CIRCULARSTRING M (10 0 0, 9.06 4.23 6, 6.43 7.66 9)");
}

static void a_grid_and_flattening_are_heeded(void)
{
    const char *quarter = line(arc(0, 0, 10, 0, 90, 9));
    ASSERT_TEXT(redrawn(true, quarter, (Options){.distance = 0.2, .grid = 0.1}),
                "0: CIRCULARSTRING (10 0, 7.1 7.1, 0 10)");
    ASSERT_TEXT(
        redrawn(false, "CIRCULARSTRING(10 0,0 10,-10 0)", (Options){.distance = 4, .flattening = 0.001}),
        "0: LINESTRING (10 0, 0 10, -10 0)");
    ASSERT_TEXT(redrawn(true, line(arc(0, 0, 10, 0, 30, 3)), (Options){.distance = 0.002, .flattening = 0.1}),
                "0: LINESTRING (10 0, 9.85 1.74, 9.4 3.42, 8.66 5)no arcs were fitted, since the result is "
                "flattened: write a format with curves, such as GeoPackage");
}

static int check_provenance(void *context, const unsigned char *wkb, size_t size, const int64_t *parents,
                            size_t count)
{
    static const double EXPECTED[] = {0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0, 1};
    size_t rows;
    const double *found = vesica_context_provenance(context, &rows);
    CU_ASSERT(wkb && size && count == 1 && parents[0] == 0);
    CU_ASSERT_FATAL(rows * VESICA_PROVENANCE_COLUMNS == COUNT_OF(EXPECTED));
    for (size_t i = 0; i < COUNT_OF(EXPECTED); i++)
        CU_ASSERT_EQUAL(found[i], EXPECTED[i]);
    return 0;
}

static void a_span_names_the_segments_that_it_replaces(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, "LINESTRING(9 0,5 0.1,0 0,0 9)");
    vesica_context_set_provenance(context, 1);
    CU_ASSERT_EQUAL(vesica_layer_simplify(context, layer, 0.2, 0, 0, check_provenance, context), VESICA_OK);
    CU_ASSERT_DOUBLE_EQUAL(vesica_context_error_bound(context), 0.1, 1e-12);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static int cancel_at_third_report(void *reports, double done)
{
    return ++*(int *)reports >= 3 && done < 1;
}

static void a_call_can_be_cancelled(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, disk(0, 0, 10, 36));
    Harvest pieces = {0};
    vesica_context_set_progress(context, cancel_at_third_report, &(int){0});
    CU_ASSERT_EQUAL(vesica_layer_fit_arcs(context, layer, 0.002, 0, 0, gather_piece, &pieces),
                    VESICA_CANCELLED);
    CU_ASSERT_EQUAL(pieces.count, 0);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static void bad_arguments_are_named(void)
{
    const char *input = "CIRCULARSTRING(0 0,1 1,2 0)";
    ASSERT_TEXT(simplified(input, -1),
                "the maximum error must be 0, or a distance from 1e-60 to 1e+60, not -1");
    ASSERT_TEXT(redrawn(true, input, (Options){.distance = INFINITY}),
                "the maximum offset must be 0, or a distance from 1e-60 to 1e+60, not inf");
    ASSERT_TEXT(redrawn(true, input, (Options){.min_vertices = 2}),
                "the minimum number of vertices must be 3 or more, not 2");
    ASSERT_TEXT(redrawn(true, input, (Options){.max_step = -5}),
                "the maximum step must be an angle of up to 120 degrees, not -5");
    CU_ASSERT_PTR_NOT_NULL(
        strstr(redrawn(true, input, (Options){.max_step = NAN}), "the maximum step must be"));
    ASSERT_TEXT(redrawn(false, input, (Options){.no_arcs = true}),
                "the layer's arcs cannot be made straight within a maximum error of 0: allow a larger one");
}

const Test TESTS[] = {
    TEST(flattened_arcs_come_back),
    TEST(arcs_end_at_their_points_of_tangency_whatever_the_offset),
    TEST(what_is_no_arc_stays),
    TEST(the_rules_of_fitting_can_be_set),
    TEST(neighbours_share_an_arc_and_nodes_cut_it),
    TEST(features_that_merely_cross_gain_no_vertex),
    TEST(an_arc_does_not_take_in_a_point),
    TEST(lines_and_arcs_are_few),
    TEST(the_error_holds_between_the_vertices),
    TEST(nothing_is_lost_or_jumped_over),
    TEST(the_boundary_can_be_preserved),
    TEST(flattening_keeps_thin_rings_and_cusps),
    TEST(z_and_m_are_carried),
    TEST(a_grid_and_flattening_are_heeded),
    TEST(a_span_names_the_segments_that_it_replaces),
    TEST(a_call_can_be_cancelled),
    TEST(bad_arguments_are_named),
    END_OF_TESTS,
};
