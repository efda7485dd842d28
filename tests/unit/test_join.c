// The spatial join and apportioning.
#include "support/layers.h"
#include "support/scribbles.h"

#include <string.h>

#define LEFT "POLYGON((0 0,2 0,2 2,0 2,0 0))"
#define RIGHT "POLYGON((2 0,4 0,4 2,2 2,2 0))"
#define DISK "CURVEPOLYGON(CIRCULARSTRING(5 0,-5 0,5 0))"

typedef ARRAY(int64_t) Matches;

static int gather_pair(void *matches, int64_t input, int64_t method)
{
    return PUSH(&test_task()->arena, *(Matches *)matches, input) ||
           PUSH(&test_task()->arena, *(Matches *)matches, method);
}

static Matches join_of(vesica_context *context, vesica_predicate_op op, const vesica_layer *input,
                       const vesica_layer *method, bool is_left)
{
    Matches matches = {0};
    CU_ASSERT_EQUAL(vesica_layer_join(context, op, input, method, is_left, gather_pair, &matches), VESICA_OK);
    return matches;
}

static bool matches_equal(Matches a, Matches b)
{
    return a.count == b.count && (!a.count || memcmp(a.at, b.at, a.count * sizeof *a.at) == 0);
}

static void pairs_come_in_order_and_follow_the_true_arcs(void)
{
    static const struct {
        vesica_predicate_op op;
        bool is_left;
        const char *input, *method, *pairs;
    } CASES[] = {
        {VESICA_WITHIN, false, "POINT(3 3.999);POINT(3 4);POINT(3 4.001)", DISK, "0 0 "},
        {VESICA_TOUCHES, true, "POINT(3 3.999);POINT(3 4);POINT(3 4.001)", DISK, "0 -1 1 0 2 -1 "},
        {VESICA_CONTAINS, false, DISK ";" LEFT, "POINT(1 1);" LEFT ";POINT(9 9)", "0 0 0 1 1 0 1 1 "},
        {VESICA_INTERSECTS, true, "NULL;POINT(2 1);POINT EMPTY", RIGHT ";NULL;" LEFT, "0 -1 1 0 1 2 2 -1 "},
        {VESICA_DISJOINT, true, "NULL;POINT(1 1);POINT EMPTY", RIGHT ";NULL;" LEFT, "0 -1 1 0 2 0 2 2 "},
        {VESICA_EQUALS, false, "NULL;POINT EMPTY", "NULL;" LEFT ";POLYGON EMPTY", "1 2 "},
        {VESICA_INTERSECTS, true, LEFT, "", "0 -1 "},
        {VESICA_DISJOINT, true, "", LEFT, ""},
    };
    vesica_context *context = vesica_context_new();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        vesica_layer *input = layer_of(context, CASES[i].input), *method = layer_of(context, CASES[i].method);
        Matches matches = join_of(context, CASES[i].op, input, method, CASES[i].is_left);
        const char *text = "";
        for (Index k = 0; k < matches.count; k++)
            text = text_of("%s%d ", text, (int)matches.at[k]);
        ASSERT_TEXT(text, CASES[i].pairs);
        vesica_layer_free(input);
        vesica_layer_free(method);
    }
    vesica_context_free(context);
}

enum { SCRIBBLES = 8 };

static vesica_layer *scribbled_layer(vesica_context *context, Scribbler *scribbler, bool is_points, Wkb *wkbs)
{
    static const char *const ROLES[SCRIBBLES] = {"S", "P", "L", "SH", "PP", "SL", "S", "LL"};
    vesica_layer *layer = layer_of(context, "");
    for (int i = 0; i < SCRIBBLES; i++) {
        wkbs[i] = scribble_paths(scribbler, is_points ? "P" : ROLES[i]);
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, wkbs[i].at, wkbs[i].size), VESICA_OK);
    }
    return layer;
}

static bool holds(vesica_context *context, vesica_predicate_op op, Wkb a, Wkb b)
{
    int answer = 0;
    CU_ASSERT(!vesica_predicate(context, op, a.at, a.size, b.at, b.size, &answer));
    return answer;
}

/// Two geometries of which nothing is left are equal, but a join looks only where their boxes meet.
static Matches without_blanks(vesica_context *context, Matches matches, const Wkb *a, const Wkb *b)
{
    Matches kept = {0};
    for (Index i = 0; i < matches.count; i += 2)
        if (holds(context, VESICA_INTERSECTS, a[matches.at[i]], b[matches.at[i + 1]]))
            CU_ASSERT(!gather_pair(&kept, matches.at[i], matches.at[i + 1]));
    return kept;
}

static void a_join_answers_as_the_predicate_does(void)
{
    vesica_context *context = vesica_context_new();
    for (int seed = 0; seed < test_effort(12); seed++) {
        Scribbler scribbler = scribbler_new((uint64_t)seed);
        Wkb a[SCRIBBLES], b[SCRIBBLES];
        scribbler.is_wild = false;
        vesica_layer *input = scribbled_layer(context, &scribbler, seed % 4 == 1, a);
        vesica_layer *method = scribbled_layer(context, &scribbler, seed % 4 == 2, b);
        for (vesica_predicate_op op = 0; op <= VESICA_EQUALS; op++) {
            Matches expected = {0};
            for (int i = 0; i < SCRIBBLES; i++)
                for (int k = 0; k < SCRIBBLES; k++)
                    CU_ASSERT(!holds(context, op, a[i], b[k]) || !gather_pair(&expected, i, k));
            Matches found = join_of(context, op, input, method, false);
            CU_ASSERT(op == VESICA_EQUALS ? matches_equal(without_blanks(context, found, a, b),
                                                          without_blanks(context, expected, a, b))
                                          : matches_equal(found, expected));
        }
        vesica_layer_free(input);
        vesica_layer_free(method);
    }
    vesica_context_free(context);
}

/// With so many partners a feature is prepared, whichever layer it is in.
static void a_large_feature_among_many_answers_as_the_predicate_does(void)
{
    enum { SIDE = 13 };
    vesica_context *context = vesica_context_new();
    vesica_layer *disk = layer_of(context, DISK), *points = layer_of(context, "");
    Wkb circle = wkb_of(DISK), wkbs[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        wkbs[i] = wkb_of(text_of("POINT(%d %d)", i % SIDE - SIDE / 2, i / SIDE - SIDE / 2));
        CU_ASSERT(!vesica_layer_add(context, points, wkbs[i].at, wkbs[i].size));
    }
    for (vesica_predicate_op op = 0; op <= VESICA_EQUALS; op++) {
        Matches expected[2] = {{0}};
        for (int i = 0; i < SIDE * SIDE; i++) {
            CU_ASSERT(!holds(context, op, circle, wkbs[i]) || !gather_pair(&expected[0], 0, i));
            CU_ASSERT(!holds(context, op, wkbs[i], circle) || !gather_pair(&expected[1], i, 0));
        }
        CU_ASSERT(matches_equal(join_of(context, op, disk, points, false), expected[0]));
        CU_ASSERT(matches_equal(join_of(context, op, points, disk, false), expected[1]));
    }
    vesica_layer_free(disk);
    vesica_layer_free(points);
    vesica_context_free(context);
}

static void rounds_threads_and_parts_change_no_pair(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *disks = heap_of_disks(context, 1, 700, 20), *plots = patchwork(context, 1, 20, 0, 0);
    Matches whole = join_of(context, VESICA_INTERSECTS, disks, plots, true), parts = {0};
    CU_ASSERT(whole.count > 2 * 4096);
    CU_ASSERT(!vesica_context_set_memory(context, 1));
    CU_ASSERT(matches_equal(join_of(context, VESICA_INTERSECTS, disks, plots, true), whole));
    CU_ASSERT(!vesica_context_set_memory(context, 4 << 20) && !vesica_context_set_threads(context, 3));
    for (int part = 1; part <= 3; part++)
        CU_ASSERT(!vesica_context_set_part(context, part, 3) &&
                  !vesica_layer_join(context, VESICA_INTERSECTS, disks, plots, 1, gather_pair, &parts));
    CU_ASSERT(matches_equal(parts, whole));
    vesica_layer_free(disks);
    vesica_layer_free(plots);
    vesica_context_free(context);
}

static const vesica_apportion_rule SUM_AND_MEAN[] = {VESICA_APPORTION_SUM, VESICA_APPORTION_MEAN};

/// The sum and the mean of each input feature, of one value for each method feature.
static double *apportion_of(vesica_context *context, const vesica_layer *input, const vesica_layer *method,
                            const double *values)
{
    double *rows = arena_alloc(&test_task()->arena, 2 * (size_t)vesica_layer_count(method), sizeof *rows);
    double *results =
        arena_alloc(&test_task()->arena, 2 * (size_t)vesica_layer_count(input), sizeof *results);
    for (int64_t i = 0; i < 2 * vesica_layer_count(method); i++)
        rows[i] = values[i / 2];
    CU_ASSERT_EQUAL(vesica_layer_apportion(context, input, method, rows, SUM_AND_MEAN, 2, results),
                    VESICA_OK);
    return results;
}

static void values_are_shared_by_area_or_else_by_length_or_points(void)
{
    static const struct {
        const char *input, *method;
        double values[2];
        const char *results, *warning;
    } CASES[] = {
        {LEFT ";" RIGHT, "POLYGON((1 0,5 0,5 1,1 1,1 0))", {8}, "2 8 4 8 ", NULL},
        {"POLYGON((1 0,5 0,5 2,1 2,1 0));NULL", LEFT ";" RIGHT, {6, 12}, "15 10 0 nan ", NULL},
        {"POLYGON((1 0,5 0,5 2,1 2,1 0))", LEFT ";" RIGHT, {6, NAN}, "3 6 ", NULL},
        {LEFT, RIGHT, {6}, "0 nan ", NULL},
        {LEFT ";" LEFT, LEFT, {INFINITY}, "inf inf inf inf ", NULL},
        {"POLYGON((0 0,9 0,9 9,0 9,0 0))", DISK, {8}, "2 8 ", NULL},
        {LEFT ";" RIGHT, "POLYGON((0 0,4 2,4 0,0 2,0 0))", {8}, "4 8 4 8 ", NULL},
        {LEFT ";" RIGHT, "LINESTRING(1 1,5 1)", {8}, "2 8 4 8 ", NULL},
        {LEFT ";" RIGHT, "LINESTRING(2 0,2 2)", {8}, "4 8 4 8 ", NULL},
        {LEFT ";" RIGHT, "POINT(2 1);POINT(0 0)", {8, 2}, "6 4 4 8 ", NULL},
        {LEFT ";" RIGHT, "MULTIPOINT(1 1,1 1,3 1,9 9)", {8}, "4 8 2 8 ", NULL},
        {LEFT ";" RIGHT, "POLYGON((1 1,5 1,1 1,1 1))", {8}, "2 8 4 8 ", NULL},
        {LEFT ";" RIGHT, "POLYGON((1 1,1 1,1 1,1 1))", {8}, "8 8 0 nan ", NULL},
        {LEFT, LEFT ";POINT(1 1)", {8, 2}, "10 8 ", NULL},
        {LEFT, LEFT ";NULL", {8, 2}, "8 8 ", "1 feature of the method layer has an amount but no geometry"},
        {"POINT(1 1)", LEFT, {8}, "0 nan ", "the points and lines of the input layer cover no area"},
    };
    vesica_context *context = vesica_context_new();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        vesica_layer *input = layer_of(context, CASES[i].input), *method = layer_of(context, CASES[i].method);
        const double *results = apportion_of(context, input, method, CASES[i].values);
        const char *text = "", *warning = vesica_context_warning(context, 0);
        for (int64_t k = 0; k < 2 * vesica_layer_count(input); k++)
            text = isnan(results[k]) ? text_of("%snan ", text) : text_of("%s%.12g ", text, results[k]);
        ASSERT_TEXT(text, CASES[i].results);
        CU_ASSERT(CASES[i].warning ? warning && strstr(warning, CASES[i].warning) : !warning);
        vesica_layer_free(input);
        vesica_layer_free(method);
    }
    vesica_context_free(context);
}

static void amounts_are_conserved_and_no_plan_changes_a_bit(void)
{
    enum { SIDE = 30, COUNT = SIDE * SIDE, DISKS = 500 };
    vesica_context *context = vesica_context_new();
    vesica_layer *zones = patchwork(context, 1, SIDE, -3, 0), *disks = heap_of_disks(context, 2, DISKS, 22);
    double values[DISKS], total = 0, found = 0;
    for (int i = 0; i < DISKS; i++)
        total += values[i] = i % 97;
    const double *whole = apportion_of(context, zones, disks, values);
    for (int i = 0; i < COUNT; i++)
        found += whole[2 * i];
    CU_ASSERT_DOUBLE_EQUAL(found, total, 1e-14 * total);
    CU_ASSERT(!vesica_context_set_memory(context, 1));
    for (int part = 0; part < 2; part++) {
        CU_ASSERT(!vesica_context_set_part(context, part + 1, 2));
        const double *half = apportion_of(context, zones, disks, values);
        for (int i = 0; i < 2 * COUNT; i++)
            CU_ASSERT(i / COUNT == part && !isnan(whole[i]) ? half[i] == whole[i] : isnan(half[i]));
    }
    vesica_layer_free(zones);
    vesica_layer_free(disks);
    vesica_context_free(context);
}

static void heavily_overlapping_inputs_each_get_what_they_cover(void)
{
    enum { DISKS = 60 };
    vesica_context *context = vesica_context_new();
    vesica_layer *disks = heap_of_disks(context, 3, DISKS, 1);
    vesica_layer *ground =
        layer_of(context, "POLYGON((-2 -2,0 -2,0 3,-2 3,-2 -2));POLYGON((0 -2,3 -2,3 3,0 3,0 -2))");
    const double *results = apportion_of(context, disks, ground, (double[]){10, 15});
    for (int i = 0; i < DISKS; i++)
        CU_ASSERT_DOUBLE_EQUAL(results[2 * i], PI, 1e-12);
    vesica_layer_free(disks);
    vesica_layer_free(ground);
    vesica_context_free(context);
}

static int refuse_pair(void *user, int64_t input, int64_t method)
{
    return !user && input >= 0 && method >= 0;
}

static int cancel_halfway(void *user, double done)
{
    return !user && done >= 0.5;
}

static void calls_can_be_cancelled_and_name_bad_arguments(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, LEFT);
    double value = 1;
    CU_ASSERT_EQUAL(vesica_layer_join(context, VESICA_EQUALS, layer, layer, 0, refuse_pair, NULL),
                    VESICA_CANCELLED);
    CU_ASSERT_EQUAL(vesica_layer_join(context, 10, layer, layer, 0, refuse_pair, NULL), VESICA_BAD_ARGUMENT);
    ASSERT_TEXT(vesica_context_error(context), "there is no predicate 10");
    CU_ASSERT(vesica_layer_apportion(context, layer, layer, &value, &(vesica_apportion_rule){2}, 1, &value));
    ASSERT_TEXT(vesica_context_error(context), "there is no rule 2 for apportioning");
    CU_ASSERT(vesica_layer_apportion(context, layer, layer, NULL, SUM_AND_MEAN, 1, &value));
    ASSERT_TEXT(vesica_context_error(context), "the argument values is NULL");
    CU_ASSERT(vesica_layer_split(context, layer, NULL, gather_piece, NULL));
    ASSERT_TEXT(vesica_context_error(context), "the argument method is NULL");
    vesica_context_set_progress(context, cancel_halfway, NULL);
    CU_ASSERT_EQUAL(vesica_layer_join(context, VESICA_EQUALS, layer, layer, 0, gather_pair, &(Matches){0}),
                    VESICA_CANCELLED);
    CU_ASSERT_EQUAL(vesica_layer_apportion(context, layer, layer, &value, SUM_AND_MEAN, 1, &value),
                    VESICA_CANCELLED);
    CU_ASSERT_EQUAL(vesica_layer_split(context, layer, layer, gather_piece, &(Harvest){0}), VESICA_CANCELLED);
    vesica_layer_free(layer);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(pairs_come_in_order_and_follow_the_true_arcs),
    TEST(a_join_answers_as_the_predicate_does),
    TEST(a_large_feature_among_many_answers_as_the_predicate_does),
    TEST(rounds_threads_and_parts_change_no_pair),
    TEST(values_are_shared_by_area_or_else_by_length_or_points),
    TEST(amounts_are_conserved_and_no_plan_changes_a_bit),
    TEST(heavily_overlapping_inputs_each_get_what_they_cover),
    TEST(calls_can_be_cancelled_and_name_bad_arguments),
    END_OF_TESTS,
};
