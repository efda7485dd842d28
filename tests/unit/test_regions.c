// Regions of curves, through the ABI.
#include "builders/sweep/network.h"
#include "support/close_curves.h"
#include "support/geometry.h"
#include "support/method_inputs.h"
#include "support/sweep_checks.h"
#include "support/sweep_inputs.h"

#include <string.h>

enum { MAX_REGIONS = 64 };

/// Areas agree to this share.
#define AREA_SHARE 1e-12

static vesica_context *context;
static vesica_region *regions[MAX_REGIONS];
static int region_count;

static void begin(void)
{
    context = vesica_context_new();
}

static void end(void)
{
    while (region_count)
        vesica_region_free(regions[--region_count]);
    vesica_context_free(context);
}

/// The place for a region that lasts until `end`.
static vesica_region **next(void)
{
    CU_ASSERT_FATAL(region_count < MAX_REGIONS);
    return &regions[region_count++];
}

static vesica_region *made(vesica_status status)
{
    ASSERT_TEXT(vesica_context_error(context), "");
    CU_ASSERT_FATAL(status == VESICA_OK);
    return regions[region_count - 1];
}

static vesica_region *of_wkt(const char *wkt)
{
    Wkb wkb = wkb_of(wkt);
    return made(vesica_region_from_wkb(context, wkb.at, wkb.size, next()));
}

static vesica_region *of_curves(vesica_curves *curves)
{
    vesica_status status = vesica_region_from_curves(context, curves, 0, vesica_curves_count(curves), next());
    vesica_curves_free(curves);
    return made(status);
}

static vesica_curves *no_curves(void)
{
    vesica_curves *curves;
    CU_ASSERT_FATAL(vesica_curves_new(context, &curves) == VESICA_OK);
    return curves;
}

static vesica_region *ellipse(double x, double y, double width, double height)
{
    vesica_curves *curves = no_curves();
    vesica_curves_add_ellipse(context, curves, (double[]){x, y}, (double[]){width, 0}, (double[]){0, height},
                              0, 2 * PI);
    return of_curves(curves);
}

static vesica_region *combined(vesica_boolean_op op, const vesica_region *a, const vesica_region *b)
{
    return made(vesica_region_boolean(context, op, (const vesica_region *[]){a, b}, 2, next()));
}

static void note_change(void *user, const char *change, double x, double y)
{
    CU_ASSERT(isfinite(x + y));
    script_print(user, "%s ", change);
}

static vesica_region *moved(const vesica_region *region, double degrees, double dx, double dy,
                            const char *changes)
{
    Script heard = {.arena = &test_task()->arena};
    vesica_region *result =
        made(vesica_region_transform(context, region, degrees, dx, dy, note_change, &heard, next()));
    ASSERT_TEXT(script_text(&heard), changes);
    return result;
}

static Wkb fitted(const vesica_region *region, double max_error)
{
    unsigned char *wkb;
    size_t size;
    CU_ASSERT_FATAL(vesica_region_to_wkb(context, region, max_error, &wkb, &size) == VESICA_OK);
    Wkb result = wkb_adopt(wkb, size);
    ASSERT_TEXT(verdict_on(result), "valid");
    return result;
}

static bool contains(const vesica_region *region, double x, double y)
{
    int inside = 0;
    CU_ASSERT(vesica_region_contains(context, region, x, y, &inside) == VESICA_OK);
    return inside;
}

#define ASSERT_REGION(region, area, cells)                                                                   \
    CU_ASSERT(fabs(vesica_region_area(region) - (area)) <= AREA_SHARE * (area) &&                            \
              vesica_region_cells(region) == (cells))

#ifdef VESICA_WITH_FLINT

static vesica_region *where(const char *text)
{
    return made(
        vesica_region_from_expression(context, text, strlen(text), (double[]){-3, -3, 3, 3}, NULL, next()));
}

static void known_areas_are_right_before_and_after_a_move(void)
{
    static const struct {
        const char *text;
        double area;
        int cells;
    } CASES[] = {
        {"x^2/4 + y^2 < 1", 2 * PI, 1},
        {"(x^2 + y^2)^2 < 2(x^2 - y^2)", 2, 2},              // the lemniscate
        {"(x^2 + y^2 - 1)^3 + 27x^2y^2 < 0", 3 * PI / 8, 1}, // the astroid
        {"y^2 < x^2 (x + 1) and x < 0", 8.0 / 15, 1},        // the loop of a nodal cubic
        {"(x^2 + y^2 - x)^2 < x^2 + y^2", 3 * PI / 2, 1},    // the cardioid
        {"(x^2 + y^2)^3 < 4x^2y^2", PI / 2, 4},
        {"x^2/4 + y^2 < 1 and not y > x^3 - x", PI, 1},
        {"x^2 + y^2 > 9", 36 - 9 * PI, 4},
        {"(x^2 + y^2 - 1)^2 > 0", 36, 1},
        {"(x - y)^2 (1 - x^2 - y^2)^3 > 0", PI, 1},
        {"x^2 + y^2 < 1 xor x^2 + y^2 <= 1 or x^2 + y^2 < 0", 0, 0},
        {"-1 < x < 1 and 0 < y < x^2 and 1 < 2", 2.0 / 3, 2},
        {"x > 0 xor y > 0", 18, 2},
    };
    begin();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        vesica_region *region = where(CASES[i].text), *turned = moved(region, 33, 1, -2, "");
        ASSERT_REGION(region, CASES[i].area, CASES[i].cells);
        ASSERT_REGION(turned, CASES[i].area, CASES[i].cells);
        CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(turned, 1e-7)), CASES[i].area, 1e-6);
    }
    end();
}

static void lines_and_circles_of_expressions_come_back_as_themselves(void)
{
    begin();
    ASSERT_TEXT(wkt_of(fitted(where("0 < x < 2 and 0 < y < 1"), 0)), "POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))");
    Wkb half = fitted(where("x^2 + y^2 < 4 and y > 0"), 0.5);
    CU_ASSERT_EQUAL(arc_count_of(half), 1);
    CU_ASSERT_DOUBLE_EQUAL(area_of(half), 2 * PI, AREA_SHARE);
    end();
}

#endif

static void bezier_loops_enclose_their_areas(void)
{
    begin();
    vesica_curves *curves = no_curves();
    vesica_curves_add_bezier(context, curves, 2, (double[]){1, 0, 1, 1, 0, 1}, (double[]){1, sqrt(0.5), 1});
    vesica_curves_add_bezier(context, curves, 3, (double[]){0, 0, 0, 0, 0, 1, 0, 1}, NULL);
    vesica_curves_add_bezier(context, curves, 1, (double[]){0, 0, 2, 0}, (double[]){1e-9, 1});
    vesica_region *quarter = of_curves(curves);
    ASSERT_REGION(quarter, PI / 4, 1);
    CU_ASSERT_EQUAL(arc_count_of(fitted(quarter, 0)), 1);

    curves = no_curves(); // It has a cusp at the top.
    vesica_curves_add_bezier(context, curves, 3, (double[]){0, 0, 1, 1, 0, 1, 1, 0}, NULL);
    vesica_curves_add_bezier(context, curves, 1, (double[]){0, 0, 1, 0}, NULL);
    vesica_region *cusp = of_curves(curves);
    ASSERT_REGION(cusp, 0.3, 1);
    end();
}

static void booleans_take_any_number_of_operands_and_complements(void)
{
    begin();
    const vesica_region *rings[] = {ellipse(0, 0, 6, 3), ellipse(0, 0, 4, 2), ellipse(0, 0, 2, 1)};
    static const double AREAS[] = {2 * PI, 18 * PI, 10 * PI, 12 * PI};
    for (int op = VESICA_INTERSECTION; op <= VESICA_SYM_DIFFERENCE; op++) {
        vesica_region *result = made(vesica_region_boolean(context, op, rings, 3, next()));
        ASSERT_REGION(result, AREAS[op], 1 + (op == VESICA_SYM_DIFFERENCE));
    }
    vesica_region *outside = made(vesica_region_complement(context, rings[1], next()));
    CU_ASSERT(isinf(vesica_region_area(outside)) && contains(outside, 1e9, 0) && !contains(outside, 3.9, 0));
    CU_ASSERT(vesica_region_to_wkb(context, outside, 0, &(unsigned char *){NULL}, &(size_t){0}) ==
              VESICA_BAD_ARGUMENT);
    vesica_region *ring = combined(VESICA_INTERSECTION, moved(outside, 180, 0, 0, ""), rings[0]);
    ASSERT_REGION(ring, 10 * PI, 1);
    CU_ASSERT_EQUAL(vesica_region_cells(made(vesica_region_complement(context, ring, next()))), 2);
    end();
}

static void cut_and_joined_again_is_one_shape(void)
{
    begin();
    vesica_region *whole = ellipse(0.25, 0, 2, 1), *knife = moved(whole, 70, 0.5, 0, "");
    vesica_region *again = combined(VESICA_UNION, combined(VESICA_DIFFERENCE, whole, knife),
                                    combined(VESICA_INTERSECTION, knife, whole));
    ASSERT_REGION(again, 2 * PI, 1);
    vesica_region *rest =
        combined(VESICA_SYM_DIFFERENCE, whole, moved(moved(again, 7, 0, 0, ""), -7, 0, 0, ""));
    ASSERT_REGION(rest, 0, 0);
    end();
}

static void moves_keep_tangent_points(void)
{
    begin();
    vesica_region *region = combined(VESICA_DIFFERENCE, ellipse(0, 0, 2, 2), ellipse(0, 0, 2, 1));
    for (int i = 0; i < 40; i++) {
        region = moved(region, i % 4 ? 13.7 : 90, i % 3 - 1, 0, "");
        ASSERT_REGION(region, 2 * PI, 2);
    }
    end();
}

static void rounding_far_from_the_origin_is_reported(void)
{
    begin();
    vesica_region *apart = of_wkt("MULTIPOLYGON(((0 0,1 1,0 2,0 0)),((2 0,2 2,1.000000001 1,2 0)))");
    CU_ASSERT_EQUAL(vesica_region_cells(moved(apart, 20, 0, 0, "")), 2);
    CU_ASSERT_EQUAL(vesica_region_cells(moved(apart, 20, 1e8, 0, "VFV ")), 2);
    vesica_region *bevelled = of_wkt("POLYGON((0 0,1 0,1 1,0.999999999 1.000000001,0 1,0 0))");
    ASSERT_TEXT(wkt_of(fitted(moved(bevelled, 0, 1e8, 0, "VEV "), 0)),
                "POLYGON ((100000000 0, 100000001 0, 100000001 1, 100000000 1, 100000000 0))");
    vesica_region *waisted = of_wkt("POLYGON((0 0,2 0,2 1,1 0.000000001,0 1,0 0))");
    CU_ASSERT_EQUAL(vesica_region_cells(moved(waisted, 45, 0, 1e8, "VFV ")), 2);
    end();
}

static int note_stretch(void *user, int64_t loop, int is_hole, int64_t curve, double from, double to,
                        const double ends[4])
{
    script_print(user, "%d %d %d: %.3f %.3f from %.3f; ", (int)loop, is_hole, (int)curve, from, to, ends[0]);
    return 0;
}

static void boundary_is_read_back_in_the_curves_own_parameters(void)
{
    begin();
    vesica_region *upper =
        combined(VESICA_INTERSECTION, ellipse(0, 0, 4, 2), of_wkt("POLYGON((-9 1,9 1,9 9,-9 9,-9 1))"));
    Script heard = {.arena = &test_task()->arena};
    CU_ASSERT(vesica_region_boundary(context, upper, note_stretch, &heard) == VESICA_OK);
    ASSERT_TEXT(script_text(&heard), "0 0 -1: 0.308 0.692 from -3.464; 0 0 0: 0.524 2.618 from 3.464; ");
    end();
}

static void fitted_arcs_are_few_and_within_the_error(void)
{
    begin();
    vesica_region *region = ellipse(0, 0, 2, 1);
    for (int digits = 2; digits <= 8; digits += 3) {
        double error = pow(10, -digits);
        Wkb wkb = fitted(region, error);
        // An arc of length L through three points strays by κ' L³ / 72√3, so the fewest are about this many.
        double fewest = 1.5 * pow(error, -1.0 / 3);
        CU_ASSERT(arc_count_of(wkb) < 2 + 1.2 * fewest);
        vesica_region *arcs = made(vesica_region_from_wkb(context, wkb.at, wkb.size, next()));
        for (int i = 0; i < 2000; i++) {
            Point on = {2 * cos(i), sin(i)}, normal = {cos(i), 2 * sin(i)};
            Point step = point_scale(normal, error / point_norm(normal));
            CU_ASSERT(contains(arcs, on.x - step.x, on.y - step.y) &&
                      !contains(arcs, on.x + step.x, on.y + step.y));
        }
    }
    end();
}

/// Shapes on a small grid, so that many touch or share a part of their boundary.
static vesica_region *random_shape(uint64_t *seed)
{
    int numbers[5];
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = random_integer(seed, 0, 2);
    int width = 1 + numbers[0], height = 1 + numbers[1];
    vesica_region *shape =
        numbers[2] ? ellipse(0, 0, width, height)
                   : of_wkt(text_of("POLYGON((0 0,%d 0,%d %d,0 %d,0 0))", width, width, height, height));
    return moved(shape, 45 * random_integer(seed, 0, 3), numbers[3], numbers[4], "");
}

static void random_booleans_agree_with_their_operands(void)
{
    for (uint64_t round = 0; round < (uint64_t)test_effort(60); round++) {
        uint64_t seed = round;
        begin();
        vesica_region *a = random_shape(&seed);
        for (int step = 0; step < 4; step++) {
            vesica_region *b = random_shape(&seed), *both = combined(VESICA_INTERSECTION, a, b);
            vesica_region *either = combined(VESICA_SYM_DIFFERENCE, a, b);
            CU_ASSERT(vesica_context_error_bound(context) < 1e-8);
            CU_ASSERT_DOUBLE_EQUAL(vesica_region_area(a) + vesica_region_area(b),
                                   vesica_region_area(either) + 2 * vesica_region_area(both), 1e-10);
            for (int i = 0; i < 20; i++) {
                double x = test_random(&seed, -3, 5), y = test_random(&seed, -3, 5);
                CU_ASSERT_EQUAL(contains(either, x, y), contains(a, x, y) != contains(b, x, y));
            }
            a = either;
        }
        vesica_region *turned = moved(a, test_random(&seed, 0, 360), 1, 0, "");
        ASSERT_REGION(turned, vesica_region_area(a), vesica_region_cells(a));
        CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(turned, 1e-4)), vesica_region_area(a), 1e-2);
        end();
    }
}

static void cascade_keeps_vertices_on_their_curves(void)
{
    Region region;
    Changes changes = {0};
    CU_ASSERT_FATAL(random_curved_region(test_task(), 2, &region) == STATUS_OK);
    for (int level = 0; level < 3; level++)
        CU_ASSERT_FATAL(xor_with_turned(test_task(), (double[]){ldexp(47, -level)}, 1, &changes, &region) ==
                        STATUS_OK);
    CU_ASSERT_EQUAL(changes.count, 0);
    for (int exponent = -28; exponent >= -48; exponent -= 4) {
        Region slivers = region;
        double shortfall = ldexp(1, exponent);
        CU_ASSERT_FATAL(xor_with_turned(test_task(), (double[]){7, shortfall - 7}, 2, &changes, &slivers) ==
                        STATUS_OK);
        CU_ASSERT(is_planar(test_task(), &slivers.arrangement.map));
        CU_ASSERT(furthest_end(&slivers.arrangement.map) < 1e-11);
        CU_ASSERT(fabs(region_area(&slivers)) < 2 * shortfall + 1e-11);
    }
}

// Curves that are a few resolutions apart -------------------------------------------------------

typedef enum { CLOSE_ELLIPSES, CLOSE_CIRCLES, CLOSE_BEZIERS, CLOSE_KINDS } CloseKind;

/// Adds a loop that is some 100 across, with its numbers moved by up to `spread`, and returns its area.
static double add_shaken_loop(vesica_curves *curves, CloseKind kind, Point centre, double spread,
                              uint64_t *seed)
{
    double points[] = {-50, 0, -50, 40, 50, 40, 50, 0, 50, -35, -50, -35, 0, 0}, shakes[COUNT_OF(points)];
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i] += (i % 2 ? centre.y : centre.x) + (shakes[i] = test_random(seed, -spread, spread));
    if (kind == CLOSE_BEZIERS) {
        memcpy(points + 12, points, 2 * sizeof *points);
        vesica_curves_add_bezier(context, curves, 3, points, NULL);
        vesica_curves_add_bezier(context, curves, 3, points + 6, NULL);
        return 0.6 * 100 * (40 + 35);
    }
    bool is_round = kind == CLOSE_CIRCLES;
    vesica_curves_add_ellipse(
        context, curves, points + 12, (double[]){50 + shakes[0], 0},
        (double[]){is_round ? 0 : shakes[2], is_round ? 50 + shakes[0] : 30 + shakes[1]}, 0, 2 * PI);
    return PI * 50 * (is_round ? 50 : 30);
}

/// The area within the true curves, and that as written with its boundary of some 300.
static void check_area(const vesica_region *region, double area)
{
    CU_ASSERT_DOUBLE_EQUAL(vesica_region_area(region), area, 1e-2);
    CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(region, 1e-4)), area, 300 * 1e-4);
}

static double resolution_about(Point centre)
{
    return greater(RESOLUTION_SHARE * 60, FAR_RESOLUTION_SHARE * centre.x);
}

static void close_loops_are_written_with_their_areas(void)
{
    for (uint64_t round = 0; round < (uint64_t)test_effort(120); round++) {
        uint64_t seed = round;
        Point centre = round % 2 ? SWISS_GRID : NEAR_ORIGIN;
        double spread = resolution_about(centre) * pow(1000, test_random(&seed, 0, 1)), area = 0;
        const vesica_region *loops[3];
        begin();
        vesica_curves *together = no_curves();
        for (int i = 0; i < 3; i++) {
            vesica_curves *alone = no_curves();
            add_shaken_loop(together, round % CLOSE_KINDS, centre, spread, &(uint64_t){seed});
            area = add_shaken_loop(alone, round % CLOSE_KINDS, centre, spread, &seed);
            loops[i] = of_curves(alone);
        }
        check_area(made(vesica_region_boolean(context, VESICA_INTERSECTION, loops, 3, next())), area);
        check_area(made(vesica_region_boolean(context, VESICA_SYM_DIFFERENCE, loops, 3, next())), area);
        check_area(of_curves(together), area);
        end();
    }
}

static void copies_after_tiny_moves_are_written_with_their_areas(void)
{
    for (uint64_t round = 0; round < (uint64_t)test_effort(60); round++) {
        uint64_t seed = round;
        Point centre = round % 2 ? SWISS_GRID : NEAR_ORIGIN;
        double spread = resolution_about(centre) * pow(1000, test_random(&seed, 0, 1));
        const vesica_region *copies[3];
        begin();
        vesica_curves *curves = no_curves();
        double area = add_shaken_loop(curves, round % CLOSE_KINDS, NEAR_ORIGIN, 0, &seed);
        const vesica_region *loop = of_curves(curves);
        for (int i = 0; i < 3; i++) {
            double degrees = test_random(&seed, -spread, spread), dx = test_random(&seed, -spread, spread);
            copies[i] = moved(loop, degrees, centre.x + dx, centre.y, "");
        }
        check_area(made(vesica_region_boolean(context, VESICA_UNION, copies, 3, next())), area);
        check_area(made(vesica_region_boolean(context, VESICA_SYM_DIFFERENCE, copies, 3, next())), area);
        end();
    }
}

static void an_error_that_cannot_be_met_is_refused(void)
{
    begin();
    vesica_region *region = ellipse(SWISS_GRID.x, SWISS_GRID.y, 2, 1);
    CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(region, 1e-7)), 2 * PI, 1e-6);
    CU_ASSERT_EQUAL(vesica_region_to_wkb(context, region, 1e-9, &(unsigned char *){NULL}, &(size_t){0}),
                    VESICA_NOT_CERTIFIED);
    end();
}

static void a_gap_in_a_loop_is_an_error_unless_a_tolerance_closes_it(void)
{
    for (int has_other_loop = 0; has_other_loop < 2; has_other_loop++) {
        begin();
        vesica_curves *curves = no_curves();
        vesica_curves_add_bezier(context, curves, 2, (double[]){0, 0, 1, 3, 2, 0}, NULL);
        vesica_curves_add_bezier(context, curves, 1, (double[]){2, 0, 1e-9, 0}, NULL);
        if (has_other_loop)
            vesica_curves_add_ellipse(context, curves, (double[]){5, 0}, (double[]){1, 0}, (double[]){0, 1},
                                      0, 2 * PI);
        CU_ASSERT_EQUAL(vesica_region_from_curves(context, curves, 0, 2 + has_other_loop, next()),
                        VESICA_BAD_INPUT);
        CU_ASSERT(strstr(vesica_context_error(context), "gap of 1e-09") != NULL);
        vesica_context_set_tolerance(context, 1e-6);
        CU_ASSERT_DOUBLE_EQUAL(vesica_region_area(of_curves(curves)), 2 + has_other_loop * PI, 1e-8);
        end();
    }
}

static void a_moved_region_outlives_its_original(void)
{
    begin();
    vesica_region *twice = moved(moved(ellipse(3, 0, 2, 1), 90, 0, 0, ""), 0, 1, 0, "");
    for (int i = 0; i < 2; i++) {
        vesica_region_free(regions[i]);
        regions[i] = NULL;
    }
    CU_ASSERT(contains(twice, 1, 4.9) && !contains(twice, 2.1, 3) && vesica_region_certified(twice));
    CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(twice, 1e-7)), 2 * PI, 1e-6);
    end();
}

#ifdef VESICA_WITH_FLINT

static void close_inequalities_are_written_with_their_area(void)
{
    for (uint64_t seed = 0; seed < (uint64_t)test_effort(60); seed++) {
        uint64_t state = seed;
        Script script = {.arena = &test_task()->arena};
        for (int i = 0; i < 3; i++) {
            script_print(&script, "%s x^2/4 + y^2 - 1 + (0", i ? " and" : "");
            for (const char *const *term = (const char *[]){"x", "y", "x y", "", NULL}; *term; term++)
                script_print(&script, " + (%d) %s", random_integer(&state, -9, 9), *term);
            script_print(&script, ") / 10^%d < 0", seed % 2 ? 13 : 10 + (int)(seed % 3));
        }
        begin();
        CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(where(script_text(&script)), 1e-6)), 2 * PI, 1e-5);
        end();
    }
}

static void no_turn_joins_tangent_disks(void)
{
    static const double ANGLES[] = {1e-9, 1e-7, 1e-5, 3e-5, 1e-3, 90, 90.00001, 180, -90};
    begin();
    vesica_region *disks = where("(x - 1)^2 + y^2 < 1 or (x + 1)^2 + y^2 < 1");
    for (size_t i = 0; i < 2 * COUNT_OF(ANGLES); i++) {
        Point shift = i % 2 ? SWISS_GRID : NEAR_ORIGIN;
        vesica_region *turned = moved(disks, ANGLES[i / 2], shift.x, shift.y, "");
        ASSERT_REGION(turned, 2 * PI, 2);
        CU_ASSERT_DOUBLE_EQUAL(area_of(fitted(turned, 1e-6)), 2 * PI, 1e-5);
    }
    end();
}

static void a_region_below_the_resolution_is_an_error(void)
{
    static const struct {
        const char *text, *method;
        double reach;
    } CASES[] = {{"x^2/4 + y^2 < 1", NULL, 1e13},
                 {"x^2/4 + y^2 < 1", "auto", 1e20},
                 {"x^2 + y^2 < 1e-50", NULL, 1},
                 {"0 < y < 1e-20", NULL, 1},
                 {"x > 0 and y > 0 and x + y < 1e-15", NULL, 1}};
    begin();
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        const double box[] = {-CASES[i].reach, -CASES[i].reach, CASES[i].reach, CASES[i].reach};
        CU_ASSERT_EQUAL(vesica_region_from_expression(context, CASES[i].text, strlen(CASES[i].text), box,
                                                      CASES[i].method, next()),
                        VESICA_NOT_CERTIFIED);
        CU_ASSERT(strstr(vesica_context_error(context), "use a smaller box") != NULL);
    }
    end();
}

#endif

const Test TESTS[] = {
#ifdef VESICA_WITH_FLINT
    TEST(close_inequalities_are_written_with_their_area),
    TEST(no_turn_joins_tangent_disks),
    TEST(a_region_below_the_resolution_is_an_error),
    TEST(known_areas_are_right_before_and_after_a_move),
    TEST(lines_and_circles_of_expressions_come_back_as_themselves),
#endif
    TEST(bezier_loops_enclose_their_areas),
    TEST(booleans_take_any_number_of_operands_and_complements),
    TEST(cut_and_joined_again_is_one_shape),
    TEST(moves_keep_tangent_points),
    TEST(rounding_far_from_the_origin_is_reported),
    TEST(boundary_is_read_back_in_the_curves_own_parameters),
    TEST(fitted_arcs_are_few_and_within_the_error),
    TEST(random_booleans_agree_with_their_operands),
    TEST(cascade_keeps_vertices_on_their_curves),
    TEST(close_loops_are_written_with_their_areas),
    TEST(copies_after_tiny_moves_are_written_with_their_areas),
    TEST(an_error_that_cannot_be_met_is_refused),
    TEST(a_gap_in_a_loop_is_an_error_unless_a_tolerance_closes_it),
    TEST(a_moved_region_outlives_its_original),
    END_OF_TESTS,
};
