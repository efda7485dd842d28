// Splitting: cases worked out by hand, and seeded properties.
#include "formats/wkb/wkb.h"
#include "support/layers.h"
#include "support/scribbles.h"

#include <stdlib.h>
#include <string.h>

#define SQUARE "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"
#define NEIGHBOUR "POLYGON ((4 0, 8 0, 8 4, 4 4, 4 0))"
#define FRAME "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (1 1, 1 3, 3 3, 3 1, 1 1))"
#define DISK "CURVEPOLYGON (CIRCULARSTRING (5 0, -5 0, 5 0))"
#define HALVES "0: POLYGON ((0 0, 4 0, 4 2, 0 2, 0 0)); 0: POLYGON ((0 2, 4 2, 4 4, 0 4, 0 2))"
#define ISLANDS "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((6 6, 7 6, 7 7, 6 6)))"

typedef struct {
    const char *input, *method, *pieces;
} Case;

static Harvest split_of(vesica_context *context, const vesica_layer *input, const vesica_layer *method)
{
    Harvest harvest = {0};
    CU_ASSERT_EQUAL(vesica_layer_split(context, input, method, gather_piece, &harvest), VESICA_OK);
    return harvest;
}

static Harvest split_texts(vesica_context *context, const char *input, const char *method)
{
    vesica_layer *a = layer_of(context, input), *b = layer_of(context, method);
    Harvest harvest = split_of(context, a, b);
    vesica_layer_free(a);
    vesica_layer_free(b);
    return harvest;
}

static void check_cases(const Case *cases, size_t count)
{
    vesica_context *context = vesica_context_new();
    for (size_t i = 0; i < count; i++)
        ASSERT_TEXT(harvest_text(split_texts(context, cases[i].input, cases[i].method)), cases[i].pieces);
    vesica_context_free(context);
}

static void areas_are_cut_by_lines_and_boundaries(void)
{
    static const Case CASES[] = {
        {SQUARE, "LINESTRING(-1 2,5 2)", HALVES},
        {SQUARE, "LINESTRING(0 2,4 2)", HALVES},
        {SQUARE, "POLYGON((-1 2,5 2,5 9,-1 9,-1 2))", HALVES},
        {SQUARE, "LINESTRING(-1 2,3 2);LINESTRING(3 2,5 2)",
         "0: POLYGON ((0 0, 4 0, 4 2, 3 2, 0 2, 0 0)); 0: POLYGON ((0 2, 3 2, 4 2, 4 4, 0 4, 0 2))"},
        {SQUARE, "LINESTRING(-1 2,3 2);LINESTRING(2 1,2 5)",
         "0: POLYGON ((0 0, 4 0, 4 4, 2 4, 2 2, 0 2, 0 0)); 0: POLYGON ((0 2, 2 2, 2 4, 0 4, 0 2))"},
        {SQUARE, "LINESTRING(1 1,3 1,3 3,1 3,1 1)", "0: " FRAME "; 0: POLYGON ((1 1, 3 1, 3 3, 1 3, 1 1))"},
        {DISK, "LINESTRING(0 -9,0 9)",
         "0: CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 -5, 3.5355339059327378 -3.5355339059327373, 5 0, "
         "3.5355339059327378 3.5355339059327373, 0 5), (0 5, 0 -5))); "
         "0: CURVEPOLYGON (COMPOUNDCURVE ((0 -5, 0 5), CIRCULARSTRING (0 5, -5 0, 0 -5)))"},
        {SQUARE ";POLYGON((1 1,6 1,6 3,1 3,1 1))", "LINESTRING(-1 2,5 2)",
         HALVES "; 1: POLYGON ((1 1, 6 1, 6 3, 1 3, 1 1))"},
        {ISLANDS, "LINESTRING(-1 2,5 2)", HALVES "; 0: POLYGON ((6 6, 7 6, 7 7, 6 6))"},
        {"POLYGON Z((0 0 0,4 0 0,4 4 8,0 4 8,0 0 0))", "LINESTRING M(-1 2 7,5 2 7)",
         "0: POLYGON Z ((0 0 0, 4 0 0, 4 2 4, 0 2 4, 0 0 0)); 0: POLYGON Z ((0 2 4, 4 2 4, 4 4 8, 0 4 8, 0 2 "
         "4))"},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

static void what_is_not_cut_comes_back_as_it_was(void)
{
    static const char *const CASES[][2] = {
        {SQUARE, ""},
        {SQUARE, "LINESTRING(-1 2,3 2)"},
        {SQUARE, "LINESTRING(1 0,3 0);POINT(4 2);POINT(2 2)"},
        {SQUARE, "POLYGON((5 0,9 0,9 4,5 4,5 2,-1 2,5 2,5 0))"},
        {"POLYGON ((4 4, 4 0, 0 0, 0 4, 4 4))", "LINESTRING(-1 2,3 2)"},
        {FRAME, "LINESTRING(-1 2,2 2)"},
        {DISK, "LINESTRING(1 1,7 9)"},
        {ISLANDS, "LINESTRING(0 10,10 0)"},
        {"MULTIPOINT ((2 2), (1 1))", "LINESTRING(0 0,3 3);POINT(1 1)"},
        {"LINESTRING (0 0, 4 4, 4 0, 0 4)", "POINT(0 0);LINESTRING(-1 4,1 4)"},
        {"MULTILINESTRING ((0 0, 2 0), (2 0, 4 0))", "LINESTRING(-1 0,5 0)"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        check_cases(&(Case){CASES[i][0], CASES[i][1], text_of("0: %s", CASES[i][0])}, 1);
}

static void a_blade_that_ends_inside_leaves_only_the_nodes_of_its_cuts(void)
{
    static const Case CASES[] = {
        {SQUARE, "LINESTRING(-1 2,5 2);LINESTRING(1 -1,1 3)",
         "0: POLYGON ((0 0, 1 0, 1 2, 0 2, 0 0)); 0: POLYGON ((0 2, 1 2, 4 2, 4 4, 0 4, 0 2)); "
         "0: POLYGON ((1 0, 4 0, 4 2, 1 2, 1 0))"},
        {SQUARE, "LINESTRING(-1 2,5 2);LINESTRING(1 -1,1 1);LINESTRING(3 1,3 3)", HALVES},
        {SQUARE ";" NEIGHBOUR, "LINESTRING(1 2,6 2)", "0: " SQUARE "; 1: " NEIGHBOUR},
        {SQUARE ";" NEIGHBOUR, "LINESTRING(-1 2,6 2)",
         HALVES "; 1: POLYGON ((4 0, 8 0, 8 4, 4 4, 4 2, 4 0))"},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

static void lines_are_cut_by_lines_boundaries_and_points(void)
{
    static const Case CASES[] = {
        {"LINESTRING(4 0,0 0)", "POINT(1 0);POINT(2 1)",
         "0: LINESTRING (4 0, 1 0); 0: LINESTRING (1 0, 0 0)"},
        {"LINESTRING(0 0,2 0,4 1)", "LINESTRING(2 0,2 5)",
         "0: LINESTRING (0 0, 2 0); 0: LINESTRING (2 0, 4 1)"},
        {"LINESTRING(-1 1,5 1)", SQUARE,
         "0: LINESTRING (-1 1, 0 1); 0: LINESTRING (0 1, 4 1); 0: LINESTRING (4 1, 5 1)"},
        {"LINESTRING(0 0,9 0)", "LINESTRING(2 0,3 0,3 0,5 0)",
         "0: LINESTRING (0 0, 2 0); 0: LINESTRING (2 0, 5 0); 0: LINESTRING (5 0, 9 0)"},
        {"LINESTRING(0 0,4 0,1 0)", "POINT(2 0)",
         "0: LINESTRING (0 0, 1 0, 2 0); 0: LINESTRING (2 0, 4 0, 2 0); 0: LINESTRING (2 0, 1 0)"},
        {"LINESTRING(0 0,4 0);LINESTRING(1 -1,1 1)", "POINT(3 0)",
         "0: LINESTRING (0 0, 3 0); 0: LINESTRING (3 0, 4 0); 1: LINESTRING (1 -1, 1 1)"},
        {"LINESTRING ZM(0 0 8 0,4 0 0 40)", "POINT Z(1 0 99)",
         "0: LINESTRING ZM (0 0 8 0, 1 0 6 10); 0: LINESTRING ZM (1 0 6 10, 4 0 0 40)"},
        {"LINESTRING Z(0 0 0,2 0 0,2 0 5,4 0 5)", "POINT(2 0)",
         "0: LINESTRING Z (0 0 0, 2 0 0, 2 0 5); 0: LINESTRING Z (2 0 5, 4 0 5)"},
        {"MULTILINESTRING((0 0,2 0),(5 5,6 6))", "POINT(1 0)",
         "0: LINESTRING (0 0, 1 0); 0: LINESTRING (1 0, 2 0); 0: LINESTRING (5 5, 6 6)"},
        {"CIRCULARSTRING(-7 24,0 25,7 24,15 20,24 7)", "POINT(7 24)",
         "0: CIRCULARSTRING (-7 24, 0 25, 7 24); 0: CIRCULARSTRING (7 24, 15 20, 24 7)"},
    };
    check_cases(CASES, COUNT_OF(CASES));
}

static void invalid_areas_are_repaired_and_a_loss_is_told(void)
{
    vesica_context *context = vesica_context_new();
    ASSERT_TEXT(harvest_text(split_texts(
                    context, "POLYGON((0 0,4 4,4 0,0 4,0 0));NULL;POLYGON((0 0,1 1,0 0,0 0))", "")),
                "0: MULTIPOLYGON (((0 0, 2 2, 0 4, 0 0)), ((2 2, 4 0, 4 4, 2 2)))");
    CU_ASSERT_STRING_EQUAL(vesica_context_warning(context, 0), "1 polygon has no area, and so no piece");
    vesica_context_free(context);
}

static void a_tolerance_lets_a_short_blade_cut(void)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(split_texts(context, SQUARE, "LINESTRING(0.001 2,3.999 2)").count, 1);
    CU_ASSERT_EQUAL(vesica_context_set_tolerance(context, 0.01), VESICA_OK);
    CU_ASSERT_EQUAL(split_texts(context, SQUARE, "LINESTRING(0.001 2,3.999 2)").count, 2);
    vesica_context_free(context);
}

/// Arcs that are a few plots long, so that most end inside one.
static vesica_layer *scratches(vesica_context *context, uint64_t seed, int count, double origin, double side)
{
    vesica_layer *layer = layer_of(context, "");
    while (count--) {
        double x = origin + test_random(&seed, 0, side), y = origin + test_random(&seed, 0, side);
        double dx = test_random(&seed, -2, 2), dy = test_random(&seed, -2, 2);
        Wkb wkb = wkb_of(text_of("CIRCULARSTRING(%.17g %.17g,%.17g %.17g,%.17g %.17g)", x - dx, y - dy,
                                 x + dy / 4, y - dx / 4, x + dx, y + dy));
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, wkb.at, wkb.size), VESICA_OK);
    }
    return layer;
}

typedef struct {
    Point start, through, end;
} Side;

static int compare_sides(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(Side));
}

/// The length of the chords of the segments that no other piece has, bit for bit.
static double unmatched_length(Harvest harvest)
{
    ARRAY(Side) sides = {0};
    Geometry all = {.feature_count = 1};
    for (Index i = 0; i < harvest.count; i++)
        CU_ASSERT(!wkb_read(test_task(), harvest.at[i].wkb.at, harvest.at[i].wkb.size, &all, NULL));
    for (const Path *path = all.paths.at; path < all.paths.at + all.paths.count; path++) {
        for (Index at = path->first; at < path_last(*path); at = segment_end(&all, at)) {
            Point a = all.points.at[at], b = all.points.at[segment_end(&all, at)];
            Point through = all.is_through.at[at + 1] ? all.points.at[at + 1] : (Point){0, 0};
            CU_ASSERT(!PUSH(&test_task()->arena, sides,
                            point_precedes(a, b) ? (Side){a, through, b} : (Side){b, through, a}));
        }
    }
    double length = 0;
    if (sides.count)
        qsort(sides.at, sides.count, sizeof *sides.at, compare_sides);
    for (Index i = 0; i < sides.count; i++) {
        if (i + 1 < sides.count && !compare_sides(&sides.at[i], &sides.at[i + 1]))
            i++;
        else
            length += point_distance(sides.at[i].start, sides.at[i].end);
    }
    return length;
}

static void neighbours_match_whatever_the_batches_and_parts(void)
{
    enum { SIDE = 24 };
    for (int seed = 1; seed <= test_effort(2); seed++) {
        double origin = seed % 2 ? 2600000 : 0;
        vesica_context *context = vesica_context_new();
        vesica_layer *plots = patchwork(context, (uint64_t)seed, SIDE, origin, 0);
        vesica_layer *blades = scratches(context, (uint64_t)seed, 150, origin + 3, SIDE - 6);
        vesica_layer *none = layer_of(context, "");
        Harvest before = split_of(context, plots, none), whole = split_of(context, plots, blades),
                parts = {0};
        CU_ASSERT(whole.count > before.count + 200);
        CU_ASSERT_DOUBLE_EQUAL(harvest_area(whole), harvest_area(before), 1e-6);
        CU_ASSERT_DOUBLE_EQUAL(unmatched_length(whole), unmatched_length(before), 1e-9);
        CU_ASSERT(!vesica_context_set_memory(context, 1));
        CU_ASSERT(harvests_equal(split_of(context, plots, blades), whole, true));
        for (int part = 1; part <= 3; part++)
            CU_ASSERT(!vesica_context_set_part(context, part, 3) &&
                      !vesica_layer_split(context, plots, blades, gather_piece, &parts));
        CU_ASSERT(harvests_equal(parts, whole, true));
        vesica_layer_free(plots);
        vesica_layer_free(blades);
        vesica_layer_free(none);
        vesica_context_free(context);
    }
}

static void degenerate_input_gives_valid_pieces_that_add_up(void)
{
    vesica_context *context = vesica_context_new();
    for (int seed = 0; seed < test_effort(300); seed++) {
        Scribbler scribbler = scribbler_new((uint64_t)seed);
        scribbler.is_wild = false;
        Wkb area = valid_form_of(NULL, scribble_area(&scribbler, 2)), line = scribble_paths(&scribbler, "L");
        const char *blades = wkt_of(scribble_paths(&scribbler, "LLSP"));
        Harvest polygons = split_texts(context, wkt_of(area), blades);
        Harvest stretches = split_texts(context, wkt_of(line), blades);
        double size = scribbler_cell(&scribbler) * scribbler.cells, length = 0;
        double slack = 1e-10 * (size + point_taxicab(scribbler.origin));
        for (Index i = 0; i < polygons.count; i++)
            ASSERT_TEXT(verdict_on(polygons.at[i].wkb), "valid");
        for (Index i = 0; i < stretches.count; i++)
            length += length_of(stretches.at[i].wkb);
        CU_ASSERT_DOUBLE_EQUAL(harvest_area(polygons), area_of(area), slack * (size + length_of(area)));
        CU_ASSERT_DOUBLE_EQUAL(length, length_of(line), slack + 1e-10 * length);
    }
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(areas_are_cut_by_lines_and_boundaries),
    TEST(what_is_not_cut_comes_back_as_it_was),
    TEST(a_blade_that_ends_inside_leaves_only_the_nodes_of_its_cuts),
    TEST(lines_are_cut_by_lines_boundaries_and_points),
    TEST(invalid_areas_are_repaired_and_a_loss_is_told),
    TEST(a_tolerance_lets_a_short_blade_cut),
    TEST(neighbours_match_whatever_the_batches_and_parts),
    TEST(degenerate_input_gives_valid_pieces_that_add_up),
    END_OF_TESTS,
};
