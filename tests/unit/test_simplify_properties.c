// What fit-arcs and simplify keep on any input: validity, topology, their bound, and one result in any batch.
#include "formats/wkb/wkb.h"
#include "number/angle.h"
#include "support/layers.h"
#include "support/scribbles.h"

#include <stdlib.h>
#include <string.h>

typedef ARRAY(Wkb) Features;

typedef enum { UNCHANGED, FIT_ARCS, SIMPLIFY, NO_ARCS, PRESERVE_BOUNDARY, TOOL_COUNT } Tool;

typedef struct {
    Tool tool;
    double distance;
    double tolerance, grid;
    int parts;
    uint64_t memory;
} Call;

typedef struct {
    Features features; ///< One for each that went in.
    double error_bound;
} Result;

static void add_feature(Features *features, Wkb wkb)
{
    if (PUSH(&test_task()->arena, *features, wkb) != STATUS_OK)
        abort();
}

static vesica_layer *layer_of_features(vesica_context *context, Features features)
{
    vesica_layer *layer = layer_of(context, "");
    for (Index i = 0; i < features.count; i++)
        CU_ASSERT_EQUAL(vesica_layer_add(context, layer, features.at[i].at, features.at[i].size), VESICA_OK);
    return layer;
}

static int put_in_place(void *features, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count)
{
    Wkb *place = &((Features *)features)->at[parents[0]];
    CU_ASSERT(count == 1 && !place->at);
    *place = wkb_keep(wkb, size);
    return 0;
}

static Result run(Features input, Call call)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of_features(context, input);
    Result result = {0};
    while (result.features.count < input.count)
        add_feature(&result.features, (Wkb){0});
    vesica_context_set_tolerance(context, call.tolerance);
    vesica_context_set_grid(context, call.grid);
    vesica_context_set_memory(context, call.memory);
    for (int part = 1, parts = call.parts ? call.parts : 1; part <= parts; part++) {
        vesica_context_set_part(context, part, parts);
        if (call.tool <= FIT_ARCS)
            vesica_layer_fit_arcs(context, layer, call.distance, call.tool == FIT_ARCS ? 0 : INT32_MAX, 45,
                                  put_in_place, &result.features);
        else
            vesica_layer_simplify(context, layer, call.distance, call.tool == NO_ARCS,
                                  call.tool == PRESERVE_BOUNDARY, put_in_place, &result.features);
        ASSERT_TEXT(vesica_context_error(context), "");
        result.error_bound = greater(result.error_bound, vesica_context_error_bound(context));
    }
    vesica_layer_free(layer);
    vesica_context_free(context);
    return result;
}

static Geometry geometry_of(Wkb wkb)
{
    Geometry geometry = {.feature_count = 1};
    if (wkb.at && wkb_read(test_task(), wkb.at, wkb.size, &geometry, &(int){0}) != STATUS_OK)
        abort();
    return geometry;
}

typedef ARRAY(Curve) Curves;

/// A point is a line without length.
static Curves curves_of(Wkb wkb)
{
    Task *task = test_task();
    Geometry geometry = geometry_of(wkb);
    Curves curves = {0};
    for (const Path *path = geometry.paths.at; path < geometry.paths.at + geometry.paths.count; path++) {
        Point first = geometry.points.at[path->first];
        bool is_ok = PUSH(&task->arena, curves, line_between(first, first)) == STATUS_OK;
        for (Index i = path->first; i < path_last(*path) && is_ok; i = segment_end(&geometry, i)) {
            Curve curve = segment_curve(task->scratch, &geometry, i, &(Arc){0});
            is_ok =
                arc_keep(&task->arena, &curve) == STATUS_OK && PUSH(&task->arena, curves, curve) == STATUS_OK;
        }
        CU_ASSERT_FATAL(is_ok);
    }
    return curves;
}

/// Whether each of many points along some curves is within a distance of some others.
static bool lies_within(Curves curves, Curves others, double distance)
{
    enum { SAMPLES = 7 };
    Index near = 0;
    for (Index i = 0; i < SAMPLES * curves.count; i++) {
        Curve curve = curves.at[i / SAMPLES];
        Point point = curve_ops(curve)->point_at(curve, (double)(i % SAMPLES) / (SAMPLES - 1));
        double rounding = 16 * ROUNDOFF * box_magnitude(curve_ops(curve)->box(curve));
        for (Index tried = 0; !(arc_distance(others.at[near], point) <= distance + rounding);
             near = (near + 1) % others.count)
            if (++tried == others.count)
                return false;
    }
    return true;
}

static const char *roles_of(Wkb wkb)
{
    Geometry geometry = geometry_of(wkb);
    int counts[4] = {0};
    for (Index i = 0; i < geometry.paths.count; i++)
        counts[geometry.paths.at[i].role]++;
    return text_of("%d points, %d lines, %d shells, %d holes", counts[0], counts[1], counts[2], counts[3]);
}

static Index count_faces(Features features)
{
    vesica_context *context = vesica_context_new();
    vesica_layer *layer = layer_of_features(context, features);
    Harvest faces = {0};
    CU_ASSERT_EQUAL(vesica_layer_polygonize(context, layer, gather_piece, NULL, &faces), VESICA_OK);
    vesica_layer_free(layer);
    vesica_context_free(context);
    return faces.count;
}

static bool relate_alike(Features before, Features after)
{
    vesica_context *context = vesica_context_new();
    bool are_alike = true;
    for (Index i = 0; i < before.count; i++) {
        for (Index j = 0; j < i && before.at[i].at; j++) {
            char matrices[2][10] = {"", ""};
            vesica_relate(context, before.at[i].at, before.at[i].size, before.at[j].at, before.at[j].size,
                          matrices[0]);
            vesica_relate(context, after.at[i].at, after.at[i].size, after.at[j].at, after.at[j].size,
                          matrices[1]);
            are_alike &= texts_agree(matrices[1], matrices[0]);
        }
    }
    vesica_context_free(context);
    return are_alike;
}

static bool features_equal(Features a, Features b)
{
    for (Index i = 0; i < a.count; i++)
        if (a.at[i].at ? !wkb_equal(a.at[i], b.at[i]) : b.at[i].at != NULL)
            return false;
    return true;
}

static bool has_arcs(Features features)
{
    for (Index i = 0; i < features.count; i++)
        if (features.at[i].at && arc_count_of(features.at[i]))
            return true;
    return false;
}

/// What a result breaks of the promises on each feature, or "". `before` is the input as the map has it.
static const char *fault_of_features(Features input, Features before, Result result, Call call,
                                     bool is_generic)
{
    // No chords can keep a sliver between two arcs that are a few roundings apart.
    bool keeps_parts = is_generic || call.tool != NO_ARCS || !has_arcs(input);
    // A tolerance or a grid collapses other slivers between chords than between arcs.
    bool is_exact = call.tolerance == 0 && call.grid == 0, keeps_extent = keeps_parts || is_exact;
    for (Index i = 0; i < before.count; i++) {
        Wkb old = before.at[i], new = result.features.at[i];
        if (keeps_parts && !texts_agree(roles_of(new), roles_of(old)))
            return "the parts differ";
        if (!old.at || !new.at)
            continue;
        if (strcmp(verdict_on(new), "valid") != 0)
            return verdict_on(new);
        if (call.tool == NO_ARCS && arc_count_of(new))
            return "an arc is left";
        if ((keeps_extent && !lies_within(curves_of(old), curves_of(new), result.error_bound)) ||
            !lies_within(curves_of(new), curves_of(input.at[i]), result.error_bound))
            return "the bound is false";
    }
    bool is_bounded = call.tool != FIT_ARCS && is_exact;
    return is_bounded && result.error_bound > call.distance ? "the bound is too large" : "";
}

/// `is_generic` says that nothing lies within rounding of what it does not share a vertex with.
static void assert_promises(Features input, Call call, bool is_generic, uint64_t seed)
{
    Call unchanged = call, in_parts = call;
    unchanged.tool = UNCHANGED;
    in_parts.parts = 5;
    Features before = run(input, unchanged).features;
    Result result = run(input, call);
    const char *fault = fault_of_features(input, before, result, call, is_generic);
    if (!*fault && !features_equal(result.features, run(input, in_parts).features))
        fault = "the batches matter";
    if (!*fault && is_generic &&
        (count_faces(before) != count_faces(result.features) || !relate_alike(before, result.features)))
        fault = "the topology differs";
    ASSERT_TEXT(
        *fault ? text_of("seed %d, tool %d, distance %.17g: %s", (int)seed, call.tool, call.distance, fault)
               : "",
        "");
}

typedef struct {
    uint64_t seed, state;
    Point origin;
    bool has_arcs;
    Geometry feature;
    Features features;
} Surveyor;

static void draw(Surveyor *surveyor, Point point, bool is_through)
{
    if (geometry_add_point(&test_task()->arena, &surveyor->feature, point_add(surveyor->origin, point),
                           is_through) != STATUS_OK)
        abort();
}

static void begin(Surveyor *surveyor, Role role, Point start)
{
    if (geometry_begin_path(&test_task()->arena, &surveyor->feature, role) != STATUS_OK)
        abort();
    draw(surveyor, start, false);
}

static void finish(Surveyor *surveyor)
{
    Bytes wkb = {0};
    if (wkb_write(test_task(), &surveyor->feature, -1, &wkb) != STATUS_OK)
        abort();
    add_feature(&surveyor->features, (Wkb){wkb.at, wkb.count});
    geometry_restart(&surveyor->feature);
}

/// Draws on to `to`: along an arc, flattened or not, with or without noise. The way back has the same points.
static void draw_side(Surveyor *surveyor, Point from, Point to)
{
    enum { MOST_STEPS = 14 };
    bool is_back = point_precedes(to, from);
    Point a = is_back ? to : from, b = is_back ? from : to, points[MOST_STEPS + 1];
    uint64_t state = surveyor->seed + (uint64_t)(1e4 * (a.x + 31 * a.y + 997 * b.x + 7919 * b.y + 1e5));
    int steps = 2 * (int)test_random(&state, 1, MOST_STEPS / 2.0 + 1);
    double noise = greater(test_random(&state, -0.08, 0.08), 0);
    bool is_curved = test_random(&state, 0, 3) < 1 && surveyor->has_arcs;
    Point aside = point_left(point_sub(b, a)), middle = point_scale(point_add(a, b), 0.5);
    Curve arc =
        arc_through(test_task()->scratch, a,
                    point_add(middle, point_scale(aside, test_random(&state, -0.17, 0.17))), b, &(Arc){0});
    for (int i = 0; i <= steps; i++) {
        double offset = i % steps ? test_random(&state, -noise, noise) * (is_curved ? 2.0 / steps : 1) : 0;
        points[i] = point_add(curve_ops(arc)->point_at(arc, (double)i / steps), point_scale(aside, offset));
    }
    for (int i = 1; i <= steps; i++)
        draw(surveyor, points[is_back ? steps - i : i], is_curved && i % 2);
}

static void draw_ring(Surveyor *surveyor, Role role, const Point *corners, int count)
{
    begin(surveyor, role, corners[0]);
    for (int i = 0; i < count; i++)
        draw_side(surveyor, corners[i], corners[(i + 1) % count]);
}

static Point random_point(Surveyor *surveyor, double size)
{
    double x = test_random(&surveyor->state, 0, size);
    return (Point){x, test_random(&surveyor->state, 0, size)};
}

static void draw_disk(Surveyor *surveyor, Role role, Point centre, double radius, int steps)
{
    begin(surveyor, role, point_add(centre, (Point){radius, 0}));
    for (int i = 1; i <= steps; i++)
        draw(surveyor, point_add(centre, point_scale(angle_direction(2 * PI * (i % steps) / steps), radius)),
             false);
}

/// A plot with a pond in it, and often an island in that, with a narrow shore.
static void draw_plot(Surveyor *surveyor, double x, double y)
{
    Point centre = point_add((Point){x + 0.4, y + 0.4}, random_point(surveyor, 0.2));
    double radius = test_random(&surveyor->state, 0.01, 0.14),
           shore = test_random(&surveyor->state, 0.5, 1.3);
    int steps = (int)test_random(&surveyor->state, 3, 20);
    draw_ring(surveyor, ROLE_SHELL, (Point[]){{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}, 4);
    draw_disk(surveyor, ROLE_HOLE, centre, radius, steps);
    finish(surveyor);
    draw_disk(surveyor, ROLE_SHELL, centre, radius * lesser(shore, 1), steps);
    finish(surveyor);
}

/// A point, a rock, a track, two tracks side by side, or a large disk.
static void draw_stray(Surveyor *surveyor, int kind, double side)
{
    Point place = random_point(surveyor, side), end = point_add(place, random_point(surveyor, 1));
    if (kind == 0) {
        begin(surveyor, ROLE_POINT, place);
    } else if (kind == 1 || kind == 4) {
        draw_disk(surveyor, ROLE_SHELL, place, kind == 1 ? 0.02 : 0.6, kind == 1 ? 4 : 24);
    } else {
        begin(surveyor, ROLE_LINE, place);
        draw_side(surveyor, place, end);
        draw_side(surveyor, end,
                  kind == 2 ? random_point(surveyor, side) : point_add(place, (Point){0.05, 0}));
    }
    finish(surveyor);
}

/// Plots with wobbly sides, and things strewn over them.
static Features countryside(uint64_t seed, int side, bool has_arcs)
{
    Surveyor surveyor = {seed, seed, seed % 2 ? (Point){2600000, 1200000} : (Point){-1, -1}, has_arcs,
                         .feature.feature_count = 1};
    for (int x = 0; x < side; x++)
        for (int y = 0; y < side; y++)
            draw_plot(&surveyor, x, y);
    for (int i = 0; i < 2 * side * side; i++)
        draw_stray(&surveyor, (int)test_random(&surveyor.state, 0, seed % 3 ? 5 : 2), side);
    return surveyor.features;
}

static Call random_call(uint64_t seed, double size)
{
    uint64_t state = ~seed;
    Tool tool = (Tool)test_random(&state, FIT_ARCS, TOOL_COUNT);
    return (Call){.tool = tool,
                  .distance = size * ldexp(test_random(&state, 1, 2), -(int)test_random(&state, 0, 10))};
}

static void a_countryside_keeps_its_topology(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)test_effort(40); seed++) {
        arena_reset(&test_task()->arena);
        assert_promises(countryside(seed, 2, seed / 2 % 2), random_call(seed, 1), true, seed);
    }
}

static void a_grid_and_a_tolerance_keep_the_promises(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)test_effort(16); seed++) {
        Call call = random_call(seed, 1);
        *(seed / 2 % 2 ? &call.grid : &call.tolerance) = seed / 4 % 2 ? 0.001 : 0.01;
        arena_reset(&test_task()->arena);
        assert_promises(countryside(seed, 2, call.tool != NO_ARCS), call, false, seed);
    }
}

static void degenerate_input_stays_valid(void)
{
    static const char *const ROLES[] = {"S", "SH", "L", "LL", "P", "SS", "SLP"};
    for (uint64_t seed = 0; seed < (uint64_t)test_effort(200); seed++) {
        Scribbler scribbler = scribbler_new(seed);
        Call call = random_call(seed, 4 * scribbler_cell(&scribbler));
        Features input = {0};
        arena_reset(&test_task()->arena);
        scribbler.arc_share *= seed % 2;
        scribbler.z_share = seed % 5 == 0;
        call.tolerance = seed % 11 == 0 ? scribbler_cell(&scribbler) / 3 : 0;
        call.grid = seed % 11 == 1 ? scribbler_cell(&scribbler) / 4 : 0;
        for (uint64_t i = 0; i <= seed % 3; i++)
            add_feature(&input, scribble_paths(&scribbler, ROLES[(seed / 3 + 2 * i) % COUNT_OF(ROLES)]));
        assert_promises(input, call, false, seed);
    }
}

static void a_small_memory_gives_the_same_features(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)test_effort(4); seed++) {
        arena_reset(&test_task()->arena);
        Features input = countryside(seed, 9, true);
        Call call = random_call(seed, 1), cramped;
        call.tool = (Tool)(FIT_ARCS + seed % 4);
        cramped = call;
        cramped.memory = 1;
        CU_ASSERT(features_equal(run(input, call).features, run(input, cramped).features));
    }
}

const Test TESTS[] = {
    TEST(a_countryside_keeps_its_topology),
    TEST(a_grid_and_a_tolerance_keep_the_promises),
    TEST(degenerate_input_stays_valid),
    TEST(a_small_memory_gives_the_same_features),
    END_OF_TESTS,
};
