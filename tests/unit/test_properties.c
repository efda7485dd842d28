// Laws that hold for any operands, tried on seeded scribbles.
#include "context/context.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"
#include "support/scribbles.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    vesica_context *context;
    Scribbler scribbler;
    Wkb a, b;
} Trial;

/// Runs a law on many pairs of areas, and prints the operands of those that break it.
static void try_law(bool (*law)(Trial *trial), int count)
{
    int broken = 0;
    for (int seed = 1; seed <= test_effort(count); seed++) {
        Trial trial = {.context = vesica_context_new(), .scribbler = scribbler_new((uint64_t)seed)};
        trial.a = scribble_area(&trial.scribbler, 1 + seed % 3);
        trial.b = scribble_area(&trial.scribbler, 1 + seed % 2);
        if (!law(&trial) && broken++ < 10)
            printf("\nseed %d, --grid %g --tolerance %g: %s\n%s\t%s\n", seed, trial.context->precision.grid,
                   trial.context->precision.tolerance, vesica_context_error(trial.context), wkt_of(trial.a),
                   wkt_of(trial.b));
        vesica_context_free(trial.context);
        arena_reset(&test_task()->arena);
    }
    if (broken)
        printf("%d of %d\n", broken, test_effort(count));
    CU_ASSERT_EQUAL(broken, 0);
}

static bool is_valid(Wkb wkb)
{
    return wkb.at && texts_agree(verdict_on(wkb), "valid");
}

/// The distance that the promises allow a boundary to move.
static double allowance(const Trial *trial)
{
    const Scribbler *scribbler = &trial->scribbler;
    return 1e-12 * (point_norm(scribbler->origin) + scribbler->cells * scribbler_cell(scribbler));
}

static bool areas_agree(const Trial *trial, double first, double second, double distance)
{
    return fabs(first - second) <= distance * (length_of(trial->a) + length_of(trial->b));
}

static bool adds_up(Trial *trial)
{
    double areas[4], a = area_of(trial->a), b = area_of(trial->b), most = allowance(trial);
    for (vesica_boolean_op op = VESICA_INTERSECTION; op <= VESICA_SYM_DIFFERENCE; op++) {
        Wkb result = boolean_of(trial->context, op, trial->a, trial->b);
        if (!is_valid(result) || vesica_context_error_bound(trial->context) > most)
            return false;
        areas[op] = area_of(result);
    }
    return areas_agree(trial, areas[VESICA_INTERSECTION] + areas[VESICA_UNION], a + b, most) &&
           areas_agree(trial, areas[VESICA_INTERSECTION] + areas[VESICA_DIFFERENCE], a, most) &&
           areas_agree(trial, areas[VESICA_INTERSECTION] + areas[VESICA_SYM_DIFFERENCE], areas[VESICA_UNION],
                       most);
}

static void booleans_are_valid_and_their_areas_add_up(void)
{
    try_law(adds_up, 300);
}

static bool is_stable(Trial *trial)
{
    Wkb once = boolean_of(trial->context, VESICA_SYM_DIFFERENCE, trial->a, trial->b);
    Wkb twice = union_of(trial->context, once);
    return wkb_equal(once, twice) && vesica_context_error_bound(trial->context) == 0;
}

static void a_result_is_already_normal(void)
{
    try_law(is_stable, 500);
}

static bool rejoins(Trial *trial)
{
    Wkb inside = boolean_of(trial->context, VESICA_INTERSECTION, trial->a, trial->b);
    Wkb outside = boolean_of(trial->context, VESICA_DIFFERENCE, trial->a, trial->b);
    Wkb whole = boolean_of(trial->context, VESICA_UNION, inside, outside);
    Wkb rest = boolean_of(trial->context, VESICA_SYM_DIFFERENCE, whole, trial->a);
    return is_valid(whole) && is_valid(rest) && areas_agree(trial, area_of(rest), 0, allowance(trial));
}

static void cut_and_joined_is_the_same_area(void)
{
    try_law(rejoins, 300);
}

static bool splits_a_line(Trial *trial)
{
    Wkb line = scribble_line(&trial->scribbler);
    Wkb inside = boolean_of(trial->context, VESICA_INTERSECTION, line, trial->a);
    Wkb outside = boolean_of(trial->context, VESICA_DIFFERENCE, line, trial->a);
    return fabs(length_of(line) - length_of(inside) - length_of(outside)) < 10 * allowance(trial);
}

static void an_area_splits_a_line_in_two(void)
{
    try_law(splits_a_line, 300);
}

static Geometry geometry_of(Wkb first, Wkb second)
{
    Geometry geometry = {.feature_count = 1};
    CU_ASSERT(!wkb_read(test_task(), first.at, first.size, &geometry, NULL) &&
              (!second.at || !wkb_read(test_task(), second.at, second.size, &geometry, NULL)));
    return geometry;
}

static bool starts_a_segment(const Geometry *geometry, Index point)
{
    return !geometry->is_through.at[point] && point < path_last(*segment_path(geometry, point));
}

static bool is_near(const Geometry *geometry, Point point, double distance)
{
    for (Index segment = 0; segment < geometry->points.count; segment++)
        if (starts_a_segment(geometry, segment) &&
            arc_distance(segment_curve(test_task()->scratch, geometry, segment, &(Arc){0}), point) <=
                distance)
            return true;
    return false;
}

/// Whether a result is valid, and its edges and its area as near to the true ones as its error bound says.
static bool is_within_bound(Trial *trial, Geometry *result)
{
    Wkb wkb = boolean_of(trial->context, VESICA_SYM_DIFFERENCE, trial->a, trial->b);
    if (!is_valid(wkb))
        return false;
    double bound = vesica_context_error_bound(trial->context) + allowance(trial) / 1000;
    Geometry input = geometry_of(trial->a, trial->b);
    *result = geometry_of(wkb, (Wkb){0});
    for (Index segment = 0; segment < result->points.count; segment++) {
        if (!starts_a_segment(result, segment))
            continue;
        Curve edge = segment_curve(test_task()->scratch, result, segment, &(Arc){0});
        if (!is_near(&input, curve_ops(edge)->point_at(edge, test_random(&trial->scribbler.state, 0, 1)),
                     bound))
            return false;
    }
    return areas_agree(trial, area_of(wkb),
                       area_of(boolean_of(NULL, VESICA_SYM_DIFFERENCE, trial->a, trial->b)),
                       2 * bound + allowance(trial));
}

static bool stays_put(Trial *trial)
{
    return is_within_bound(trial, &(Geometry){0});
}

static void the_error_bound_is_true(void)
{
    try_law(stays_put, 400);
}

/// A power of ten, from a tenth of a cell of the lattice to a ten-thousandth or so.
static double coarse_distance(Trial *trial)
{
    double distance = 1;
    double most = scribbler_cell(&trial->scribbler) * 0.3;
    int digits = 0;
    while (distance > most || test_random(&trial->scribbler.state, 0, 1) < 0.5 - digits / 14.0) {
        distance /= 10;
        digits++;
    }
    return 1 / round(1 / distance);
}

static bool fits_the_grid(Trial *trial)
{
    double cell = coarse_distance(trial), cells = round(1 / cell);
    Geometry geometry;
    if (vesica_context_set_grid(trial->context, cell) || !is_within_bound(trial, &geometry))
        return false;
    for (const Point *p = geometry.points.at; p < geometry.points.at + geometry.points.count; p++)
        if (round(p->x * cells) / cells != p->x || round(p->y * cells) / cells != p->y)
            return false;
    return true;
}

static void results_on_a_grid_are_valid(void)
{
    try_law(fits_the_grid, 500);
}

static bool bears_a_tolerance(Trial *trial)
{
    return !vesica_context_set_tolerance(trial->context, coarse_distance(trial)) && stays_put(trial);
}

static void results_with_a_tolerance_are_valid(void)
{
    try_law(bears_a_tolerance, 500);
}

static bool flattens(Trial *trial)
{
    double max_error = scribbler_cell(&trial->scribbler) / 50;
    Geometry result;
    return !vesica_context_set_flattening(trial->context, max_error) && is_within_bound(trial, &result) &&
           geometry_count_arcs(&result) == 0 && vesica_context_error_bound(trial->context) < 1.6 * max_error;
}

static void flattened_results_are_valid(void)
{
    try_law(flattens, 150);
}

static bool survives(Trial *trial)
{
    trial->scribbler.is_wild = true;
    trial->a = scribble_area(&trial->scribbler, 2);
    trial->b = scribble_area(&trial->scribbler, 1);
    Wkb result = boolean_of(trial->context, VESICA_SYM_DIFFERENCE, trial->a, trial->b);
    if (!result.at)
        return strstr(vesica_context_error(trial->context), "the largest coordinate") != NULL;
    return is_valid(result) && strcmp(verdict_on(trial->b), "no geometry") != 0;
}

static void coordinates_of_all_sizes_get_an_answer(void)
{
    try_law(survives, 2000);
}

const Test TESTS[] = {
    TEST(booleans_are_valid_and_their_areas_add_up),
    TEST(a_result_is_already_normal),
    TEST(cut_and_joined_is_the_same_area),
    TEST(an_area_splits_a_line_in_two),
    TEST(the_error_bound_is_true),
    TEST(results_on_a_grid_are_valid),
    TEST(results_with_a_tolerance_are_valid),
    TEST(flattened_results_are_valid),
    TEST(coordinates_of_all_sizes_get_an_answer),
    END_OF_TESTS,
};
