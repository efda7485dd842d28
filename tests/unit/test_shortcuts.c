// Shortcuts change speed, never answers. Each is turned on and off, on seeded input that makes it run.
#include "base/shortcuts.h"
#include "context/context.h"
#include "formats/wkb/wkb.h"
#include "number/angle.h"
#include "support/layers.h"
#include "support/scribbles.h"

#include <string.h>

enum { SEEDS = 3, LITTLE_MEMORY = 4 << 20 };

typedef vesica_status (*Work)(vesica_context *context, uint64_t seed, Harvest *harvest);

typedef struct {
    Harvest pieces;
    double error_bound;
} Answer;

/// A layer of one polygon around `centre`, whose radius waves, and is shaken by up to `noise`.
static vesica_layer *wavy_ring(vesica_context *context, uint64_t seed, int count, double centre, double noise)
{
    const char *first = NULL;
    Bytes text = {0};
    for (int i = 0; i < count; i++) {
        double radius =
            8 + angle_direction(2 * PI * (7 * i % count) / count).y + test_random(&seed, 0, noise);
        Point point = point_scale(angle_direction(2 * PI * i / count), radius);
        const char *next = text_of("%.17g %.17g", centre + point.x, centre + point.y);
        first = first ? first : next;
        CU_ASSERT(!bytes_append(&test_task()->arena, &text, text_of("%s,", next), strlen(next) + 1));
    }
    return layer_of(context, text_of("POLYGON((%.*s%s))", (int)text.count, (const char *)text.at, first));
}

// Each of these three frees the layers that it is given.

static vesica_status overlay(vesica_context *context, vesica_layer *a, vesica_layer *b, Harvest *harvest)
{
    vesica_status status =
        vesica_layer_overlay(context, VESICA_OVERLAY_IDENTITY, a, b, gather_piece, harvest);
    vesica_layer_free(a);
    vesica_layer_free(b);
    return status;
}

static vesica_status dissolve(vesica_context *context, vesica_layer *layer, Harvest *harvest)
{
    vesica_status status = vesica_layer_dissolve(context, layer, NULL, gather_piece, harvest);
    vesica_layer_free(layer);
    return status;
}

static vesica_status buffer(vesica_context *context, vesica_layer *layer, double distance, Harvest *harvest)
{
    vesica_status status = vesica_layer_buffer(context, layer, &distance, 1, VESICA_JOIN_ROUND,
                                               VESICA_CAP_ROUND, 5, 0, gather_piece, harvest);
    vesica_layer_free(layer);
    return status;
}

static vesica_status overlay_long_rings(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return overlay(context, wavy_ring(context, seed, 2000, 0, 1e-4), wavy_ring(context, seed, 1500, 1, 1e-4),
                   harvest);
}

static vesica_status overlay_plots_and_ring(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    CU_ASSERT(!vesica_context_set_memory(context, LITTLE_MEMORY));
    return overlay(context, patchwork(context, seed, 24, 0, 0), wavy_ring(context, seed, 400, 12, 0.1),
                   harvest);
}

static vesica_status overlay_plots_at_zero(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    vesica_context_set_keep_lower_dimensions(context, true);
    return overlay(context, patchwork(context, seed, 6, 0, 0),
                   layer_of(context, "CURVEPOLYGON Z(CIRCULARSTRING Z(1 3 0,5 3 0,1 3 0));POINT Z(2 1 0);"
                                     "LINESTRING Z(0 1 0,2 2 0,2 2 0,7 3 0);POLYGON((0 0,3 0,3 3,0 0))"),
                   harvest);
}

static vesica_status overlay_deep_disks(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return overlay(context, heap_of_disks(context, seed, 90, 2), patchwork(context, seed, 2, 0, 0.1),
                   harvest);
}

static vesica_status dissolve_deep_disks(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return dissolve(context, heap_of_disks(context, seed, 400, 8), harvest);
}

static vesica_status buffer_jagged_ring(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return buffer(context, wavy_ring(context, seed, 300, 0, 0.5), 2, harvest);
}

/// A line that crosses itself cannot be pruned.
static vesica_status buffer_scribbled_line(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    const char *points = "0 0";
    for (int i = 0; i < 150; i++) {
        double x = i / 50.0 + test_random(&seed, 0, 1);
        points = text_of("%s,%.17g %.17g", points, x, test_random(&seed, 0, 1));
    }
    return buffer(context, layer_of(context, text_of("LINESTRING(%s)", points)), 2, harvest);
}

static vesica_status buffer_curved_plots(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return buffer(context, patchwork(context, seed, 4, 2600000, 0.3), seed % 2 ? -0.15 : 1.5, harvest);
}

/// A ring with two holes, of which one has an island with a hole of its own, and a part beside it.
static vesica_status buffer_nested_rings(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    const char *wkt = "MULTISURFACE(((40 0,40 9,49 0,40 0)),"
                      "CURVEPOLYGON(CIRCULARSTRING(7 10,13 10,7 10),(9 9,11 9,11 11,9 11,9 9)),"
                      "CURVEPOLYGON((0 0,0 20,30 20,30 0,0 0),(22 4,27 4,27 9,22 4),"
                      "COMPOUNDCURVE(CIRCULARSTRING(4 6,10 17,16 6),(16 6,10 3,4 6))))";
    double sign = seed % 2 ? 1 : -1;
    return buffer(context, layer_of(context, wkt), sign * test_random(&seed, 0.1, 0.4), harvest);
}

static vesica_status buffer_small_ring(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    return buffer(context, wavy_ring(context, seed, 7, 0, 0.5), seed % 2 ? 1 : -1, harvest);
}

static Answer answer_of(Work work, uint64_t seed, Shortcut shortcut, bool is_on)
{
    Answer answer = {0};
    Shortcuts shortcuts = {0};
    shortcuts.is_off[shortcut] = !is_on;
    vesica_context *context = vesica_context_new();
    context->task.shortcuts = &shortcuts;
    CU_ASSERT_EQUAL(work(context, seed, &answer.pieces), VESICA_OK);
    CU_ASSERT(answer.pieces.count > 0);
    CU_ASSERT_EQUAL(shortcuts.has_run[shortcut], is_on);
    answer.error_bound = vesica_context_error_bound(context);
    vesica_context_free(context);
    return answer;
}

static void assert_same_bytes(Shortcut shortcut, Work work)
{
    for (int seed = 1; seed <= test_effort(SEEDS); seed++)
        CU_ASSERT(harvests_equal(answer_of(work, (uint64_t)seed, shortcut, true).pieces,
                                 answer_of(work, (uint64_t)seed, shortcut, false).pieces, false));
}

/// Whether `answer` has a valid piece with the same parents, which differs only within `error` of the
/// boundary.
static bool has_match(Answer answer, Gathered wanted, double error)
{
    for (Index i = 0; i < answer.pieces.count; i++) {
        Gathered piece = answer.pieces.at[i];
        if (strcmp(piece.parents, wanted.parents) != 0)
            continue;
        Wkb difference = boolean_of(NULL, VESICA_SYM_DIFFERENCE, piece.wkb, wanted.wkb);
        return strcmp(verdict_on(piece.wkb), "valid") == 0 && difference.at &&
               area_of(difference) <= error * length_of(wanted.wkb);
    }
    return false;
}

/// For the shortcuts that build other maps, and so round other crossings.
static void assert_same_within_bounds(Shortcut shortcut, Work work)
{
    for (int seed = 1; seed <= test_effort(SEEDS); seed++) {
        Answer on = answer_of(work, (uint64_t)seed, shortcut, true);
        Answer off = answer_of(work, (uint64_t)seed, shortcut, false);
        CU_ASSERT_EQUAL(on.pieces.count, off.pieces.count);
        for (Index i = 0; i < off.pieces.count; i++)
            CU_ASSERT(has_match(on, off.pieces.at[i], on.error_bound + off.error_bound));
    }
}

static void collapsing_chains_keeps_the_bytes(void)
{
    assert_same_bytes(SHORTCUT_COLLAPSE, overlay_long_rings);
}

static void trimming_keeps_the_bytes(void)
{
    assert_same_bytes(SHORTCUT_TRIM, overlay_plots_and_ring);
}

static void taking_simple_rings_as_valid_keeps_the_bytes(void)
{
    assert_same_bytes(SHORTCUT_SIMPLE_RING, buffer_small_ring);
    assert_same_bytes(SHORTCUT_SIMPLE_RING, buffer_nested_rings);
}

static void skipping_the_map_of_simple_offsets_keeps_the_bytes(void)
{
    assert_same_bytes(SHORTCUT_SIMPLE_OFFSET, buffer_curved_plots);
    assert_same_bytes(SHORTCUT_SIMPLE_OFFSET, buffer_nested_rings);
}

/// A layer of `count` scribbles, which take the four kinds by turns.
static vesica_layer *scribbles(vesica_context *context, Scribbler *scribbler, const char *const kinds[4],
                               int count)
{
    vesica_layer *layer = layer_of(context, "");
    for (int i = 0; i < count; i++) {
        Wkb wkb = scribble_paths(scribbler, kinds[i % 4]);
        CU_ASSERT(!vesica_layer_add(context, layer, wkb.at, wkb.size));
    }
    return layer;
}

/// The seed chooses the operation, which layer is the points, and the options.
static vesica_status overlay_scribbled_points(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    static const char *const POINTS[][4] = {
        {"P", "P", "P", "P"}, {"P", "PPPP", "", "PP"}, {"P", "", "P", "P"}};
    static const char *const OTHERS[][4] = {{"S", "S", "SH", "SHHS"}, {"S", "L", "SHLP", "P"}};
    Scribbler scribbler = scribbler_new(seed);
    vesica_overlay_op op = (vesica_overlay_op)(seed % 7);
    int side = op != VESICA_OVERLAY_CLIP && seed % 2, option = (int)(seed % 11);
    scribbler.arc_share = seed % 5 < 2 ? 0.5 : 0;
    scribbler.z_share = option == 0 || option == 1 ? 0.5 : 0;
    scribbler.m_share = option == 1 || option == 2 ? 0.5 : 0;
    CU_ASSERT(!vesica_context_set_tolerance(context, option == 3 ? 1e-5 * scribbler_cell(&scribbler) : 0));
    CU_ASSERT(!vesica_context_set_flattening(context, option == 4 ? 1e-2 * scribbler_cell(&scribbler) : 0));
    vesica_context_set_keep_lower_dimensions(context, option == 5);
    vesica_context_set_provenance(context, option == 6);
    vesica_layer *layers[2];
    layers[side] = scribbles(context, &scribbler, POINTS[seed % 3], seed % 4 ? 60 : 400);
    layers[!side] = scribbles(context, &scribbler, OTHERS[seed % 13 < 4], 4);
    vesica_status status = vesica_layer_overlay(context, op, layers[0], layers[1], gather_piece, harvest);
    vesica_layer_free(layers[0]);
    vesica_layer_free(layers[1]);
    return status;
}

static void locating_points_keeps_the_bytes_and_their_order(void)
{
    int runs = 0, seeds = test_effort(400);
    for (int seed = 1; seed <= seeds; seed++) {
        Harvest harvests[2] = {0};
        for (int is_off = 0; is_off < 2; is_off++) {
            Shortcuts shortcuts = {.is_off = {[SHORTCUT_LOCATE_POINTS] = is_off, [SHORTCUT_PILES] = true}};
            vesica_context *context = vesica_context_new();
            context->task.shortcuts = &shortcuts;
            CU_ASSERT_EQUAL(overlay_scribbled_points(context, (uint64_t)seed, &harvests[is_off]), VESICA_OK);
            runs += shortcuts.has_run[SHORTCUT_LOCATE_POINTS];
            vesica_context_free(context);
        }
        if (!harvests_equal(harvests[0], harvests[1], false))
            ASSERT_TEXT(text_of("seed %d: %s", seed, harvest_text(harvests[0])), harvest_text(harvests[1]));
    }
    CU_ASSERT_EQUAL(runs, seeds);
}

/// Points among curved plots: scattered, in a dense cluster, and in pairs that straddle the middle and merge.
/// A few sit on the vertices of one plot.
static vesica_layer *points_among_plots(vesica_context *context, uint64_t seed, Wkb plot)
{
    Geometry corners = {.feature_count = 1};
    vesica_layer *layer = layer_of(context, "MULTIPOINT(0 0,24 24)");
    CU_ASSERT(!wkb_read(test_task(), plot.at, plot.size, &corners, NULL));
    for (Index i = 0; i < 3000; i++) {
        double spread = i % 3 ? 12 : 1e-3, x = 12 + test_random(&seed, -spread, spread);
        Point point = {x, 12 + test_random(&seed, -spread, spread)};
        if (i < 60)
            point = (Point){12 + (i % 2 ? 1e-14 : -1e-14), 0.7 * (i - i % 2) / 2};
        else if (i - 60 < corners.points.count)
            point = corners.points.at[i - 60];
        unsigned char wkb[WKB_POINT_SIZE];
        wkb_write_point(point, wkb);
        CU_ASSERT(!vesica_layer_add(context, layer, wkb, sizeof wkb));
    }
    return layer;
}

static vesica_status intersect_points_in_parts(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    Harvest plots = {0};
    CU_ASSERT(!vesica_context_set_memory(context, LITTLE_MEMORY / 2));
    vesica_layer *areas = patchwork(context, seed, 24, 0, 0);
    CU_ASSERT(!vesica_layer_make_valid(context, areas, gather_piece, &plots));
    vesica_layer *points = points_among_plots(context, seed, plots.at[plots.count / 3].wkb);
    vesica_status status = VESICA_OK;
    for (int part = 1; part <= (int)seed % 3 + 1 && status == VESICA_OK; part++) {
        CU_ASSERT(!vesica_context_set_part(context, part, (int)seed % 3 + 1));
        status = vesica_layer_overlay(context, VESICA_OVERLAY_INTERSECTION, seed % 2 ? points : areas,
                                      seed % 2 ? areas : points, gather_piece, harvest);
    }
    vesica_layer_free(points);
    vesica_layer_free(areas);
    return status;
}

static vesica_status overlay_points_and_long_ring(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    CU_ASSERT(!vesica_context_set_memory(context, LITTLE_MEMORY / 2));
    vesica_layer *points = points_among_plots(context, seed, wkb_of("POINT(1 1)"));
    return overlay(context, points, wavy_ring(context, seed, 400, 12, 1), harvest);
}

static void locating_points_keeps_the_bytes_through_batches_and_parts(void)
{
    const Work works[] = {intersect_points_in_parts, overlay_points_and_long_ring};
    for (uint64_t seed = 1; seed <= (uint64_t)test_effort(SEEDS); seed++)
        for (size_t i = 0; i < COUNT_OF(works); i++)
            CU_ASSERT(harvests_equal(answer_of(works[i], seed, SHORTCUT_LOCATE_POINTS, true).pieces,
                                     answer_of(works[i], seed, SHORTCUT_LOCATE_POINTS, false).pieces, true));
}

/// Each point lies in the boxes of most of the bands, and in one band at most.
static void points_among_concentric_bands_are_left_to_the_map(void)
{
    enum { BANDS = 200 };
    Shortcuts shortcuts = {0};
    Harvest harvest = {0};
    vesica_context *context = vesica_context_new();
    vesica_layer *points = layer_of(context, ""), *bands = layer_of(context, "");
    context->task.shortcuts = &shortcuts;
    for (int i = 1; i <= BANDS; i++) {
        Wkb point = wkb_of(text_of("POINT(0 %d.5)", i));
        Wkb band =
            wkb_of(text_of("CURVEPOLYGON(CIRCULARSTRING(%d 0,-%d 0,%d 0),CIRCULARSTRING(%d 0,-%d 0,%d 0))",
                           i + 1, i + 1, i + 1, i, i, i));
        CU_ASSERT(!vesica_layer_add(context, points, point.at, point.size));
        CU_ASSERT(!vesica_layer_add(context, bands, band.at, band.size));
    }
    CU_ASSERT(!overlay(context, points, bands, &harvest) && !shortcuts.has_run[SHORTCUT_LOCATE_POINTS]);
    CU_ASSERT_EQUAL(harvest.count, BANDS);
    for (Index i = 0; i < harvest.count; i++)
        ASSERT_TEXT(harvest.at[i].parents, text_of("%u,%u", i, i));
    vesica_context_free(context);
}

/// A piece for each predicate that holds of two scribbles. `test_predicates.c` has many more.
static vesica_status ask_all_predicates(vesica_context *context, uint64_t seed, Harvest *harvest)
{
    Scribbler scribbler = scribbler_new(seed);
    Wkb a = scribble_area(&scribbler, 3), b = scribble_area(&scribbler, 2);
    vesica_status status = VESICA_OK;
    for (int64_t op = VESICA_INTERSECTS; op <= VESICA_EQUALS && status == VESICA_OK; op++) {
        int holds = 0;
        status = vesica_predicate(context, (vesica_predicate_op)op, a.at, a.size, b.at, b.size, &holds);
        if (holds)
            gather_piece(harvest, b.at, b.size, &op, 1);
    }
    return status;
}

static void witnesses_keep_the_answers(void)
{
    assert_same_bytes(SHORTCUT_WITNESSES, ask_all_predicates);
}

static void zero_heights_keep_the_bytes(void)
{
    assert_same_bytes(SHORTCUT_ZERO_HEIGHTS, overlay_plots_at_zero);
}

static void the_interior_mask_keeps_the_shape(void)
{
    assert_same_within_bounds(SHORTCUT_INTERIOR_MASK, dissolve_deep_disks);
}

static void the_cascade_keeps_the_shape(void)
{
    assert_same_within_bounds(SHORTCUT_CASCADE, dissolve_deep_disks);
}

static void tiers_keep_the_shapes(void)
{
    assert_same_within_bounds(SHORTCUT_TIERS, overlay_deep_disks);
}

static void bands_keep_the_shape(void)
{
    assert_same_within_bounds(SHORTCUT_BANDS, buffer_scribbled_line);
}

static void pruning_keeps_the_shapes(void)
{
    assert_same_within_bounds(SHORTCUT_PRUNE, buffer_jagged_ring);
    assert_same_within_bounds(SHORTCUT_PRUNE, buffer_curved_plots);
}

const Test TESTS[] = {
    TEST(collapsing_chains_keeps_the_bytes),
    TEST(trimming_keeps_the_bytes),
    TEST(taking_simple_rings_as_valid_keeps_the_bytes),
    TEST(skipping_the_map_of_simple_offsets_keeps_the_bytes),
    TEST(locating_points_keeps_the_bytes_and_their_order),
    TEST(locating_points_keeps_the_bytes_through_batches_and_parts),
    TEST(points_among_concentric_bands_are_left_to_the_map),
    TEST(witnesses_keep_the_answers),
    TEST(zero_heights_keep_the_bytes),
    TEST(the_interior_mask_keeps_the_shape),
    TEST(the_cascade_keeps_the_shape),
    TEST(tiers_keep_the_shapes),
    TEST(bands_keep_the_shape),
    TEST(pruning_keeps_the_shapes),
    END_OF_TESTS,
};
