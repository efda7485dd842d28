// A line or ring keeps the places where its Z or M changes while its x and y stay.
#include "support/layers.h"

#define SHEET "POLYGON((0 0,10 0,10 10,0 10,0 0))"

static const char *const STEPPED[] = {
    "LINESTRING Z (3 3 9, 3 3 2, 6 3 1)",
    "LINESTRING Z (1 8 5, 4 8 5, 4 8 1, 7 8 1)",
    "LINESTRING Z (7 1 5, 4 1 5, 4 1 1, 4 1 8, 2 1 1, 2 1 0)",
    "LINESTRING M (1 1 0, 2 1 10, 2 1 70, 3 2 80)",
    "LINESTRING ZM (1 1 0 0, 1 1 0 5, 2 1 0 6, 2 2 0 7, 1 1 0 8, 1 1 3 8)",
    "COMPOUNDCURVE Z (CIRCULARSTRING Z (1 1 0, 2 2 0, 3 1 0), (3 1 0, 3 1 4, 5 1 4))",
    "POLYGON Z ((1 1 0, 5 1 0, 5 1 3, 5 5 3, 1 5 3, 1 1 3, 1 1 0))",
    "POLYGON Z ((1 1 0, 9 1 0, 9 9 0, 1 1 0), (5 2 1, 8 5 1, 8 5 2, 8 2 2, 5 2 1))",
};

static const char *only_piece(Harvest harvest)
{
    return harvest.count == 1 ? wkt_of(harvest.at[0].wkb) : harvest_text(harvest);
}

static void every_operation_passes_steps_through(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *sheet = layer_of(context, SHEET), *far = layer_of(context, "POINT(50 50)");
    for (size_t i = 0; i < 2 * COUNT_OF(STEPPED); i++) {
        const char *wkt = STEPPED[i / 2];
        vesica_layer *layer = layer_of(context, wkt);
        Harvest of[6] = {{0}};
        CU_ASSERT(
            !vesica_context_set_tolerance(context, i % 2 ? 0.01 : 0) &&
            !vesica_layer_overlay(context, VESICA_OVERLAY_CLIP, layer, sheet, gather_piece, &of[0]) &&
            !vesica_layer_overlay(context, VESICA_OVERLAY_INTERSECTION, sheet, layer, gather_piece, &of[1]) &&
            !vesica_layer_overlay(context, VESICA_OVERLAY_ERASE, layer, far, gather_piece, &of[2]) &&
            !vesica_layer_dissolve(context, layer, NULL, gather_piece, &of[3]) &&
            !vesica_layer_make_valid(context, layer, gather_piece, &of[4]) &&
            !(*wkt == 'P' ? vesica_layer_planarize : vesica_layer_node)(context, layer, gather_piece,
                                                                        &of[5]));
        for (size_t j = 0; j < COUNT_OF(of); j++)
            ASSERT_TEXT(only_piece(of[j]), wkt);
        ASSERT_TEXT(wkt_of(boolean_of(context, VESICA_INTERSECTION, wkb_of(wkt), wkb_of(SHEET))), wkt);
        ASSERT_TEXT(wkt_of(union_of(context, wkb_of(wkt))), wkt);
        vesica_layer_free(layer);
    }
    vesica_layer_free(sheet);
    vesica_layer_free(far);
    vesica_context_free(context);
}

static void a_step_at_a_cut_is_given_once(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *sheet = layer_of(context, SHEET);
    vesica_layer *lines =
        layer_of(context, "LINESTRING Z(-2 5 9,0 5 9,0 5 4,10 5 4,10 5 1,12 5 1);LINESTRING Z(0 4 0,0 6 0)");
    Harvest pieces = {0}, noded = {0};
    CU_ASSERT_FATAL(
        !vesica_layer_overlay(context, VESICA_OVERLAY_IDENTITY, lines, sheet, gather_piece, &pieces) &&
        !vesica_layer_node(context, lines, gather_piece, &noded) && pieces.count == 3 && noded.count == 4);
    ASSERT_TEXT(wkt_of(pieces.at[0].wkb), "LINESTRING Z (0 5 9, 0 5 4, 10 5 4, 10 5 1)");
    ASSERT_TEXT(wkt_of(pieces.at[1].wkb), "MULTILINESTRING Z ((-2 5 9, 0 5 9), (10 5 1, 12 5 1))");
    ASSERT_TEXT(wkt_of(noded.at[0].wkb), "LINESTRING Z (-2 5 9, 0 5 9, 0 5 4)");
    ASSERT_TEXT(wkt_of(noded.at[1].wkb), "LINESTRING Z (0 5 4, 10 5 4, 10 5 1, 12 5 1)");
    vesica_layer_free(sheet);
    vesica_layer_free(lines);
    vesica_context_free(context);
}

static void steps_survive_moving_turning_and_mending(void)
{
    static const char *const CASES[][2] = {
        {"LINESTRING Z(0.1 0 5,2.1 0.2 5,2.1 0.2 1,4 0 1)", "LINESTRING Z (0 0 5, 2 0 5, 2 0 1, 4 0 1)"},
        {"POLYGON Z((0 0 0,0 4 0,0 4 7,4 0 7,0 0 0))", "POLYGON Z ((0 0 0, 4 0 7, 0 4 7, 0 4 0, 0 0 0))"},
        {"COMPOUNDCURVE Z((0 0 5,2 0 5),(2 0 1,4 0 1))", "LINESTRING Z (0 0 5, 2 0 5, 2 0 1, 4 0 1)"},
        {"LINESTRING Z(0 0 5,2 0 5,2 0 5,4 0 1)", "LINESTRING Z (0 0 5, 2 0 5, 4 0 1)"},
    };
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_grid(context, 1), VESICA_OK);
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(wkt_of(valid_form_of(context, wkb_of(CASES[i][0]))), CASES[i][1]);
    vesica_context_free(context);
}

static void a_step_has_its_provenance(void)
{
    vesica_context *context = vesica_context_new();
    size_t count;
    vesica_context_set_provenance(context, true);
    CU_ASSERT_PTR_NOT_NULL(boolean_of(context, VESICA_INTERSECTION, wkb_of(STEPPED[2]), wkb_of(SHEET)).at);
    const double *rows = vesica_context_provenance(context, &count);
    CU_ASSERT_EQUAL_FATAL(count, 5);
    for (size_t i = 0; i < count; i++, rows += VESICA_PROVENANCE_COLUMNS)
        CU_ASSERT(rows[VESICA_PROVENANCE_SEGMENT] == (double)i &&
                  rows[VESICA_PROVENANCE_INPUT_SEGMENT] == (double)i);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(every_operation_passes_steps_through),
    TEST(a_step_at_a_cut_is_given_once),
    TEST(steps_survive_moving_turning_and_mending),
    TEST(a_step_has_its_provenance),
    END_OF_TESTS,
};
