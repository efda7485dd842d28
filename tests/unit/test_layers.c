// The calls on layers, against results worked out by hand.
#include "number/point.h"
#include "support/layers.h"

#define LEFT "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))"
#define RIGHT "POLYGON ((2 0, 4 0, 4 2, 2 2, 2 0))"

typedef vesica_status (*LayerCall)(vesica_context *, const vesica_layer *, vesica_piece_fn, void *);

static const char *overlay_text(vesica_overlay_op op, const char *input, const char *method, bool keep_lower)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *a = layer_of(context, input), *b = layer_of(context, method);
    Harvest harvest = {0};
    vesica_context_set_keep_lower_dimensions(context, keep_lower);
    CU_ASSERT_EQUAL(vesica_layer_overlay(context, op, a, b, gather_piece, &harvest), VESICA_OK);
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
    return harvest_text(harvest);
}

static const char *tool_text(LayerCall call, const char *input)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, input);
    Harvest harvest = {0};
    CU_ASSERT_EQUAL(call(context, layer, gather_piece, &harvest), VESICA_OK);
    vesica_layer_free(layer);
    vesica_context_free(context);
    return harvest_text(harvest);
}

#define BOTH "POLYGON ((1 0, 2 0, 2 2, 1 2, 1 0))"
#define INPUT_ONLY "1,-1: POLYGON ((0 0, 1 0, 1 2, 0 2, 0 0))"
#define METHOD_ONLY "-1,0: POLYGON ((2 0, 3 0, 3 2, 2 2, 2 0))"

static void the_seven_operations_have_gdal_s_meaning(void)
{
    static const char *const RESULTS[] = {
        [VESICA_OVERLAY_INTERSECTION] = "1,0: " BOTH,
        [VESICA_OVERLAY_UNION] = "1,0: " BOTH "; " INPUT_ONLY "; " METHOD_ONLY,
        [VESICA_OVERLAY_SYM_DIFFERENCE] = INPUT_ONLY "; " METHOD_ONLY,
        [VESICA_OVERLAY_IDENTITY] = "1,0: " BOTH "; " INPUT_ONLY,
        [VESICA_OVERLAY_UPDATE] = INPUT_ONLY "; -1,0: POLYGON ((1 0, 2 0, 3 0, 3 2, 2 2, 1 2, 1 0))",
        [VESICA_OVERLAY_CLIP] = "1,-1: " BOTH,
        [VESICA_OVERLAY_ERASE] = INPUT_ONLY,
    };
    for (vesica_overlay_op op = 0; op < COUNT_OF(RESULTS); op++)
        ASSERT_TEXT(overlay_text(op, "NULL;" LEFT, "POLYGON((1 0,3 0,3 2,1 2,1 0));POINT EMPTY", false),
                    RESULTS[op]);
}

static void an_empty_layer_is_no_special_case(void)
{
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_INTERSECTION, LEFT, "", false), "");
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_ERASE, LEFT, "", false), "0,-1: " LEFT);
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_UNION, "", LEFT, false), "-1,0: " LEFT);
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_UNION, "", "", false), "");
    ASSERT_TEXT(tool_text(vesica_layer_planarize, "NULL"), "");
}

static void touches_are_kept_only_on_request(void)
{
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_INTERSECTION, LEFT, RIGHT, false), "");
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_INTERSECTION, LEFT, RIGHT, true), "0,0: LINESTRING (2 0, 2 2)");
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_CLIP, "LINESTRING(2 1,3 1)", LEFT, false), "");
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_CLIP, "LINESTRING(2 1,3 1)", LEFT, true), "0,-1: POINT (2 1)");
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_INTERSECTION, "POINT(2 1)", LEFT ";" RIGHT, false),
                "0,0: POINT (2 1); 0,1: POINT (2 1)");
}

static void a_clipped_line_follows_its_parent(void)
{
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_CLIP, "LINESTRING(9 1,1 1,3 1)", LEFT ";" RIGHT, false),
                "0,-1: LINESTRING (4 1, 3 1, 2 1, 1 1, 2 1, 3 1)");
}

static void a_window_lends_no_z_to_what_it_clips(void)
{
    ASSERT_TEXT(overlay_text(VESICA_OVERLAY_CLIP, LEFT, "POLYGON Z((-1 -1 5,9 -1 5,-1 9 5,-1 -1 5))", false),
                "0,-1: " LEFT);
}

static vesica_status dissolve_all(vesica_context *context, const vesica_layer *layer, vesica_piece_fn piece,
                                  void *user)
{
    return vesica_layer_dissolve(context, layer, NULL, piece, user);
}

static vesica_status dissolve_first_two(vesica_context *context, const vesica_layer *layer,
                                        vesica_piece_fn piece, void *user)
{
    return vesica_layer_dissolve(context, layer, (const int64_t[]){7, 7, -3}, piece, user);
}

static void dissolve_rejoins_what_no_edge_needs(void)
{
    ASSERT_TEXT(tool_text(dissolve_all, LEFT ";" RIGHT), "0,1: POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0))");
    ASSERT_TEXT(tool_text(dissolve_all, "POLYGON((0 0,1 0,2 0,0 2,0 0))"),
                "0: POLYGON ((0 0, 1 0, 2 0, 0 2, 0 0))");
    ASSERT_TEXT(tool_text(dissolve_first_two, LEFT ";" RIGHT ";POLYGON((2 2,3 3,1 3,2 2))"),
                "0,1: POLYGON ((0 0, 4 0, 4 2, 2 2, 0 2, 0 0)); 2: POLYGON ((1 3, 2 2, 3 3, 1 3))");
    ASSERT_TEXT(tool_text(dissolve_all,
                          "CURVEPOLYGON(COMPOUNDCURVE((0 5,0 0,5 0),CIRCULARSTRING(5 0,4 3,0 5)));"
                          "CURVEPOLYGON(COMPOUNDCURVE((0 5,0 0,-5 0),CIRCULARSTRING(-5 0,-4 3,0 5)))"),
                "0,1: CURVEPOLYGON (COMPOUNDCURVE ((-5 0, 5 0), CIRCULARSTRING (5 0, 0 5, -5 0)))");
}

static void dissolve_joins_lines_that_run_on(void)
{
    static const char *const CASES[][2] = {
        {"LINESTRING(2 0,4 0,4 1);LINESTRING(0 0,1 0,2 0)", "0,1: LINESTRING (0 0, 1 0, 4 0, 4 1)"},
        {"CIRCULARSTRING(5 0,4 3,0 5);CIRCULARSTRING(0 5,-4 3,-5 0)", "0,1: CIRCULARSTRING (5 0, 0 5, -5 0)"},
        {"LINESTRING(0 0,1 0);LINESTRING(2 0,1 0)", "0,1: MULTILINESTRING ((0 0, 1 0), (2 0, 1 0))"},
        {"LINESTRING(1 0,2 0,2 2);LINESTRING(2 2,0 0,1 0)", "0,1: LINESTRING (0 0, 2 0, 2 2, 0 0)"},
        {"LINESTRING(1 0,2 0,2 2,0 0,1 0)", "0: LINESTRING (1 0, 2 0, 2 2, 0 0, 1 0)"},
        {"LINESTRING(0 0,2 0);LINESTRING(1 0,1 1)",
         "0,1: MULTILINESTRING ((0 0, 1 0), (1 0, 1 1), (1 0, 2 0))"},
        {"LINESTRING M(0 0 0,1 0 5);LINESTRING M(1 0 0,2 0 5)",
         "0,1: MULTILINESTRING M ((0 0 0, 1 0 5), (1 0 0, 2 0 5))"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(tool_text(dissolve_all, CASES[i][0]), CASES[i][1]);
}

static void a_join_that_would_touch_is_not_made(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer =
        layer_of(context, "POLYGON((0 0,10 0.9,10 9,0 9,0 0));POLYGON((10 0.9,20 0,20 9,10 9,10 0.9));"
                          "POLYGON((7 -0.4,9 -5,5 -5,7 -0.4))");
    Harvest harvest = {0};
    CU_ASSERT_EQUAL(vesica_context_set_tolerance(context, 1), VESICA_OK);
    CU_ASSERT_EQUAL(dissolve_first_two(context, layer, gather_piece, &harvest), VESICA_OK);
    ASSERT_TEXT(
        harvest_text(harvest),
        "0,1: POLYGON ((0 0, 10 0.9, 20 0, 20 9, 0 9, 0 0)); 2: POLYGON ((5 -5, 9 -5, 7 -0.4, 5 -5))");
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static void planarize_gives_each_face_once(void)
{
    ASSERT_TEXT(tool_text(vesica_layer_planarize, LEFT ";" BOTH),
                "0,1: " BOTH "; 0: POLYGON ((0 0, 1 0, 1 2, 0 2, 0 0))");
}

static void node_gives_each_stretch_once(void)
{
    ASSERT_TEXT(
        tool_text(vesica_layer_node, "LINESTRING(0 0,1 0,4 0);LINESTRING(5 0,3 0);LINESTRING(2 0,2 1)"),
        "0: LINESTRING (0 0, 1 0, 2 0); 0: LINESTRING (2 0, 3 0); 0,1: LINESTRING (3 0, 4 0); "
        "1: LINESTRING (5 0, 4 0); 2: LINESTRING (2 0, 2 1)");
}

static vesica_status polygonize(vesica_context *context, const vesica_layer *layer, vesica_piece_fn piece,
                                void *user)
{
    return vesica_layer_polygonize(context, layer, piece, piece, user);
}

static void polygonize_reports_dangles(void)
{
    ASSERT_TEXT(tool_text(polygonize, "CIRCULARSTRING(2 0,1 1,0 0);LINESTRING(0 0,3 0)"),
                ": CURVEPOLYGON (COMPOUNDCURVE ((0 0, 2 0), CIRCULARSTRING (2 0, 1 1, 0 0))); 1: LINESTRING "
                "(2 0, 3 0)");
}

static void make_valid_leaves_valid_features_alone(void)
{
    ASSERT_TEXT(tool_text(vesica_layer_make_valid,
                          "POLYGON((1 1,1 0,0 0,1 1));NULL;POLYGON((0 0,2 0,3 0,2 0,2 2,0 2,0 0))"),
                "0: POLYGON ((1 1, 1 0, 0 0, 1 1)); 2: " LEFT);
}

static void check_finds_faults_overlaps_and_gaps(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *crossed = layer_of(context, LEFT ";POLYGON((0 0,4 4,4 0,0 4,0 0))");
    vesica_layer *coverage = layer_of(context, LEFT ";" BOTH ";POLYGON((2 0,4 0,4 2,2 2,3 1,2 0))");
    Harvest faults = {0}, flaws = {0};
    CU_ASSERT_EQUAL(vesica_layer_check(context, crossed, gather_fault, &faults), VESICA_OK);
    ASSERT_TEXT(harvest_text(faults), "1 self-intersection: POINT (2 2)");
    CU_ASSERT_EQUAL(vesica_layer_check_coverage(context, coverage, gather_fault, &flaws), VESICA_OK);
    ASSERT_TEXT(harvest_text(flaws), "0,1 overlap: " BOTH "; 0,1,2 gap: POLYGON ((2 0, 3 1, 2 2, 2 0))");
    vesica_layer_free(crossed);
    vesica_layer_free(coverage);
    vesica_context_free(context);
}

static void points_are_located_exactly(void)
{
    static const struct {
        Point point;
        int dimension;
        size_t count;
    } CASES[] = {{{1, 1}, 2, 2},     {{3, 4}, 1, 1}, {{3, 4.000000000000001}, 2, 0},
                 {{2, 2}, 0, 2},     {{5, 0}, 0, 1}, {{-5, 0}, 1, 1},
                 {{0, -1e300}, 2, 0}};
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, "CURVEPOLYGON(CIRCULARSTRING(5 0,-5 0,5 0));" LEFT);
    vesica_map *map;
    CU_ASSERT_EQUAL_FATAL(vesica_map_new(context, layer, &map), VESICA_OK);
    vesica_layer_free(layer);
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        int dimension;
        const int64_t *features;
        size_t count;
        CU_ASSERT(!vesica_map_locate(context, map, CASES[i].point.x, CASES[i].point.y, &dimension, &features,
                                     &count));
        CU_ASSERT(dimension == CASES[i].dimension && count == CASES[i].count && (!count || features[0] == 0));
    }
    vesica_map_free(map);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(the_seven_operations_have_gdal_s_meaning),
    TEST(an_empty_layer_is_no_special_case),
    TEST(touches_are_kept_only_on_request),
    TEST(a_clipped_line_follows_its_parent),
    TEST(a_window_lends_no_z_to_what_it_clips),
    TEST(dissolve_rejoins_what_no_edge_needs),
    TEST(dissolve_joins_lines_that_run_on),
    TEST(a_join_that_would_touch_is_not_made),
    TEST(planarize_gives_each_face_once),
    TEST(node_gives_each_stretch_once),
    TEST(polygonize_reports_dangles),
    TEST(make_valid_leaves_valid_features_alone),
    TEST(check_finds_faults_overlaps_and_gaps),
    TEST(points_are_located_exactly),
    END_OF_TESTS,
};
