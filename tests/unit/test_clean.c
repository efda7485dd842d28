// Cleaning a coverage, and merging slivers.
#include "base/lists.h"
#include "formats/wkb/wkb.h"
#include "support/layers.h"

#include <stdlib.h>

enum { MOST_FEATURES = 1024 };

typedef struct {
    double snapping, gap_width, minimum_area, grid;
    vesica_merge_strategy strategy;
    const double *priorities;
    uint64_t memory;
    int part, parts;
} Options;

typedef struct {
    Harvest harvest; ///< The first member, for `gather_piece`.
    double gained[MOST_FEATURES], lost[MOST_FEATURES];
    double error_bound;
} Cleaned;

static int note_change(void *user, int64_t feature, double area, const unsigned char *wkb, size_t size)
{
    Cleaned *cleaned = user;
    if (wkb)
        CU_ASSERT_DOUBLE_EQUAL(area_of((Wkb){wkb, size}), fabs(area), 1e-9);
    (area > 0 ? cleaned->gained : cleaned->lost)[feature] += fabs(area);
    return 0;
}

static vesica_context *context_for(Options options)
{
    vesica_context *context = vesica_context_new();
    vesica_context_set_minimum_area(context, options.minimum_area);
    vesica_context_set_grid(context, options.grid);
    vesica_context_set_memory(context, options.memory);
    if (options.parts)
        vesica_context_set_part(context, options.part, options.parts);
    return context;
}

static vesica_layer *layer_from(vesica_context *context, Harvest features)
{
    vesica_layer *layer = layer_of(context, "");
    for (Index i = 0; i < features.count; i++)
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, features.at[i].wkb.at, features.at[i].wkb.size),
                        VESICA_OK);
    return layer;
}

/// Takes the layer over.
static Cleaned clean_layer(vesica_context *context, vesica_layer *layer, Options options)
{
    Cleaned cleaned = {0};
    CU_ASSERT_EQUAL(vesica_layer_clean(context, layer, options.snapping, options.gap_width, options.strategy,
                                       options.priorities, gather_piece, note_change, &cleaned),
                    VESICA_OK);
    cleaned.error_bound = vesica_context_error_bound(context);
    for (Index i = 0; i < cleaned.harvest.count; i++)
        ASSERT_TEXT(verdict_on(cleaned.harvest.at[i].wkb), "valid");
    vesica_layer_free(layer);
    vesica_context_free(context);
    return cleaned;
}

static Cleaned clean(const char *features, Options options)
{
    vesica_context *context = context_for(options);
    return clean_layer(context, layer_of(context, features), options);
}

static Cleaned clean_harvest(Harvest features, Options options)
{
    vesica_context *context = context_for(options);
    return clean_layer(context, layer_from(context, features), options);
}

static const char *clean_text(const char *features, Options options)
{
    return harvest_text(clean(features, options).harvest);
}

static Harvest faults_of(Harvest features)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_from(context, features);
    Harvest faults = {0};
    CU_ASSERT_EQUAL(vesica_layer_check_coverage(context, layer, gather_fault, &faults), VESICA_OK);
    vesica_layer_free(layer);
    vesica_context_free(context);
    return faults;
}

static const char *box(double xmin, double ymin, double xmax, double ymax)
{
    return text_of("POLYGON ((%g %g, %g %g, %g %g, %g %g, %g %g))", xmin, ymin, xmax, ymin, xmax, ymax, xmin,
                   ymax, xmin, ymin);
}

static void each_strategy_gives_the_overlap_to_its_feature(void)
{
    // The small first feature reaches into the second.
    const char *features = text_of("%s;%s", box(9, 4, 12, 8), box(0, 0, 10, 10));
    static const double LOST[][2] = {[VESICA_MERGE_LONGEST_BORDER] = {4, 0},
                                     [VESICA_MERGE_MAX_AREA] = {4, 0},
                                     [VESICA_MERGE_MIN_AREA] = {0, 4},
                                     [VESICA_MERGE_MIN_INDEX] = {0, 4}};
    for (vesica_merge_strategy strategy = 0; strategy < COUNT_OF(LOST); strategy++) {
        Cleaned cleaned = clean(features, (Options){.strategy = strategy});
        CU_ASSERT(cleaned.lost[0] == LOST[strategy][0] && cleaned.lost[1] == LOST[strategy][1]);
        CU_ASSERT(cleaned.gained[0] == 0 && cleaned.gained[1] == 0);
        CU_ASSERT_EQUAL(harvest_area(cleaned.harvest), 108);
    }
}

static void what_loses_an_overlap_leaves_no_trace(void)
{
    ASSERT_TEXT(clean_text(text_of("%s;NULL;%s", box(0, 0, 4, 2), box(3, 0, 6, 2)), (Options){0}),
                text_of("0: %s; 2: %s", box(0, 0, 4, 2), box(4, 0, 6, 2)));
    ASSERT_TEXT(clean_text(text_of("%s;%s", box(0, 0, 4, 4), box(1, 1, 2, 2)), (Options){0}),
                text_of("0: %s", box(0, 0, 4, 4)));
    ASSERT_TEXT(clean_text(text_of("%s;%s", box(0, 0, 4, 4), box(0, 0, 4, 4)), (Options){0}),
                text_of("0: %s", box(0, 0, 4, 4)));
    ASSERT_TEXT(clean_text("", (Options){.gap_width = 1}), "");
}

#define FRAME "POLYGON ((0 0, 10 0, 10 4, 3 4, 3 5, 10 5, 10 9, 0 9, 0 0))"

static void a_gap_is_filled_up_to_the_width_of_its_largest_circle(void)
{
    const char *features = text_of(FRAME ";%s", box(10, 0, 12, 9));
    CU_ASSERT_EQUAL(clean(features, (Options){0}).gained[0], 0);
    CU_ASSERT_EQUAL(clean(features, (Options){.gap_width = 0.999}).gained[0], 0);
    ASSERT_TEXT(clean_text(features, (Options){.gap_width = 1}),
                text_of("0: %s; 1: %s", box(0, 0, 10, 9), box(10, 0, 12, 9)));
    ASSERT_TEXT(clean_text(FRAME, (Options){.gap_width = 100}), "0: " FRAME); // It is not enclosed.

    const char *holed = "CURVEPOLYGON((0 0,9 0,9 9,0 9,0 0),CIRCULARSTRING(3 4,5 4,3 4))";
    CU_ASSERT_EQUAL(clean(holed, (Options){.gap_width = 1.999}).gained[0], 0);
    CU_ASSERT_DOUBLE_EQUAL(clean(holed, (Options){.gap_width = 2}).gained[0], PI, 1e-12);
}

static void a_compact_gap_goes_whole_to_the_longest_border(void)
{
    Cleaned cleaned = clean(text_of("%s;%s;%s;%s;%s", box(0, 0, 9, 2), box(0, 2, 2, 3), box(5, 2, 9, 3),
                                    box(0, 3, 3, 5), box(3, 3, 9, 5)),
                            (Options){.gap_width = 1});
    CU_ASSERT_EQUAL(cleaned.gained[0], 3);
    CU_ASSERT_EQUAL(cleaned.gained[3] + cleaned.gained[4], 0);
}

static void a_long_gap_is_shared_without_spikes(void)
{
    // Two rows, an eighth apart, between two posts.
    const char *features =
        text_of("%s;%s;%s;%s;%s;%s;%s", box(0, 0, 12, 5), box(12, 0, 20, 5), box(20, 0, 30, 5),
                box(0, 5.125, 11, 9), box(11, 5.125, 30, 9), box(-1, 0, 0, 9), box(30, 0, 31, 9));
    Cleaned cleaned = clean(features, (Options){.gap_width = 0.5});
    CU_ASSERT_EQUAL(faults_of(cleaned.harvest).count, 0);
    CU_ASSERT_EQUAL(cleaned.gained[0], 11 * 0.125);
    CU_ASSERT_EQUAL(cleaned.gained[4], 19 * 0.125);
    ASSERT_TEXT(wkt_of(cleaned.harvest.at[4].wkb),
                "POLYGON ((11 5, 12 5, 20 5, 30 5, 30 9, 11 9, 11 5.125, 11 5))");
}

static void a_crossroads_of_gaps_is_shared_without_spikes(void)
{
    const char *features =
        text_of("%s;%s;%s;%s;POLYGON((-1 -1,21 -1,21 21,-1 21,-1 -1),(0 0,20 0,20 20,0 20,0 0))",
                box(0, 0, 12, 12), box(12.25, 0, 20, 12), box(0, 12.25, 12, 20), box(12.25, 12.25, 20, 20));
    Cleaned cleaned = clean(features, (Options){.gap_width = 0.5});
    CU_ASSERT_EQUAL(faults_of(cleaned.harvest).count, 0);
    const double lengths[] = {48, 39.5, 39.5, 31};
    for (int i = 0; i < 4; i++) // A spike would add twice its length.
        CU_ASSERT(length_of(cleaned.harvest.at[i].wkb) <= lengths[i] + 1.5);
}

#define BULGING                                                                                              \
    "CURVEPOLYGON (COMPOUNDCURVE ((0 0, 10 0), CIRCULARSTRING (10 0, 13 1, 10 10), (10 10, 0 10, 0 0)))"

static void two_surveys_of_one_arc_become_one_arc(void)
{
    static const char *const RIGHTS[] = {
        "(10.003 0,20 -5,20 15,10 10.004),CIRCULARSTRING(10 10.004,15.004 5,10.003 0)",
        "(10 0,20 -5,20 15,10 10),CIRCULARSTRING(10 10,13.006 0.995,10 0)", // The middles are further apart
                                                                            // than this.
        "(10 0,20 -5,20 15,10 10),CIRCULARSTRING(10 10,12.994 1.005,10 0)",
    };
    for (size_t i = 0; i < COUNT_OF(RIGHTS); i++) {
        Cleaned cleaned = clean(text_of(BULGING ";CURVEPOLYGON(COMPOUNDCURVE(%s))", RIGHTS[i]),
                                (Options){.snapping = 0.01});
        CU_ASSERT_EQUAL(faults_of(cleaned.harvest).count, 0);
        CU_ASSERT(arc_count_of(cleaned.harvest.at[0].wkb) == 1 &&
                  arc_count_of(cleaned.harvest.at[1].wkb) == 1);
        CU_ASSERT_DOUBLE_EQUAL(harvest_area(cleaned.harvest), 250, 0.05);
    }
    // Where the arc is tangent to the next edge, its second survey crosses that.
    const char *tangent =
        "CURVEPOLYGON(COMPOUNDCURVE((10 0,20 0,20 10,10 10),CIRCULARSTRING(10 10,13.006 0.995,10 0)))";
    CU_ASSERT_EQUAL(
        faults_of(clean(text_of(BULGING ";%s", tangent), (Options){.snapping = 0.01}).harvest).count, 0);
}

static void trusted_features_win_and_stay_put(void)
{
    const double priorities[] = {NAN, 1, 2};
    const char *features = "POLYGON((10.01 0.01,20 0,20 5,9.99 5,10.01 0.01));POLYGON((9.99 5,20 5,20 10,8 "
                           "10,8 9,10.02 8,9.99 5));"
                           "POLYGON((0 0,10 0,10 10,0 10,0 0))";
    Cleaned cleaned = clean(features, (Options){.snapping = 0.05, .priorities = priorities});
    CU_ASSERT_EQUAL(faults_of(cleaned.harvest).count, 0);
    ASSERT_TEXT(harvest_text(cleaned.harvest), "2: POLYGON ((0 0, 10 0, 10 5, 10 10, 0 10, 0 0)); "
                                               "1: POLYGON ((10 5, 20 5, 20 10, 10 10, 10 5)); "
                                               "0: POLYGON ((10 0, 20 0, 20 5, 10 5, 10 0))");
    CU_ASSERT(cleaned.gained[2] == 0 && cleaned.lost[2] == 0);

    cleaned = clean(text_of(FRAME ";POLYGON((10 0,12 0,12 9,10 9,10 5,4 4.5,10 4,10 0))"),
                    (Options){.gap_width = 1, .priorities = (double[]){1, 0}});
    CU_ASSERT(cleaned.gained[0] == 0 && cleaned.gained[1] == 4);
}

static void slivers_merge_into_the_neighbour_with_the_longest_border(void)
{
    const char *features = text_of("%s;%s;%s;%s;%s", box(0, 0, 4, 4), box(4, 0, 4.25, 3), box(4.25, 0, 9, 2),
                                   box(4, 3, 4.25, 4), box(20, 0, 20.5, 1));
    Cleaned cleaned = clean(features, (Options){.minimum_area = 1});
    CU_ASSERT_EQUAL(cleaned.harvest.count, 3); // One has no neighbour, and stays.
    CU_ASSERT(cleaned.gained[0] == 1 && cleaned.lost[1] == 0.75 && cleaned.lost[3] == 0.25);
    CU_ASSERT_EQUAL(area_of(cleaned.harvest.at[0].wkb), 17);
    CU_ASSERT_EQUAL(clean(features, (Options){.minimum_area = 0.25}).harvest.count, 5);
    CU_ASSERT_EQUAL(
        clean(features, (Options){.minimum_area = 1, .priorities = (double[]){0, 1, 0, 0, 0}}).lost[1], 0);
}

static void a_sliver_of_an_overlay_stays_in_its_input_feature(void)
{
    vesica_context *context = context_for((Options){.minimum_area = 1});
    vesica_layer *input = layer_of(context, text_of("%s;%s", box(0, 0, 4, 4), box(4, 0, 8, 4)));
    vesica_layer *method =
        layer_of(context, "POLYGON((0 0,4 0,3.875 2,4 4,0 4,0 0));POLYGON((4 0,8 0,8 4,4 4,3.875 2,4 0))");
    Harvest harvest = {0};
    CU_ASSERT_EQUAL(
        vesica_layer_overlay(context, VESICA_OVERLAY_UNION, input, method, gather_piece, &harvest),
        VESICA_OK);
    ASSERT_TEXT(harvest_text(harvest), text_of("0,0: %s; 1,1: %s", box(0, 0, 4, 4), box(4, 0, 8, 4)));
    vesica_layer_free(input);
    vesica_layer_free(method);
    vesica_context_free(context);
}

static void heights_are_carried(void)
{
    ASSERT_TEXT(
        clean_text("POLYGON Z((0 0 1,4 0 1,4 2 1,0 2 1,0 0 1));POLYGON Z((2 0 2,6 0 6,6 2 6,2 2 2,2 0 2))",
                   (Options){0}),
        "0: POLYGON Z ((0 0 1, 2 0 1, 4 0 1, 4 2 1, 2 2 1, 0 2 1, 0 0 1)); 1: POLYGON Z ((4 0 4, 6 0 6, 6 2 "
        "6, 4 2 4, 4 0 "
        "4))");
}

static void bad_arguments_are_named(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *areas = layer_of(context, FRAME), *lines = layer_of(context, FRAME ";LINESTRING(0 0,1 1)");
    CU_ASSERT_EQUAL(vesica_layer_clean(context, areas, -1, 0, 0, NULL, gather_piece, NULL, NULL),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_PTR_NOT_NULL(strstr(vesica_context_error(context), "snapping distance"));
    CU_ASSERT_EQUAL(vesica_layer_clean(context, areas, 0, NAN, 0, NULL, gather_piece, NULL, NULL),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_PTR_NOT_NULL(strstr(vesica_context_error(context), "gap width"));
    CU_ASSERT_EQUAL(vesica_layer_clean(context, areas, 0, 0, 4, NULL, gather_piece, NULL, NULL),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_layer_clean(context, lines, 0, 0, 0, NULL, gather_piece, NULL, NULL),
                    VESICA_BAD_INPUT);
    CU_ASSERT_EQUAL(vesica_context_set_minimum_area(context, -1), VESICA_BAD_ARGUMENT);
    CU_ASSERT_DOUBLE_EQUAL(vesica_layer_snapping_distance(areas), sqrt(181) / 1e8, 1e-20);
    vesica_layer_free(areas);
    vesica_layer_free(lines);
    vesica_context_free(context);
}

/// A patchwork in which each plot was surveyed apart, to within `error`. One in 20 is missing.
static Harvest surveyed_apart(uint64_t seed, int side, double origin, double error)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = patchwork(context, seed, side, origin, test_random(&seed, 0, 1));
    Harvest plots = {0}, surveyed = {0};
    CU_ASSERT_EQUAL(vesica_layer_make_valid(context, layer, gather_piece, &plots), VESICA_OK);
    for (Index i = 0; i < plots.count; i++) {
        Geometry plot = {.feature_count = 1};
        Bytes wkb = {0};
        CU_ASSERT_EQUAL(wkb_read(test_task(), plots.at[i].wkb.at, plots.at[i].wkb.size, &plot, NULL),
                        STATUS_OK);
        for (Point *point = plot.points.at; point < &LAST(plot.points); point++)
            *point = (Point){point->x + test_random(&seed, -error, error),
                             point->y + test_random(&seed, -error, error)};
        LAST(plot.points) = plot.points.at[0];
        CU_ASSERT_EQUAL(wkb_write(test_task(), &plot, 2, &wkb), STATUS_OK);
        if (test_random(&seed, 0, 20) > 1)
            gather_piece(&surveyed, wkb.at, wkb.count, NULL, 0);
    }
    vesica_layer_free(layer);
    vesica_context_free(context);
    return surveyed;
}

static Options random_options(uint64_t *seed, double error, double *priorities)
{
    for (int i = 0; i < MOST_FEATURES; i++)
        priorities[i] = floor(test_random(seed, 0, 3));
    return (Options){.snapping = test_random(seed, 0, 1) < 0.4 ? 0 : test_random(seed, 0, 3 * error),
                     .gap_width = test_random(seed, 0, 1) < 0.2 ? 2 : 0.3,
                     .minimum_area = test_random(seed, 0, 1) < 0.3 ? 0.9 : 0,
                     .grid = test_random(seed, 0, 1) < 0.2 ? 0.001 : 0,
                     .strategy = (vesica_merge_strategy)greater(test_random(seed, -3, 4), 0),
                     .priorities = test_random(seed, 0, 1) < 0.3 ? priorities : NULL};
}

static void assert_balanced(Harvest input, const Cleaned *cleaned)
{
    double areas[MOST_FEATURES] = {0};
    for (Index i = 0; i < cleaned->harvest.count; i++)
        areas[strtol(cleaned->harvest.at[i].parents, NULL, 10)] = area_of(cleaned->harvest.at[i].wkb);
    for (Index i = 0; i < input.count; i++)
        CU_ASSERT_DOUBLE_EQUAL(area_of(input.at[i].wkb) + cleaned->gained[i] - cleaned->lost[i], areas[i],
                               1e-6);
}

static void dirty_layers_become_coverages_alike_in_any_batches(void)
{
    for (uint64_t trial = 1; trial <= (uint64_t)test_effort(12); trial++) {
        uint64_t seed = scramble(trial);
        double error = trial % 3 ? 0.005 : 0.05, priorities[MOST_FEATURES];
        Harvest input = surveyed_apart(seed, 24, trial % 2 ? 2600000 : 0, error);
        Options options = random_options(&seed, error, priorities);
        Cleaned whole = clean_harvest(input, options);
        Harvest faults = faults_of(whole.harvest);
        for (Index i = 0; i < faults.count; i++) // Only missing plots are left.
            CU_ASSERT(strstr(faults.at[i].parents, "gap") && area_of(faults.at[i].wkb) > 0.3 &&
                      options.gap_width < 1);
        assert_balanced(input, &whole);

        options.memory = 1 << 20;
        options.parts = 2;
        Harvest shares = {0};
        for (options.part = 1; options.part <= 2; options.part++) {
            Harvest share = clean_harvest(input, options).harvest;
            for (Index i = 0; i < share.count; i++)
                CU_ASSERT_EQUAL(PUSH(&test_task()->arena, shares, share.at[i]), STATUS_OK);
        }
        if (!harvests_equal(whole.harvest, shares, true))
            CU_FAIL("batches give other pieces");
    }
}

const Test TESTS[] = {
    TEST(each_strategy_gives_the_overlap_to_its_feature),
    TEST(what_loses_an_overlap_leaves_no_trace),
    TEST(a_gap_is_filled_up_to_the_width_of_its_largest_circle),
    TEST(a_compact_gap_goes_whole_to_the_longest_border),
    TEST(a_long_gap_is_shared_without_spikes),
    TEST(a_crossroads_of_gaps_is_shared_without_spikes),
    TEST(two_surveys_of_one_arc_become_one_arc),
    TEST(trusted_features_win_and_stay_put),
    TEST(slivers_merge_into_the_neighbour_with_the_longest_border),
    TEST(a_sliver_of_an_overlay_stays_in_its_input_feature),
    TEST(heights_are_carried),
    TEST(bad_arguments_are_named),
    TEST(dirty_layers_become_coverages_alike_in_any_batches),
    END_OF_TESTS,
};
