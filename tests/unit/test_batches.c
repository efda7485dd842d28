// Threads, memory and parts change how a layer is worked, but never a bit of the result.
#include "number/point.h"
#include "support/layers.h"

enum { SIDE = 26, PLOTS = SIDE * SIDE, LITTLE_MEMORY = 1 << 17, SOME_MEMORY = 4 << 20, PARTS = 3 };

/// The seven overlays come first.
enum {
    DISSOLVE = VESICA_OVERLAY_ERASE + 1,
    DISSOLVE_BY,
    PLANARIZE,
    NODE,
    MAKE_VALID,
    POLYGONIZE,
    CALL_COUNT
};

typedef struct {
    int threads;
    uint64_t memory;
    int parts;
    double grid;
} Way;

static vesica_status make_call(vesica_context *context, int call, vesica_layer *a, vesica_layer *b,
                               Harvest *harvest)
{
    int64_t groups[PLOTS + 2];
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        groups[i] = (int64_t)(i * i / 7 % 5);
    switch (call) {
    case DISSOLVE:
    case DISSOLVE_BY:
        return vesica_layer_dissolve(context, b, call == DISSOLVE ? NULL : groups, gather_piece, harvest);
    case PLANARIZE:
        return vesica_layer_planarize(context, b, gather_piece, harvest);
    case NODE:
        return vesica_layer_node(context, b, gather_piece, harvest);
    case MAKE_VALID:
        return vesica_layer_make_valid(context, b, gather_piece, harvest);
    case POLYGONIZE:
        return vesica_layer_polygonize(context, b, gather_piece, NULL, harvest);
    default:
        return vesica_layer_overlay(context, (vesica_overlay_op)call, a, b, gather_piece, harvest);
    }
}

/// Makes each call in one way. A long edge crosses all batches, and is cracked near one end only.
static void work(Way way, Harvest harvests[CALL_COUNT])
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT(!vesica_context_set_threads(context, way.threads) &&
              !vesica_context_set_memory(context, way.memory) && !vesica_context_set_grid(context, way.grid));
    vesica_layer *a = patchwork(context, 1, SIDE, 1000, 0), *b = patchwork(context, 2, SIDE, 1000.3, 0.2);
    Wkb extras[] = {wkb_of("POLYGON((990 990,1030 1023,1030 1024.1,990 990))"),
                    wkb_of("POLYGON((994 993.3000000000002,995 990,994 990,994 993.3000000000002))")};
    for (size_t i = 0; i < COUNT_OF(extras); i++)
        CU_ASSERT_EQUAL(vesica_layer_add(context, b, extras[i].at, extras[i].size), VESICA_OK);
    for (int call = 0; call < CALL_COUNT; call++) {
        harvests[call] = (Harvest){0};
        for (int part = 1; part <= way.parts; part++) {
            CU_ASSERT_EQUAL(vesica_context_set_part(context, part, way.parts), VESICA_OK);
            CU_ASSERT_EQUAL(make_call(context, call, a, b, &harvests[call]), VESICA_OK);
        }
    }
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
}

static void assert_same(Way first, Way second, bool in_any_order)
{
    Harvest expected[CALL_COUNT], found[CALL_COUNT];
    work(first, expected);
    work(second, found);
    for (int call = 0; call < CALL_COUNT; call++) {
        bool same = expected[call].count && harvests_equal(expected[call], found[call], in_any_order);
        ASSERT_TEXT(same ? "the same" : text_of("call %d differs", call), "the same");
    }
}

static void threads_keep_even_the_order(void)
{
    assert_same((Way){1, SOME_MEMORY, 1, 0}, (Way){4, SOME_MEMORY, 1, 0}, false);
}

static void little_memory_leaves_no_seams(void)
{
    assert_same((Way){1, 0, 1, 0}, (Way){1, LITTLE_MEMORY, 1, 0}, true);
}

static void a_grid_leaves_no_seams(void)
{
    assert_same((Way){1, 0, 1, 0.001}, (Way){2, SOME_MEMORY, 1, 0.001}, true);
}

static void the_parts_are_the_whole(void)
{
    assert_same((Way){1, 0, 1, 0}, (Way){1, 0, PARTS, 0}, true);
}

static int add_to_layer(void *layer, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count)
{
    vesica_context *context = vesica_context_new();
    vesica_status status = vesica_layer_add(context, layer, wkb, size);
    vesica_context_free(context);
    return status != VESICA_OK || !count || parents[0] < 0;
}

static void lines_dissolve_alike_in_batches(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *plots = patchwork(context, 4, SIDE, 0, 0.3), *lines = layer_of(context, "");
    CU_ASSERT_EQUAL(vesica_layer_node(context, plots, add_to_layer, lines), VESICA_OK);
    int64_t groups[4 * PLOTS];
    uint64_t state = 1;
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        groups[i] = (int64_t)test_random(&state, 0, 2);
    Harvest whole = {0}, batched = {0};
    CU_ASSERT(!vesica_layer_dissolve(context, lines, groups, gather_piece, &whole) &&
              !vesica_context_set_memory(context, LITTLE_MEMORY) &&
              !vesica_layer_dissolve(context, lines, groups, gather_piece, &batched));
    CU_ASSERT(whole.count == 2 && harvests_equal(whole, batched, false));
    vesica_layer_free(plots);
    vesica_layer_free(lines);
    vesica_context_free(context);
}

static void heaped_features_keep_their_areas(void)
{
    enum { DISKS = 300 };
    vesica_context *context = vesica_context_new();
    vesica_layer *disks = heap_of_disks(context, 5, DISKS, 3), *plots = patchwork(context, 3, 3, 1, 0.1);
    Harvest of[VESICA_OVERLAY_ERASE + 1] = {{0}}, united = {0}, all_plots = {0}, bare_plots = {0};
    for (vesica_overlay_op op = 0; op <= VESICA_OVERLAY_ERASE; op++)
        CU_ASSERT_EQUAL(vesica_layer_overlay(context, op, disks, plots, gather_piece, &of[op]), VESICA_OK);
    CU_ASSERT(!vesica_layer_dissolve(context, disks, NULL, gather_piece, &united) &&
              !vesica_layer_dissolve(context, plots, NULL, gather_piece, &all_plots) &&
              !vesica_layer_overlay(context, VESICA_OVERLAY_ERASE, plots, disks, gather_piece, &bare_plots));
    double bare = area_of(boolean_of(NULL, VESICA_DIFFERENCE, all_plots.at[0].wkb, united.at[0].wkb));
    double clipped = harvest_area(of[VESICA_OVERLAY_CLIP]), erased = harvest_area(of[VESICA_OVERLAY_ERASE]);
    CU_ASSERT(bare > 0 && erased > 0);
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(bare_plots), bare, 1e-11);
    CU_ASSERT_DOUBLE_EQUAL(clipped + erased, DISKS * PI, 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(of[VESICA_OVERLAY_INTERSECTION]), clipped, 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(of[VESICA_OVERLAY_UNION]), DISKS * PI + bare, 1e-9);
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(of[VESICA_OVERLAY_UPDATE]), erased + harvest_area(all_plots), 1e-9);
    vesica_layer_free(disks);
    vesica_layer_free(plots);
    vesica_context_free(context);
}

static void a_cascade_unites_what_one_map_does(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *disks = heap_of_disks(context, 9, 400, 12);
    Harvest united = {0}, faces = {0};
    CU_ASSERT(!vesica_layer_dissolve(context, disks, NULL, gather_piece, &united) &&
              !vesica_layer_planarize(context, disks, gather_piece, &faces));
    CU_ASSERT_EQUAL_FATAL(united.count, 1);
    ASSERT_TEXT(verdict_on(united.at[0].wkb), "valid");
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(united), harvest_area(faces), 1e-10);
    vesica_layer_free(disks);
    vesica_context_free(context);
}

static void buried_polygons_leave_no_trace(void)
{
    vesica_context *context = vesica_context_new();
    const char *text = "";
    uint64_t state = 6;
    Wkb expected = wkb_of("POLYGON EMPTY");
    for (int i = 0; i < 500; i++) { // Some have holes, and some are bent around their middles.
        double x = test_random(&state, 0, 7), y = test_random(&state, 0, 7), r = i % 7 ? 1 : 0.8;
        const char *rim = text_of("%.17g %.17g,%.17g %.17g", x + r, y, x - r, y);
        const char *wkt =
            i % 5 == 0
                ? text_of("CURVEPOLYGON(CIRCULARSTRING(%s,%.17g %.17g),(%g %g,%g %g,%g %g,%g %g))", rim,
                          x + r, y, x - 0.5, y - 0.3, x + 0.5, y - 0.3, x, y + 0.6, x - 0.5, y - 0.3)
            : i % 5 == 1 ? text_of("POLYGON((%g %g,%g %g,%g %g,%g %g,%g %g))", x - 1, y - 1, x, y + 0.5,
                                   x + 1, y - 1, x, y + 1, x - 1, y - 1)
                         : text_of("CURVEPOLYGON(CIRCULARSTRING(%s,%.17g %.17g))", rim, x + r, y);
        text = text_of("%s;%s", wkt, text);
        expected = boolean_of(NULL, VESICA_UNION, expected, wkb_of(wkt));
    }
    vesica_layer *layer = layer_of(context, text);
    Harvest united = {0};
    CU_ASSERT_FATAL(!vesica_layer_dissolve(context, layer, NULL, gather_piece, &united) && united.count == 1);
    ASSERT_TEXT(wkt_of(boolean_of(NULL, VESICA_SYM_DIFFERENCE, united.at[0].wkb, expected)), "POLYGON EMPTY");
    vesica_layer_free(layer);
    vesica_context_free(context);
}

typedef struct {
    double done, limit;
    bool has_fallen;
} Watcher;

static int watch(void *user, double done)
{
    Watcher *watcher = user;
    watcher->has_fallen |= done < watcher->done;
    watcher->done = done;
    return done > watcher->limit;
}

static void progress_rises_to_one_and_can_cancel(void)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *a = patchwork(context, 1, SIDE, 0, 0);
    CU_ASSERT_EQUAL(vesica_context_set_memory(context, SOME_MEMORY), VESICA_OK);
    for (int run = 0; run < 8; run++) {
        Watcher watcher = {.limit = run % 2 ? 0.3 : 2};
        CU_ASSERT_EQUAL(vesica_context_set_threads(context, 1 + run / 4), VESICA_OK);
        vesica_context_set_progress(context, watch, &watcher);
        vesica_status status =
            make_call(context, run / 2 % 2 ? DISSOLVE : VESICA_OVERLAY_UNION, a, a, &(Harvest){0});
        CU_ASSERT_EQUAL(status, run % 2 ? VESICA_CANCELLED : VESICA_OK);
        CU_ASSERT(!watcher.has_fallen && (watcher.done == 1) == (status == VESICA_OK));
    }
    vesica_layer_free(a);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(threads_keep_even_the_order),
    TEST(little_memory_leaves_no_seams),
    TEST(a_grid_leaves_no_seams),
    TEST(the_parts_are_the_whole),
    TEST(lines_dissolve_alike_in_batches),
    TEST(heaped_features_keep_their_areas),
    TEST(a_cascade_unites_what_one_map_does),
    TEST(buried_polygons_leave_no_trace),
    TEST(progress_rises_to_one_and_can_cancel),
    END_OF_TESTS,
};
