// Batches are invisible under a tolerance, a grid and flattening, and where features are stacked.
#include "number/angle.h"
#include "support/layers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// The seven overlays come first.
enum { MAKE_VALID = VESICA_OVERLAY_ERASE + 1, PLANARIZE, NODE, DISSOLVE, DISSOLVE_BY, CALL_COUNT };

enum { LITTLE_MEMORY = 1 << 17, MOST_FEATURES = 4096 };

typedef struct {
    double tolerance, grid, flattening;
} Coarseness;

typedef struct {
    uint64_t memory;
    int parts, threads;
} Way;

static const Way AT_ONCE = {0, 1, 1};

static vesica_context *context_with(Coarseness coarseness)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT(!vesica_context_set_tolerance(context, coarseness.tolerance) &&
              !vesica_context_set_grid(context, coarseness.grid) &&
              !vesica_context_set_flattening(context, coarseness.flattening));
    return context;
}

static void add(vesica_context *context, vesica_layer *layer, const char *wkt, int copies)
{
    Wkb wkb = wkb_of(wkt);
    while (copies--)
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, wkb.at, wkb.size), VESICA_OK);
}

static const char *rectangle(double x, double y, double width, double height)
{
    return text_of("POLYGON((%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g))", x, y, x + width,
                   y, x + width, y + height, x, y + height, x, y);
}

/// A polygon whose vertices are about `step` apart on a circle.
static const char *dense_ring(Point centre, double radius, double step)
{
    enum { POINT_SIZE = 52 };
    int count = (int)(2 * PI * radius / step), used = 0;
    char *points;
    CU_ASSERT_FATAL(ALLOC(&test_task()->arena, points, (size_t)(count + 1) * POINT_SIZE) == STATUS_OK);
    for (int i = 0; i <= count; i++) {
        Point point = point_add(centre, point_scale(angle_direction(2 * PI * (i % count) / count), radius));
        used += snprintf(points + used, POINT_SIZE, "%s%.17g %.17g", i ? "," : "", point.x, point.y);
    }
    return text_of("POLYGON((%s))", points);
}

static vesica_status make_call(vesica_context *context, int call, vesica_layer *a, vesica_layer *b,
                               Harvest *harvest)
{
    int64_t groups[MOST_FEATURES];
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        groups[i] = (int64_t)(i * i / 7 % 5);
    switch (call) {
    case MAKE_VALID:
        return vesica_layer_make_valid(context, b, gather_piece, harvest);
    case PLANARIZE:
        return vesica_layer_planarize(context, b, gather_piece, harvest);
    case NODE:
        return vesica_layer_node(context, b, gather_piece, harvest);
    case DISSOLVE:
    case DISSOLVE_BY:
        return vesica_layer_dissolve(context, b, call == DISSOLVE ? NULL : groups, gather_piece, harvest);
    default:
        return vesica_layer_overlay(context, (vesica_overlay_op)call, a, b, gather_piece, harvest);
    }
}

static Harvest work(vesica_context *context, Way way, int call, vesica_layer *a, vesica_layer *b)
{
    Harvest harvest = {0};
    CU_ASSERT(!vesica_context_set_memory(context, way.memory) &&
              !vesica_context_set_threads(context, way.threads));
    for (int part = 1; part <= way.parts; part++) {
        CU_ASSERT_EQUAL(vesica_context_set_part(context, part, way.parts), VESICA_OK);
        CU_ASSERT_EQUAL(make_call(context, call, a, b, &harvest), VESICA_OK);
    }
    return harvest;
}

/// The gaps and overlaps among the different pieces of a harvest, at full precision.
static Harvest coverage_faults(Harvest pieces)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of(context, "");
    Harvest faults = {0};
    for (Index i = 0; i < pieces.count; i++) {
        bool is_copy = false;
        for (Index j = 0; j < i && !is_copy; j++)
            is_copy = wkb_equal(pieces.at[i].wkb, pieces.at[j].wkb);
        if (!is_copy)
            CU_ASSERT(!vesica_layer_add(context, layer, pieces.at[i].wkb.at, pieces.at[i].wkb.size));
    }
    CU_ASSERT(!vesica_layer_check(context, layer, gather_fault, &faults) &&
              !vesica_layer_check_coverage(context, layer, gather_fault, &faults));
    vesica_layer_free(layer);
    vesica_context_free(context);
    return faults;
}

static vesica_layer *squares(vesica_context *context, int side, double size)
{
    vesica_layer *layer = layer_of(context, "");
    for (int i = 0; i < side; i++)
        for (int j = 0; j < side; j++)
            add(context, layer, rectangle(i * size, j * size, size, size), 1);
    return layer;
}

static void a_chain_of_merges_crosses_batches(void)
{
    vesica_context *context = context_with((Coarseness){.tolerance = 0.1});
    vesica_layer *a = squares(context, 40, 10),
                 *b = layer_of(context, dense_ring((Point){201, 202}, 172, 0.06));
    Harvest whole = work(context, AT_ONCE, VESICA_OVERLAY_IDENTITY, a, b);
    CU_ASSERT_EQUAL(coverage_faults(whole).count, 0);
    CU_ASSERT(
        harvests_equal(whole, work(context, (Way){4 << 20, 1, 2}, VESICA_OVERLAY_IDENTITY, a, b), true));
    CU_ASSERT(harvests_equal(whole, work(context, (Way){0, 4, 1}, VESICA_OVERLAY_IDENTITY, a, b), true));
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
}

static int pick(uint64_t *state, int count)
{
    return (int)test_random(state, 0, count);
}

/// Curved plots, of which some are stacked.
static vesica_layer *stacked_plots(vesica_context *context, uint64_t *state, int side, double origin,
                                   double angle)
{
    vesica_context *exact = vesica_context_new();
    vesica_layer *plots = patchwork(exact, *state, side, origin, angle), *layer = layer_of(context, "");
    Harvest each = work(exact, AT_ONCE, MAKE_VALID, NULL, plots);
    for (Index i = 0; i < each.count; i++)
        add(context, layer, wkt_of(each.at[i].wkb), pick(state, 80) ? 1 : 14 + pick(state, 30));
    vesica_layer_free(plots);
    vesica_context_free(exact);
    return layer;
}

/// Adds what makes merges run far: a ring of close vertices, a row of narrow strips, and a long thin wedge.
static void add_chains(vesica_context *context, vesica_layer *layer, uint64_t *state, Point middle,
                       double step)
{
    add(context, layer, dense_ring(middle, test_random(state, 2, 5), step), 1);
    for (int i = 0; i < 100; i++)
        add(context, layer, rectangle(middle.x - 4 + i * step, middle.y + 0.3, step, 0.4), 1);
    add(context, layer,
        text_of("POLYGON((%.17g %.17g,%.17g %.17g,%.17g %.17g,%.17g %.17g))", middle.x - 9, middle.y - 7,
                middle.x + 9, middle.y + 6, middle.x + 9, middle.y + 6 + 9 * step, middle.x - 9,
                middle.y - 7),
        1);
}

/// Asserts that no side of the box of a piece is further than a distance from that of its square.
static void assert_box_within(Wkb piece, Point low, double size, double distance)
{
    double box[4];
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_extent(context, piece.at, piece.size, box), VESICA_OK);
    const double given[] = {low.x, low.y, low.x + size, low.y + size};
    for (int i = 0; i < 4; i++)
        CU_ASSERT(fabs(box[i] - given[i]) <= distance);
    vesica_context_free(context);
}

static void the_error_bound_holds_in_each_part(void)
{
    enum { SIDE = 30, PARTS = 3 };
    vesica_context *context = context_with((Coarseness){.tolerance = 0.1});
    vesica_layer *layer = layer_of(context, "");
    Point lows[SIDE * SIDE];
    uint64_t state = 3;
    for (int i = 0; i < SIDE * SIDE; i++) {
        div_t place = div(i, SIDE);
        lows[i] = (Point){place.quot + test_random(&state, 0, 0.2), place.rem + test_random(&state, 0, 0.2)};
        add(context, layer, rectangle(lows[i].x, lows[i].y, 1, 1), 1);
    }
    for (int part = 1; part <= PARTS; part++) {
        Harvest pieces = {0};
        CU_ASSERT(!vesica_context_set_memory(context, LITTLE_MEMORY) &&
                  !vesica_context_set_part(context, part, PARTS) &&
                  !make_call(context, MAKE_VALID, NULL, layer, &pieces) && pieces.count);
        double bound = vesica_context_error_bound(context);
        CU_ASSERT(bound < 0.5);
        for (Index i = 0; i < pieces.count; i++)
            assert_box_within(pieces.at[i].wkb, lows[strtol(pieces.at[i].parents, NULL, 10)], 1, bound);
    }
    vesica_layer_free(layer);
    vesica_context_free(context);
}

static void try_seed(int seed)
{
    enum { SIDE = 14 };
    uint64_t state = (uint64_t)seed;
    double origin = pick(&state, 2) ? 2600000 : 0, scale = test_random(&state, 0.02, 0.15);
    int kinds = 1 + pick(&state, 7), call = seed % CALL_COUNT;
    Coarseness coarseness = {kinds & 1 ? scale : 0, kinds & 2 ? scale / (1 + pick(&state, 4)) : 0,
                             kinds & 4 ? test_random(&state, 0.002, 0.05) : 0};
    Way way = {(uint64_t)LITTLE_MEMORY << pick(&state, 6), 1 + pick(&state, 4), 1 + pick(&state, 3)};
    vesica_context *context = context_with(coarseness);
    vesica_layer *a = stacked_plots(context, &state, SIDE, origin, 0);
    vesica_layer *b = stacked_plots(context, &state, SIDE, origin + 0.3, test_random(&state, 0, 0.2));
    bool has_chains = call >= MAKE_VALID || pick(&state, 2);
    if (has_chains)
        add_chains(context, b, &state, (Point){origin + SIDE / 2.0, origin + SIDE / 2.0}, 0.6 * scale);
    Harvest whole = work(context, AT_ONCE, call, a, b), batched = work(context, way, call, a, b);
    bool is_same = whole.count && harvests_equal(whole, batched, true) && !vesica_context_warning(context, 0);
    ASSERT_TEXT(is_same ? "the same" : text_of("seed %d differs in call %d, kinds %d", seed, call, kinds),
                "the same");
    if (call == PLANARIZE || (!has_chains && call == VESICA_OVERLAY_IDENTITY))
        CU_ASSERT_PTR_NULL(strstr(harvest_text(coverage_faults(batched)), "overlap"));
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
}

static void no_way_of_working_changes_a_piece(void)
{
    for (int seed = 0; seed < test_effort(3 * CALL_COUNT); seed++)
        try_seed(seed);
}

static void stacked_copies_share_nodes_with_their_neighbours(void)
{
    vesica_context *context = context_with((Coarseness){.tolerance = 0.01});
    for (int copies = 15; copies < 5000; copies *= 16) {
        vesica_layer *layer = layer_of(context, "");
        add(context, layer, rectangle(0, 0, 10, 10), copies);
        for (int i = 1; i <= 20; i++) // Copies that differ by less than the tolerance.
            add(context, layer, rectangle(i * 1e-4, -i * 1e-4, 10, 10), 1);
        add(context, layer, rectangle(10.005, 0, 9.995, 10), 1);
        Harvest repaired = work(context, AT_ONCE, MAKE_VALID, NULL, layer);
        CU_ASSERT_PTR_NULL(vesica_context_warning(context, 0));
        ASSERT_TEXT(wkt_of(LAST(repaired).wkb), "POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))");
        vesica_layer_free(layer);
    }
    vesica_context_free(context);
}

static void a_heap_is_told_and_leaves_the_rest_matching(void)
{
    vesica_context *context = context_with((Coarseness){.tolerance = 0.05});
    vesica_layer *a = patchwork(context, 1, 8, 20, 0), *apart = patchwork(context, 2, 8, 20.3, 0.1);
    vesica_layer *b = patchwork(context, 2, 8, 20.3, 0.1), *disks = heap_of_disks(context, 3, 200, 2);
    add(context, a, rectangle(0, 0, 1, 1), 1);
    Harvest heap = {0}, expected = work(context, AT_ONCE, VESICA_OVERLAY_IDENTITY, a, apart);
    CU_ASSERT(!vesica_context_set_tolerance(context, 0) &&
              !make_call(context, MAKE_VALID, NULL, disks, &heap) &&
              !vesica_context_set_tolerance(context, 0.05));
    for (Index i = 0; i < heap.count; i++)
        add(context, b, wkt_of(heap.at[i].wkb), 1);
    Harvest found = work(context, AT_ONCE, VESICA_OVERLAY_IDENTITY, a, b);
    CU_ASSERT_PTR_NOT_NULL_FATAL(vesica_context_warning(context, 0));
    CU_ASSERT_PTR_NOT_NULL(strstr(vesica_context_warning(context, 0), "need not share nodes"));
    Index kept = 0;
    for (Index i = 0; i < found.count; i++)
        if (strncmp(found.at[i].parents, "64,", 3) != 0) // The square under the heap.
            found.at[kept++] = found.at[i];
    found.count = kept;
    expected.count--;
    CU_ASSERT(harvests_equal(expected, found, true));
    vesica_layer *layers[] = {a, b, apart, disks};
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        vesica_layer_free(layers[i]);
    vesica_context_free(context);
}

static int count_fault(void *user, const char *reason, double x, double y, const unsigned char *wkb,
                       size_t size, const int64_t *features, size_t count)
{
    (void)reason, (void)x, (void)y, (void)wkb, (void)size, (void)features, (void)count;
    ++*(int *)user;
    return 0;
}

static int add_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    (void)parents, (void)count;
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_layer_add(context, user, wkb, size), VESICA_OK);
    vesica_context_free(context);
    return 0;
}

/// The upper side of the sliver is one arc, and its lower side two, so their chords cross.
static void neighbours_of_a_flattened_sliver_do_not_overlap(void)
{
    static const char *const FEATURES[] = {
        "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(-5 0,0 5.00001,5 0),(5 0,5 9,-5 9,-5 0)))",
        "CURVEPOLYGON(CIRCULARSTRING(-5 0,0 5.00001,5 0,4 3,3 4,-3 4,-5 0))",
        "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(5 0,4 3,3 4,-3 4,-5 0),(-5 0,5 0)))",
    };
    vesica_context *context = context_with((Coarseness){.flattening = 0.01}), *exact = vesica_context_new();
    vesica_layer *layer, *flat;
    CU_ASSERT_FATAL(!vesica_layer_new(context, &layer) && !vesica_layer_new(context, &flat));
    for (size_t i = 0; i < COUNT_OF(FEATURES); i++)
        add(context, layer, FEATURES[i], 1);
    int faults = 0;
    CU_ASSERT_EQUAL(vesica_layer_make_valid(context, layer, add_piece, flat), VESICA_OK);
    CU_ASSERT_EQUAL(vesica_layer_check_coverage(exact, flat, count_fault, &faults), VESICA_OK);
    CU_ASSERT(faults == 0 && vesica_layer_count(flat) == 3 && vesica_layer_count_arcs(flat) == 0);
    vesica_layer_free(layer);
    vesica_layer_free(flat);
    vesica_context_free(context);
    vesica_context_free(exact);
}

const Test TESTS[] = {
    TEST(neighbours_of_a_flattened_sliver_do_not_overlap),
    TEST(a_chain_of_merges_crosses_batches),
    TEST(the_error_bound_holds_in_each_part),
    TEST(no_way_of_working_changes_a_piece),
    TEST(stacked_copies_share_nodes_with_their_neighbours),
    TEST(a_heap_is_told_and_leaves_the_rest_matching),
    END_OF_TESTS,
};
