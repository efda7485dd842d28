// The searches for conflicts give the same answers whichever way they go: by boxes, by partition, or by the
// proof that pieces are clear.
#include "context/context.h"
#include "curve/intersect.h"
#include "formats/wkb/wkb.h"
#include "index/partition.h"
#include "number/angle.h"
#include "support/layers.h"
#include "support/scribbles.h"

typedef enum { STRIPS, RINGS, FAN, SWIRL, SLOTS, PILE_KINDS } PileKind;

/// Draws curves whose boxes all meet. With a `mess`, some of them touch or cross.
typedef struct {
    uint64_t state;
    Point origin, axis;
    double mess;
    Geometry geometry;
} Piler;

static Piler piler_new(uint64_t seed, bool is_messy)
{
    Piler piler = {.state = seed, .geometry.feature_count = 1};
    piler.origin = seed % 3 ? (Point){0, 0} : (Point){2600000, 1200000};
    piler.axis = seed % 4 ? angle_direction(test_random(&piler.state, 0, 2 * PI)) : (Point){1, 0};
    piler.mess = is_messy ? 0.03 : 0;
    return piler;
}

static void put(Piler *piler, Point point, bool is_through)
{
    Point turned =
        point_add(point_scale(piler->axis, point.x), point_scale(point_left(piler->axis), point.y));
    CU_ASSERT(!geometry_add_point(&test_task()->arena, &piler->geometry, point_add(piler->origin, turned),
                                  is_through));
}

static void begin(Piler *piler, Role role)
{
    CU_ASSERT(!geometry_begin_path(&test_task()->arena, &piler->geometry, role));
}

/// How much of the space up to the next part a part fills: half, or else about all or more.
static double next_width(Piler *piler)
{
    static const double MESSY[] = {1, 1 - 1e-15, 1 + 1e-12, 1 - 1e-9, 1.5, 4};
    return test_random(&piler->state, 0, 1) < piler->mess ? MESSY[(int)test_random(&piler->state, 0, 6)]
                                                          : 0.5;
}

static void put_circle(Piler *piler, Role role, double radius)
{
    begin(piler, role);
    for (int i = 0; i < 3; i++)
        put(piler, (Point){i % 2 ? -radius : radius, 0}, i % 2);
}

/// Two half circles and the lines between them, as a tool goes around a pocket.
static void put_slot(Piler *piler, Role role, double radius, double length)
{
    const Point points[] = {{0, radius},          {-radius, 0},     {0, -radius}, {length, -radius},
                            {length + radius, 0}, {length, radius}, {0, radius}};
    begin(piler, role);
    for (size_t i = 0; i < COUNT_OF(points); i++)
        put(piler, points[i], points[i].y == 0);
}

static void put_wedge(Piler *piler, double from, double to, bool is_swirled)
{
    begin(piler, ROLE_SHELL);
    put(piler, (Point){0, 0}, false);
    if (is_swirled)
        put(piler, point_scale(angle_direction(from + 0.5), 60), true);
    put(piler, point_scale(angle_direction(from), 100), false);
    put(piler, point_scale(angle_direction(to), 100), false);
    if (is_swirled)
        put(piler, point_scale(angle_direction(to + 0.5), 60), true);
    put(piler, (Point){0, 0}, false);
}

static Geometry pile_of(Piler piler, PileKind kind, int count)
{
    for (int i = 0; i < count; i++) {
        double end = i + next_width(&piler);
        if (kind == STRIPS) {
            const Point corners[] = {{i, 0}, {end, 0}, {end + count, count}, {i + count, count}, {i, 0}};
            begin(&piler, ROLE_SHELL);
            for (size_t k = 0; k < COUNT_OF(corners); k++)
                put(&piler, corners[k], false);
        } else if (kind == RINGS) {
            put_circle(&piler, ROLE_SHELL, 1 + end);
            put_circle(&piler, ROLE_HOLE, 1 + i);
        } else if (kind == SLOTS) {
            put_slot(&piler, ROLE_SHELL, 1 + end, count);
            put_slot(&piler, ROLE_HOLE, 1 + i, count);
        } else {
            put_wedge(&piler, 2 * PI * i / count, 2 * PI * end / count, kind == SWIRL);
        }
    }
    return piler.geometry;
}

static Wkb wkb_from(Geometry geometry)
{
    Bytes bytes = {0};
    CU_ASSERT(!wkb_write(test_task(), &geometry, 2, &bytes));
    return (Wkb){bytes.at, bytes.count};
}

static Strands strands_of(Geometry geometry)
{
    Strands strands = {0};
    for (const Path *path = geometry.paths.at; path < geometry.paths.at + geometry.paths.count; path++) {
        for (Index segment = path->first; segment < path_last(*path);
             segment = segment_end(&geometry, segment)) {
            Curve curve = segment_curve(test_task()->scratch, &geometry, segment, &(Arc){0});
            Index item = strands.count;
            CU_ASSERT(!arc_keep(&test_task()->arena, &curve) &&
                      !strands_add(&test_task()->arena, &strands, curve, item));
        }
    }
    return strands;
}

static Status keep_pairs(void *user, const Pair *pairs, int count)
{
    for (int i = 0; i < count; i++) {
        Index a = pair_high(pairs[i]), b = pair_low(pairs[i]);
        TRY(PUSH(&test_task()->arena, *(Pairs *)user, a < b ? pair_of(a, b) : pair_of(b, a)));
    }
    return STATUS_OK;
}

static Pairs pairs_in(Geometry geometry, double clearance)
{
    Pairs pairs = {0};
    CU_ASSERT(!partition_find_within((Partition){test_task(), clearance, keep_pairs, &pairs},
                                     strands_of(geometry)));
    CU_ASSERT(!pairs_sort(&test_task()->arena, pairs));
    return pairs;
}

static bool has_end_near(Curve a, Curve b, double clearance)
{
    for (int i = 0; i < 2; i++) {
        Point end = i ? a.end : a.start;
        if (!point_equal(end, b.start) && !point_equal(end, b.end) && arc_distance(b, end) < clearance)
            return true;
    }
    return false;
}

static void a_partition_gives_each_near_pair_once(void)
{
    for (uint64_t seed = 1; seed <= (uint64_t)test_effort(30); seed++) {
        double clearance = seed / PILE_KINDS % 2 ? 1e-7 : 0.3;
        Geometry pile = pile_of(piler_new(seed, true), (PileKind)(seed % PILE_KINDS), 60);
        Strands strands = strands_of(pile);
        Pairs pairs = pairs_in(pile, clearance);
        Index next = 0, missed = 0;
        for (Index i = 0; i < strands.count; i++) {
            for (Index k = i + 1; k < strands.count; k++) {
                Curve a = strands.at[i].curve, b = strands.at[k].curve;
                if (next < pairs.count && pairs.at[next] == pair_of(i, k))
                    next++;
                else
                    missed += has_end_near(a, b, clearance) || has_end_near(b, a, clearance) ||
                              curves_intersect(test_task()->scratch, a, b, 0).count;
            }
        }
        CU_ASSERT_EQUAL(missed, 0);
        CU_ASSERT_EQUAL(next, pairs.count);
    }
}

static void the_pairs_of_a_partition_grow_with_the_pile_and_not_its_square(void)
{
    for (PileKind kind = STRIPS; kind < PILE_KINDS; kind++) {
        Index few = pairs_in(pile_of(piler_new(1, false), kind, 300), 1e-9).count;
        CU_ASSERT(pairs_in(pile_of(piler_new(1, false), kind, 3000), 1e-9).count < 15 * few);
    }
}

static Wkb boolean_with(Shortcuts *shortcuts, uint64_t seed, Wkb a, Wkb b, double tolerance)
{
    vesica_context *context = vesica_context_new();
    context->task.shortcuts = shortcuts;
    CU_ASSERT(!vesica_context_set_tolerance(context, tolerance));
    Wkb result = boolean_of(context, (vesica_boolean_op)(seed / PILE_KINDS % 4), a, b);
    CU_ASSERT_PTR_NOT_NULL(result.at);
    vesica_context_free(context);
    return result;
}

static const char *verdict_with(Shortcuts *shortcuts, Wkb a)
{
    Faults faults = {0};
    test_task()->shortcuts = shortcuts;
    CU_ASSERT(!wkb_find_faults(test_task(), a.at, a.size, 0, 1, &faults));
    test_task()->shortcuts = NULL;
    return faults.count ? "invalid" : "valid";
}

/// Every other pile is apart from the second operand, so that its components have to be placed.
static void piles_give_the_same_bytes_by_boxes_and_without(void)
{
    for (uint64_t seed = 1; seed <= (uint64_t)test_effort(32); seed++) {
        Shortcuts by_boxes = {.is_off[SHORTCUT_PILES] = true}, without = {.shuns_boxes = true};
        Piler piler = piler_new(seed, seed % 7 > 1);
        Wkb a = wkb_from(pile_of(piler, (PileKind)(seed % PILE_KINDS), 50));
        piler.origin.y += seed % 3 ? 0.25 : 1000;
        Wkb b = wkb_from(pile_of(piler, seed % 11 < 8 ? STRIPS : RINGS, 6));
        Wkb result = boolean_with(&without, seed, a, b, 0);
        CU_ASSERT(wkb_equal(result, boolean_with(&by_boxes, seed, a, b, 0)));
        ASSERT_TEXT(verdict_with(&without, result), "valid");
        ASSERT_TEXT(verdict_with(&without, a), verdict_with(&by_boxes, a));
        CU_ASSERT(without.has_run[SHORTCUT_PILES] && !by_boxes.has_run[SHORTCUT_PILES]);
    }
}

static void scribbles_give_the_same_bytes_by_boxes_and_without(void)
{
    for (uint64_t seed = 1; seed <= (uint64_t)test_effort(150); seed++) {
        Shortcuts without = {.shuns_boxes = true};
        Scribbler scribbler = scribbler_new(seed);
        Wkb a = scribble_area(&scribbler, seed % 10 ? 2 : 8), b = scribble_paths(&scribbler, "SHLPP");
        CU_ASSERT(wkb_equal(boolean_with(&without, seed, a, b, 0), boolean_with(NULL, seed, a, b, 0)));
        ASSERT_TEXT(verdict_with(&without, a), verdict_with(NULL, a));
    }
}

static void the_search_by_boxes_gives_way_to_large_piles(void)
{
    for (PileKind kind = STRIPS; kind < PILE_KINDS; kind++) {
        Shortcuts of_map = {0}, of_validity = {0};
        Wkb pile = wkb_from(pile_of(piler_new(1, false), kind, 500));
        CU_ASSERT_DOUBLE_EQUAL(area_of(boolean_with(&of_map, 0, pile, pile, 0)), area_of(pile), 1e-6);
        ASSERT_TEXT(verdict_with(&of_validity, pile), "valid");
        CU_ASSERT(of_map.has_run[SHORTCUT_PILES] && of_validity.has_run[SHORTCUT_PILES]);
    }
}

static void rings_at_one_point_are_judged_together(void)
{
    static const char *const CASES[][2] = {
        {"MULTIPOLYGON(((0 0,4 1,4 2,0 0)),((0 0,2 4,1 4,0 0)),((0 0,-4 1,-4 -1,0 0)))", "valid"},
        {"POLYGON((-9 -9,9 -9,9 9,-9 9,-9 -9),(0 0,4 1,4 2,0 0),(0 0,2 4,1 4,0 0),(0 0,-4 1,-4 -1,0 0))",
         "valid"},
        {"MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((0 0,2 2,3 -3,0 0)))", "invalid"},
        {"POLYGON((0 0,4 1,4 2,0 0,2 4,1 4,0 0))", "invalid"},
        {"POLYGON((0 0,9 0,9 9,0 9,0 0),(0 0,9 9,2 6,0 0))", "invalid"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ASSERT_TEXT(verdict_with(&(Shortcuts){.shuns_boxes = true}, wkb_of(CASES[i][0])), CASES[i][1]);
}

/// Long edges that all pass within `spread` of one point, at any angles or at nearly the same.
static Wkb star_of(uint64_t *state, Point centre, double spread, double angles)
{
    Piler piler = {.origin = centre, .axis = {1, 0}, .geometry.feature_count = 1};
    begin(&piler, ROLE_SHELL);
    for (int i = 0; i < 6; i++) {
        Point way = angle_direction(1 + test_random(state, 0, angles));
        Point aside = {test_random(state, -spread, spread), test_random(state, -spread, spread)};
        for (int side = -1; side <= 1; side += 2)
            put(&piler, point_add(aside, point_scale(way, side * test_random(state, 1, 9))), false);
    }
    CU_ASSERT(!geometry_add_point(&test_task()->arena, &piler.geometry, piler.geometry.points.at[0], false));
    return wkb_from(piler.geometry);
}

static void proven_pieces_give_the_bytes_of_searched_ones(void)
{
    int runs = 0, seeds = test_effort(600);
    for (uint64_t seed = 1; seed <= (uint64_t)seeds; seed++) {
        Shortcuts on = {0}, off = {.is_off[SHORTCUT_CLEAR_CUTS] = true};
        Scribbler scribbler = scribbler_new(seed);
        scribbler.arc_share = seed % 5 ? 0 : 0.2;
        double tolerance = seed % 7 ? 0 : 1e-3 * scribbler_cell(&scribbler);
        Wkb a = scribble_area(&scribbler, 2), b = scribble_area(&scribbler, 1);
        if (seed % 2) {
            Point centre = seed % 3 ? (Point){0, 0} : (Point){2600000, 1200000};
            double epsilon = greater(tolerance, 0x1p-47 * (centre.x + 9));
            double spread = epsilon * pow(2, test_random(&scribbler.state, -2, 9));
            double angles = seed % 11 < 5 ? PI : pow(10, test_random(&scribbler.state, -13, 0));
            a = star_of(&scribbler.state, centre, spread, angles);
            b = star_of(&scribbler.state, centre, spread, seed % 13 < 6 ? PI : angles);
        }
        if (!wkb_equal(boolean_with(&on, seed, a, b, tolerance), boolean_with(&off, seed, a, b, tolerance)))
            ASSERT_TEXT(text_of("seed %d", (int)seed), "the same bytes");
        runs += on.has_run[SHORTCUT_CLEAR_CUTS];
    }
    CU_ASSERT(2 * runs > seeds);
}

/// The bar's batch follows each strip out of its window, and finds all the others along it.
static void a_bar_across_many_strips_gets_a_piece_of_each(void)
{
    enum { COUNT = 400 };
    vesica_context *context = vesica_context_new();
    vesica_layer *bar = layer_of(context, "POLYGON((0 200,900 200,900 202,0 202,0 200))"),
                 *strips = layer_of(context, "");
    for (int i = 0; i < COUNT; i++) {
        Wkb strip = wkb_of(text_of("POLYGON((%d 0,%d.5 0,%d.5 400,%d 400,%d 0))", i, i, i + 400, i + 400, i));
        CU_ASSERT(!vesica_layer_add(context, strips, strip.at, strip.size));
    }
    Harvest pieces = {0};
    CU_ASSERT(
        !vesica_layer_overlay(context, VESICA_OVERLAY_INTERSECTION, bar, strips, gather_piece, &pieces));
    CU_ASSERT_EQUAL(pieces.count, COUNT);
    CU_ASSERT_DOUBLE_EQUAL(harvest_area(pieces), COUNT, 1e-9);
    vesica_layer_free(bar);
    vesica_layer_free(strips);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(a_partition_gives_each_near_pair_once),
    TEST(the_pairs_of_a_partition_grow_with_the_pile_and_not_its_square),
    TEST(piles_give_the_same_bytes_by_boxes_and_without),
    TEST(scribbles_give_the_same_bytes_by_boxes_and_without),
    TEST(the_search_by_boxes_gives_way_to_large_piles),
    TEST(a_bar_across_many_strips_gets_a_piece_of_each),
    TEST(rings_at_one_point_are_judged_together),
    TEST(proven_pieces_give_the_bytes_of_searched_ones),
    END_OF_TESTS,
};
