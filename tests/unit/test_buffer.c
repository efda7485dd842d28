// Buffers against closed forms, and against the distance to their input.
#include "support/geometry.h"

#include "builders/normalize/normalize.h"
#include "formats/wkb/wkb.h"
#include "map/cover.h"
#include "number/angle.h"
#include "vesica.h"

#include <stdio.h>
#include <string.h>

#define SQUARE "POLYGON((0 0,10 0,10 10,0 10,0 0))"
#define CORNER "LINESTRING(0 0,10 0,10 10)"
#define CIRCLE "CIRCULARSTRING(-5 0,5 0,-5 0)"
#define WASHER "CURVEPOLYGON(" CIRCLE ",CIRCULARSTRING(-2 0,2 0,-2 0))"
#define ARCH "CIRCULARSTRING(-5 0,0 5,5 0)"
#define SLOT                                                                                                 \
    "CURVEPOLYGON(COMPOUNDCURVE((0 -2,6 -2),CIRCULARSTRING(6 -2,8 0,6 2),(6 2,0 2),CIRCULARSTRING(0 2,-2 "   \
    "0,0 -2)))"
/// A square of side 10 whose corner at the origin is rounded with radius 1.
#define FILLET "CURVEPOLYGON(COMPOUNDCURVE((1 0,10 0,10 10,0 10,0 1),CIRCULARSTRING(0 1,0.4 0.2,1 0)))"
#define SQRT2 1.4142135623730951
#define RELATIVE_ERROR 1e-12

typedef struct {
    unsigned char *bytes;
    size_t size;
} Encoded;

typedef struct {
    vesica_join join;
    vesica_cap cap;
    double mitre_limit;
} Style;

static vesica_context *context(void)
{
    static vesica_context *shared;
    return shared ? shared : (shared = vesica_context_new());
}

static Encoded from_wkt(const char *wkt)
{
    Encoded geometry;
    CU_ASSERT_EQUAL_FATAL(vesica_from_wkt(context(), wkt, strlen(wkt), &geometry.bytes, &geometry.size),
                          VESICA_OK);
    return geometry;
}

static vesica_status try_buffer(Encoded a, double distance, Style style, Encoded *result)
{
    return vesica_buffer(context(), a.bytes, a.size, distance, style.join, style.cap, style.mitre_limit,
                         &result->bytes, &result->size);
}

static bool is_valid(Encoded geometry)
{
    int valid = 0;
    return vesica_is_valid(context(), geometry.bytes, geometry.size, &valid, NULL, NULL) == VESICA_OK &&
           valid;
}

static void buffers_match_closed_forms(void)
{
    const Style round = {0}, mitre = {VESICA_JOIN_MITRE, VESICA_CAP_SQUARE, 0},
                bevel = {VESICA_JOIN_BEVEL, VESICA_CAP_FLAT, 0};
    const struct {
        const char *wkt;
        double distance;
        Style style;
        double area;
        size_t arcs;
    } cases[] = {
        {"POINT(1 2)", 3, round, 9 * PI, 1},
        {"POINT(1 2)", 3, mitre, 36, 0},
        {"POINT(1 2)", 3, bevel, 0, 0},
        {"POINT(1 2)", -3, round, 0, 0},
        {"POINT Z(1 2 3)", 0, round, 0, 0},
        {"LINESTRING(1 2,1 2)", 3, round, 9 * PI, 1},
        {"LINESTRING(0 0,3 4)", 2, round, 20 + 4 * PI, 2},
        {"LINESTRING(0 0,3 4)", 2, mitre, 36, 0},
        {"LINESTRING(0 0,3 4)", 2, bevel, 20, 0},
        {"LINESTRING(0 0,10 0,0 0)", 1, round, 20 + PI, 2},
        {CORNER, 1, round, 39 + 1.25 * PI, 3},
        {CORNER, 1, mitre, 44, 0},
        {CORNER, 1, bevel, 39.5, 0},
        {CORNER, 1, {VESICA_JOIN_MITRE, VESICA_CAP_FLAT, 1}, 40 - (SQRT2 - 1) * (SQRT2 - 1), 0},
        {"LINESTRING(0 0,10 0,10 10,0 10,0 0)", 1, bevel, 78, 0},
        {CIRCLE, 1, round, 20 * PI, 2},
        {CIRCLE, 5, round, 100 * PI, 1},
        {CIRCLE, 7, bevel, 144 * PI, 1},
        {ARCH, 1, round, 11 * PI, 4},
        {ARCH, 1, bevel, 10 * PI, 2},
        {ARCH, 7, bevel, 72 * PI, 1},
        {SQUARE, 2, round, 180 + 4 * PI, 4},
        {SQUARE, 2, mitre, 196, 0},
        {SQUARE, 2, bevel, 188, 0},
        {SQUARE, 0, round, 100, 0},
        {SQUARE, -2, round, 36, 0},
        {SQUARE, -5, round, 0, 0},
        {SQUARE, -50, round, 0, 0},
        {SQUARE, -1e300, round, 0, 0},
        {"POLYGON((0 0,0 10,5 10,5 5,10 5,10 0,0 0))", -1, round, 40 - PI / 4, 1},
        {WASHER, 1, round, 35 * PI, 2},
        {WASHER, 3, round, 64 * PI, 1},
        {WASHER, -1, round, 7 * PI, 2},
        {WASHER, -1.5, round, 0, 0},
        {SLOT, 1, round, 36 + 9 * PI, 2},
        {SLOT, -1, mitre, 12 + PI, 2},
        {SLOT, -2.5, round, 0, 0},
        {FILLET, -1, round, 64, 0},
        {FILLET, -3, round, 16, 0},
        {"GEOMETRYCOLLECTION(POINT(20 0),LINESTRING(2 5,8 5)," SQUARE ")", 1, round, 140 + 2 * PI, 5},
        {"GEOMETRYCOLLECTION(POINT(20 0),LINESTRING(2 5,8 5)," SQUARE ")", -1, round, 64, 0},
        {"MULTIPOLYGON(((0 0,5 0,5 10,0 10,0 0)),((5 0,10 0,10 10,5 10,5 0)))", -1, round, 64, 0},
        {"POLYGON((0 0,10 0,4 1e-17,0 0))", 1, bevel, 20, 0},
        {"CURVEPOLYGON(CIRCULARSTRING(0 0,0 1,-2 -1,-1 2,0 0))", 1, round, 0, 0},
        {"POLYGON EMPTY", 1, round, 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Encoded input = from_wkt(cases[i].wkt), buffer;
        double area = NAN;
        size_t arcs = 0;
        CU_ASSERT_EQUAL(try_buffer(input, cases[i].distance, cases[i].style, &buffer), VESICA_OK);
        vesica_area(context(), buffer.bytes, buffer.size, &area);
        vesica_count_arcs(context(), buffer.bytes, buffer.size, &arcs);
        bool matches = fabs(area - cases[i].area) <= RELATIVE_ERROR * cases[i].area && arcs == cases[i].arcs;
        if (!matches)
            printf("\n%s by %g: area %.17g, %zu arcs", cases[i].wkt, cases[i].distance, area, arcs);
        CU_ASSERT(matches && is_valid(buffer));
        vesica_free(input.bytes);
        vesica_free(buffer.bytes);
    }
}

static void the_tips_of_a_needle_get_mitres(void)
{
    Encoded needle = from_wkt("CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,0.5 -1e-11,1 0),(1 0,0 0)))"),
            buffer;
    double area = 0;
    CU_ASSERT_EQUAL(try_buffer(needle, 1, (Style){.join = VESICA_JOIN_MITRE}, &buffer), VESICA_OK);
    vesica_area(context(), buffer.bytes, buffer.size, &area);
    CU_ASSERT_DOUBLE_EQUAL(area, 2 * (1 + 5 + 5), 1e-8);
    vesica_free(needle.bytes);
    vesica_free(buffer.bytes);
}

// Seeded shapes --------------------------------------------------------------------------------

/// A geometry that can tell its distance from a point, and whether it covers it.
typedef struct {
    Geometry geometry;
    Map map;
    Lists covers;
} Probe;

static Probe probe_of(Encoded geometry)
{
    Probe probe = {0};
    geometry_begin_feature(&probe.geometry);
    CU_ASSERT_FATAL(wkb_read(test_task(), geometry.bytes, geometry.size, &probe.geometry, NULL) ==
                        STATUS_OK &&
                    normalize(test_task(), &probe.geometry, (Precision){0}, &probe.map) == STATUS_OK &&
                    map_cover_faces(test_task(), &probe.map, &probe.geometry, &probe.covers) == STATUS_OK);
    return probe;
}

static bool probe_covers(Probe *probe, Point point)
{
    Cell cell;
    CU_ASSERT_EQUAL_FATAL(map_locate(test_task(), &probe->map, point, &cell), STATUS_OK);
    return cell.dimension == 2 && lists_get(probe->covers, cell.index).count > 0;
}

/// The distance from the boundary, which is negative inside an area.
static double probe_distance(Probe *probe, Point point)
{
    double nearest = INFINITY;
    for (Index i = 0; i < probe->map.vertices.count; i++)
        nearest = lesser(nearest, point_distance(point, probe->map.vertices.at[i]));
    for (Index i = 0; i < probe->map.edges.count; i++)
        nearest = lesser(nearest, arc_distance(map_curve(&probe->map, i), point));
    return probe_covers(probe, point) ? -nearest : nearest;
}

/// Whether the buffer's boundary is at the distance, and it covers the points that are nearer.
static bool is_round_buffer(Encoded input, Encoded buffer, double distance, double bound, uint64_t *seed)
{
    Probe from = probe_of(input), to = probe_of(buffer);
    bool holds = true;
    for (Index edge = 0; edge < to.map.edges.count; edge++) {
        Curve curve = map_curve(&to.map, edge);
        Point sample = curve_ops(curve)->point_at(curve, test_random(seed, 0, 1));
        holds &= fabs(probe_distance(&from, sample) - distance) <= bound;
        holds &= fabs(probe_distance(&from, curve.start) - distance) <= bound;
    }
    Box box = box_pad(geometry_box(test_task()->scratch, &from.geometry), greater(0, 1.2 * distance));
    for (int i = 0; i < 40 && !box_is_empty(box); i++) {
        Point sample = {test_random(seed, box.xmin, box.xmax), test_random(seed, box.ymin, box.ymax)};
        double excess = probe_distance(&from, sample) - distance;
        holds &= fabs(excess) <= bound || probe_covers(&to, sample) == (excess < 0);
    }
    return holds;
}

typedef struct {
    uint64_t seed;
    int segments;
    double step;     ///< How far each point may be from the one before.
    bool on_lattice; ///< Small whole numbers make tangents, cusps and overlaps common.
    double origin;
} Recipe;

static double random_number(Recipe *recipe, double low, double high)
{
    double number = test_random(&recipe->seed, low, high);
    return recipe->on_lattice ? round(number) : number;
}

/// A walk of segments and arcs as points, as a line, or as a ring, which may cross itself.
static Encoded random_geometry(Recipe *recipe, Role role)
{
    Arena *arena = &test_task()->arena;
    Geometry geometry = {0};
    Bytes wkb = {0};
    Point first = {recipe->origin, recipe->origin / 2}, at = first;
    geometry_begin_feature(&geometry);
    bool made = geometry_begin_path(arena, &geometry, role) == STATUS_OK &&
                geometry_add_point(arena, &geometry, at, false) == STATUS_OK;
    for (int segment = 0; segment < recipe->segments; segment++) {
        for (int left = role != ROLE_POINT && test_random(&recipe->seed, 0, 1) < 0.4; left >= 0; left--) {
            at.x += random_number(recipe, -recipe->step, recipe->step);
            at.y += random_number(recipe, -recipe->step, recipe->step);
            made &= role != ROLE_POINT || geometry_begin_path(arena, &geometry, role) == STATUS_OK;
            made &= geometry_add_point(arena, &geometry, at, left) == STATUS_OK;
        }
    }
    made &= role != ROLE_SHELL || geometry_add_point(arena, &geometry, first, false) == STATUS_OK;
    CU_ASSERT_FATAL(made && wkb_write(test_task(), &geometry, 0, &wkb) == STATUS_OK);
    return (Encoded){wkb.at, wkb.count};
}

/// A kerb as surveyors draw it: segments and arcs that mostly go on along the tangent, give or take the
/// rounding of their points to a multiple of `unit`. It seldom crosses itself, but its offsets do at slight
/// angles.
static Encoded random_kerb(Recipe *recipe, Role role, double unit)
{
    Arena *arena = &test_task()->arena;
    Geometry geometry = {.feature_count = 1};
    Bytes wkb = {0};
    Point first = {recipe->origin, recipe->origin / 2}, at = first;
    double heading = test_random(&recipe->seed, 0, 2 * PI);
    bool made =
        !geometry_begin_path(arena, &geometry, role) && !geometry_add_point(arena, &geometry, at, false);
    for (int segment = 0; segment < recipe->segments; segment++) {
        double length =
            recipe->step * test_random(&recipe->seed, 0.1, 1) * test_random(&recipe->seed, 0.1, 1);
        bool is_arc = test_random(&recipe->seed, 0, 1) < 0.4,
             is_corner = test_random(&recipe->seed, 0, 1) < 0.3;
        double bend = is_arc ? test_random(&recipe->seed, -0.7, 0.7) : 0;
        heading += is_corner ? random_number(recipe, -1.4, 1.4) * PI / 2 : 0;
        for (int left = is_arc; left >= 0; left--) {
            at = point_add(at, point_scale(angle_direction(heading + bend / 2), length));
            Point rounded = {round(at.x / unit) * unit, round(at.y / unit) * unit};
            made &= !geometry_add_point(arena, &geometry, rounded, left);
            heading += bend;
        }
    }
    made &= role != ROLE_SHELL || !geometry_add_point(arena, &geometry, first, false);
    CU_ASSERT_FATAL(made && wkb_write(test_task(), &geometry, 0, &wkb) == STATUS_OK);
    return (Encoded){wkb.at, wkb.count};
}

static void report(Encoded input, double distance)
{
    char *wkt = NULL;
    vesica_to_wkt(context(), input.bytes, input.size, &wkt);
    printf("\n%s\t%.17g", wkt, distance);
    vesica_free(wkt);
}

static void check_buffer(Recipe *recipe, Encoded input, Role role, double distance, Style style)
{
    Encoded valid = {0}, buffer;
    bool holds = try_buffer(input, distance, style, &buffer) == VESICA_OK;
    double bound = vesica_context_error_bound(context());
    holds = holds && is_valid(buffer) &&
            vesica_make_valid(context(), input.bytes, input.size, &valid.bytes, &valid.size) == VESICA_OK;
    if (holds && style.join == VESICA_JOIN_ROUND && style.cap == VESICA_CAP_ROUND)
        holds = is_round_buffer(role == ROLE_SHELL ? valid : input, buffer, distance, bound, &recipe->seed);
    if (!holds)
        report(input, distance);
    CU_ASSERT(holds);
    vesica_free(valid.bytes);
    vesica_free(buffer.bytes);
    arena_reset(&test_task()->arena);
}

static void check_random_buffers(int count, int max_segments, bool are_round)
{
    for (int i = 0; i < count; i++) {
        Recipe recipe = {(uint64_t)i, .step = 3, .on_lattice = i % 2, .origin = i % 5 ? 0 : 2600000};
        recipe.segments = (int)test_random(&recipe.seed, 2, max_segments);
        Style style = {(vesica_join)(i / 3 % 3), (vesica_cap)(i / 9 % 3), 1 + i % 4};
        Role role = i % 7 == 0 ? ROLE_POINT : i % 7 < 3 ? ROLE_LINE : ROLE_SHELL;
        Encoded input = random_geometry(&recipe, role);
        double distance =
            random_number(&recipe, 1, 8) / 2 * (role == ROLE_SHELL && recipe.segments % 2 ? -0.25 : 1);
        check_buffer(&recipe, input, role, distance, are_round ? (Style){0} : style);
    }
}

static void round_boundaries_are_at_the_distance(void)
{
    check_random_buffers(test_effort(600), 10, true);
}

static void long_tangles_that_are_buffered_in_bands_are_at_the_distance(void)
{
    check_random_buffers(test_effort(20), 200, true);
}

static void kerbs_are_at_the_distance_however_slight_their_corners(void)
{
    const double units[] = {1e-3, 1e-5, 1e-7, 1e-9, 1e-12}, distances[] = {0.01, 0.1, 0.5, 2, 10, 100, 0.3};
    for (int i = 0; i < test_effort(420); i++) {
        Recipe recipe = {(uint64_t)i, .step = 3, .on_lattice = i % 2, .origin = i % 3 ? 0 : 2600000};
        recipe.segments = (int)test_random(&recipe.seed, 2, 40);
        Role role = test_random(&recipe.seed, 0, 1) < 0.4 ? ROLE_LINE : ROLE_SHELL;
        double distance = distances[i % 7] * (role == ROLE_SHELL && recipe.segments % 2 ? -0.25 : 1);
        check_buffer(&recipe, random_kerb(&recipe, role, units[i % 5]), role, distance, (Style){0});
    }
}

static void every_style_gives_valid_buffers(void)
{
    check_random_buffers(test_effort(400), 12, false);
}

// The ABI --------------------------------------------------------------------------------------

static void bad_arguments_are_refused_with_a_cause(void)
{
    const struct {
        double distance;
        Style style;
        vesica_status status;
    } cases[] = {
        {NAN, {0}, VESICA_BAD_ARGUMENT},
        {INFINITY, {0}, VESICA_BAD_ARGUMENT},
        {1e300, {0}, VESICA_LIMIT},
        {1, {.join = (vesica_join)3}, VESICA_BAD_ARGUMENT},
        {1, {.cap = (vesica_cap)3}, VESICA_BAD_ARGUMENT},
        {1, {.mitre_limit = 0.5}, VESICA_BAD_ARGUMENT},
        {1, {.mitre_limit = NAN}, VESICA_BAD_ARGUMENT},
    };
    Encoded square = from_wkt(SQUARE), buffer;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CU_ASSERT_EQUAL(try_buffer(square, cases[i].distance, cases[i].style, &buffer), cases[i].status);
        CU_ASSERT(!buffer.bytes && *vesica_context_error(context()));
    }
    vesica_free(square.bytes);
}

typedef struct {
    double areas[4]; ///< By first parent.
    size_t parent_count;
} Pieces;

static int measure_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                         size_t parent_count)
{
    Pieces *pieces = user;
    vesica_context *own = vesica_context_new();
    vesica_status status = vesica_area(own, wkb, size, &pieces->areas[parents[0]]);
    vesica_context_free(own);
    pieces->parent_count += parent_count;
    return status;
}

static void layers_give_each_buffer_or_their_union(void)
{
    const char *const wkts[] = {"POINT(5 5)", NULL, SQUARE, "POINT(30 0)"};
    const double distances[] = {1, 1, -1, -1};
    vesica_layer *layer;
    CU_ASSERT_EQUAL_FATAL(vesica_layer_new(context(), &layer), VESICA_OK);
    for (size_t i = 0; i < COUNT_OF(wkts); i++) {
        Encoded geometry = wkts[i] ? from_wkt(wkts[i]) : (Encoded){0};
        CU_ASSERT_EQUAL(vesica_layer_add(context(), layer, geometry.bytes, geometry.size), VESICA_OK);
        vesica_free(geometry.bytes);
    }
    Pieces each = {0}, all = {0};
    CU_ASSERT_EQUAL(vesica_layer_buffer(context(), layer, distances, 4, 0, 0, 0, 0, measure_piece, &each),
                    VESICA_OK);
    CU_ASSERT(fabs(each.areas[0] - PI) < RELATIVE_ERROR && each.areas[2] == 64 && each.parent_count == 2);
    CU_ASSERT_EQUAL(vesica_layer_buffer(context(), layer, distances, 1, 0, 0, 0, 1, measure_piece, &all),
                    VESICA_OK);
    CU_ASSERT(fabs(all.areas[0] / (140 + 2 * PI) - 1) < RELATIVE_ERROR && all.parent_count == 4);
    CU_ASSERT_EQUAL(vesica_layer_buffer(context(), layer, distances, 3, 0, 0, 0, 0, measure_piece, &each),
                    VESICA_BAD_ARGUMENT);
    vesica_layer_free(layer);
}

const Test TESTS[] = {
    TEST(buffers_match_closed_forms),
    TEST(the_tips_of_a_needle_get_mitres),
    TEST(round_boundaries_are_at_the_distance),
    TEST(long_tangles_that_are_buffered_in_bands_are_at_the_distance),
    TEST(kerbs_are_at_the_distance_however_slight_their_corners),
    TEST(every_style_gives_valid_buffers),
    TEST(bad_arguments_are_refused_with_a_cause),
    TEST(layers_give_each_buffer_or_their_union),
    END_OF_TESTS,
};
