// What is broken is listed and mended, and each method of repair has its meaning.
#include "support/layers.h"

#include <math.h>
#include <string.h>

#define SQUARE "(0 0,4 0,4 4,0 4,0 0)"

static const struct {
    const char *wkt, *fault, *mended;
} BROKEN[] = {
    {"POLYGON((0 0,4 0,4 4,0 4))", "ring is not closed", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"},
    {"POLYGON Z((0 0 1,4 0 2,4 4 3))", "ring is not closed", "POLYGON Z ((0 0 1, 4 0 2, 4 4 3, 0 0 1))"},
    {"POLYGON(" SQUARE ",(1 1,1 2,2 2))", "ring is not closed",
     "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 2, 2 2, 1 1))"},
    {"CURVEPOLYGON(CIRCULARSTRING(0 0,1 -1,2 0))", "ring is not closed",
     "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 -1, 2 0), (2 0, 0 0)))"},
    {"COMPOUNDCURVE((0 0,1 0),CIRCULARSTRING(2 0,3 1,4 0))", "curve is not connected",
     "COMPOUNDCURVE ((0 0, 1 0, 2 0), CIRCULARSTRING (2 0, 3 1, 4 0))"},
    {"CIRCULARSTRING(0 0,1 1,2 0,3 0)", "wrong number of points",
     "COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0), (2 0, 3 0))"},
    {"CIRCULARSTRING(0 0,1 1)", "wrong number of points", "LINESTRING (0 0, 1 1)"},
    {"POLYGON(EMPTY," SQUARE ")", "hole lies outside shell", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"},
    {"LINESTRING(1 2)", "too few points", "POINT (1 2)"},
    {"POLYGON(" SQUARE ",(1 1))", "too few points", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"},
};

static vesica_context *context_by(vesica_repair_method method)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_repair_method(context, method), VESICA_OK);
    vesica_context_set_keep_broken(context, true);
    return context;
}

static void what_is_broken_is_listed_and_mended(void)
{
    for (size_t i = 0; i < 2 * COUNT_OF(BROKEN); i++) {
        vesica_context *context = context_by(VESICA_REPAIR_WINDING);
        const char *wkt = BROKEN[i / 2].wkt;
        vesica_layer *layer = layer_of(context, wkt);
        Harvest faults = {0}, mended = {0};
        CU_ASSERT_FATAL(!vesica_context_set_tolerance(context, i % 2 ? 0.001 : 0) &&
                        !vesica_layer_check(context, layer, gather_fault, &faults) && faults.count &&
                        !vesica_layer_make_valid(context, layer, gather_piece, &mended) && mended.count);
        ASSERT_TEXT(faults.at[0].parents, text_of("0 %s", BROKEN[i / 2].fault));
        ASSERT_TEXT(wkt_of(mended.at[0].wkb), BROKEN[i / 2].mended);
        ASSERT_TEXT(wkt_of(valid_form_of(context, wkb_of(wkt))), BROKEN[i / 2].mended);
        vesica_layer_free(layer);
        vesica_context_free(context);
    }
}

static void a_broken_feature_has_its_other_faults_listed_too(void)
{
    vesica_context *context = context_by(VESICA_REPAIR_WINDING);
    vesica_layer *layer = layer_of(context, "MULTIPOLYGON(((0 0,2 2,2 0,0 2)),((5 0,6 0,6 1)))");
    Harvest faults = {0};
    CU_ASSERT_EQUAL(vesica_layer_check(context, layer, gather_fault, &faults), VESICA_OK);
    ASSERT_TEXT(harvest_text(faults), "0 ring is not closed: POINT (0 0); 0 ring is not closed: POINT (5 0); "
                                      "0 self-intersection: POINT (1 1)");
    vesica_layer_free(layer);
    vesica_context_free(context);
}

/// Replaces each 99 in some WKB by a NaN.
static Wkb with_nans(const char *wkt)
{
    Wkb wkb = wkb_of(wkt);
    for (size_t i = 0; i + sizeof(double) <= wkb.size; i++) {
        double value;
        memcpy(&value, wkb.at + i, sizeof value);
        if (value == 99)
            memcpy((unsigned char *)wkb.at + i, &(double){NAN}, sizeof value);
    }
    return wkb;
}

static void points_that_are_not_finite_are_left_out(void)
{
    static const char *const CASES[][2] = {
        {"POLYGON((99 0,4 0,4 4,0 4,99 0))", "POLYGON ((0 4, 4 0, 4 4, 0 4))"},
        {"CIRCULARSTRING(0 0,99 1,2 0,3 1,4 0)",
         "COMPOUNDCURVE ((0 0, 2 0), CIRCULARSTRING (2 0, 3 1, 4 0))"},
        {"CIRCULARSTRING(0 0,1 1,99 0,3 1,4 0)", "LINESTRING (0 0, 1 1, 3 1, 4 0)"},
        {"LINESTRING(99 0,99 1)", "LINESTRING EMPTY"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        ASSERT_TEXT(verdict_on(with_nans(CASES[i][0])), "invalid coordinate");
        ASSERT_TEXT(wkt_of(valid_form_of(NULL, with_nans(CASES[i][0]))), CASES[i][1]);
    }
}

static void a_point_that_is_not_finite_is_shown_by_its_feature(void)
{
    vesica_context *context = context_by(VESICA_REPAIR_WINDING);
    vesica_layer *layer = layer_of(context, "");
    Wkb lines[] = {with_nans("LINESTRING(0 0,99 1,4 0)"), with_nans("LINESTRING(99 99)")};
    Harvest faults = {0};
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, lines[i].at, lines[i].size), VESICA_OK);
    CU_ASSERT_EQUAL(vesica_layer_check(context, layer, gather_fault, &faults), VESICA_OK);
    ASSERT_TEXT(harvest_text(faults), "0 invalid coordinate: POINT (2 1); 1 invalid coordinate: POINT (0 0)");
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static void other_calls_name_the_way_out(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, "");
    Wkb open = wkb_of(BROKEN[0].wkt);
    CU_ASSERT_EQUAL(vesica_layer_add(context, layer, open.at, open.size), VESICA_BAD_INPUT);
    CU_ASSERT_PTR_NOT_NULL(strstr(vesica_context_error(context), "make-valid"));
    CU_ASSERT_EQUAL(vesica_context_set_repair_method(context, (vesica_repair_method)3), VESICA_BAD_ARGUMENT);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static const struct {
    const char *wkt;
    double areas[3]; ///< By method.
    const char *loss;
} MEANINGS[] = {
    {"POLYGON(" SQUARE ",(10 0,12 0,12 2,10 2,10 0))", {16, 20, 20}, "an area of 4,"},
    {"POLYGON(" SQUARE ",(4 0,6 0,6 1,4 1,4 0))", {16, 16, 18}, "an area of 2,"},
    {"POLYGON(" SQUARE ",(5 0,7 0,7 2,5 2,5 0),(6 0,8 0,8 2,6 2,6 0))", {16, 22, 22}, "an area of 6 in all"},
    {"POLYGON(" SQUARE ",(3 1,6 1,6 2,3 2,3 1))", {15, 15, 17}, NULL},
    {"POLYGON(" SQUARE "," SQUARE ")", {0, 0, 16}, NULL},
    {"MULTIPOLYGON((" SQUARE "),((2 2,6 2,6 6,2 6,2 2)))", {28, 28, 24}, NULL},
    {"MULTIPOLYGON((" SQUARE ",(5 0,6 0,6 1,5 1,5 0)),((5 0,7 0,7 2,5 2,5 0)))", {20, 20, 20}, NULL},
    {"GEOMETRYCOLLECTION(POLYGON(" SQUARE "),POLYGON((2 2,6 2,6 6,2 6)))", {28, 28, 28}, NULL},
    {"CURVEPOLYGON(" SQUARE ",CIRCULARSTRING(9 0,11 0,9 0))",
     {16, 16 + 3.141592653589793, 16 + 3.141592653589793},
     "an area of 3.141592654,"},
};

static void assert_loss(const vesica_context *context, const char *loss)
{
    const char *warning = vesica_context_warning(context, 0);
    CU_ASSERT(loss ? warning && strstr(warning, loss) && strstr(warning, "--method") : !warning);
    CU_ASSERT_PTR_NULL(vesica_context_warning(context, 1));
}

static void each_method_has_its_meaning(void)
{
    for (int run = 0; run < 6; run++) {
        int method = run / 2;
        vesica_context *context = context_by((vesica_repair_method)method);
        CU_ASSERT_EQUAL(vesica_context_set_grid(context, run % 2 ? 0.25 : 0), VESICA_OK);
        for (size_t i = 0; i < COUNT_OF(MEANINGS); i++) {
            vesica_layer *layer = layer_of(context, text_of("NULL;POINT EMPTY;%s", MEANINGS[i].wkt));
            Harvest pieces = {0};
            Wkb single = valid_form_of(context, wkb_of(MEANINGS[i].wkt));
            assert_loss(context, method ? NULL : MEANINGS[i].loss);
            CU_ASSERT_EQUAL(vesica_layer_make_valid(context, layer, gather_piece, &pieces), VESICA_OK);
            assert_loss(context, method ? NULL : MEANINGS[i].loss);
            ASSERT_TEXT(verdict_on(single), "valid");
            CU_ASSERT_DOUBLE_EQUAL(area_of(single), MEANINGS[i].areas[method], 1e-12);
            CU_ASSERT(pieces.count ? !strcmp(pieces.at[0].parents, "2") && wkb_equal(pieces.at[0].wkb, single)
                                   : area_of(single) == 0);
            vesica_layer_free(layer);
        }
        vesica_context_free(context);
    }
}

static void what_has_collapsed_goes_by_the_method(void)
{
    static const char *const CASES[][4] = {
        {"POLYGON((0 0,4 0,0 0))", "POLYGON EMPTY", "POLYGON EMPTY", "LINESTRING (0 0, 4 0)"},
        {"POLYGON((1 1,1 1,1 1,1 1))", "POLYGON EMPTY", "POLYGON EMPTY", "POINT (1 1)"},
        {"LINESTRING(1 1,1 1)", "POINT (1 1)", "LINESTRING EMPTY", "POINT (1 1)"},
    };
    for (int method = 0; method < 3; method++) {
        vesica_context *context = context_by((vesica_repair_method)method);
        for (size_t i = 0; i < COUNT_OF(CASES); i++)
            ASSERT_TEXT(wkt_of(valid_form_of(context, wkb_of(CASES[i][0]))), CASES[i][1 + method]);
        vesica_context_free(context);
    }
}

static int assert_traced(void *context, const unsigned char *wkb, size_t size, const int64_t *parents,
                         size_t count)
{
    size_t rows;
    const double *provenance = vesica_context_provenance(context, &rows);
    int ordinals = 0;
    for (const double *row = provenance; row < provenance + rows * VESICA_PROVENANCE_COLUMNS;
         row += VESICA_PROVENANCE_COLUMNS)
        ordinals |= row[VESICA_PROVENANCE_FEATURE] == (double)*parents
                        ? 1 << (int)row[VESICA_PROVENANCE_INPUT_SEGMENT]
                        : 0;
    CU_ASSERT(count == 1 && *parents == 1 && area_of((Wkb){wkb, size}) == 20 && rows == 8 && ordinals == 255);
    return 0;
}

static void a_redrawn_polygon_keeps_its_provenance(void)
{
    for (int run = 0; run < 4; run++) {
        vesica_context *context = context_by(run / 2 ? VESICA_REPAIR_STRUCTURE : VESICA_REPAIR_LINEWORK);
        vesica_layer *layer = layer_of(context, text_of("NULL;%s", MEANINGS[0].wkt));
        vesica_context_set_provenance(context, true);
        CU_ASSERT(!vesica_context_set_grid(context, run % 2) &&
                  !vesica_layer_make_valid(context, layer, assert_traced, context));
        vesica_layer_free(layer);
        vesica_context_free(context);
    }
}

const Test TESTS[] = {
    TEST(what_is_broken_is_listed_and_mended),
    TEST(a_broken_feature_has_its_other_faults_listed_too),
    TEST(points_that_are_not_finite_are_left_out),
    TEST(a_point_that_is_not_finite_is_shown_by_its_feature),
    TEST(other_calls_name_the_way_out),
    TEST(each_method_has_its_meaning),
    TEST(what_has_collapsed_goes_by_the_method),
    TEST(a_redrawn_polygon_keeps_its_provenance),
    END_OF_TESTS,
};
