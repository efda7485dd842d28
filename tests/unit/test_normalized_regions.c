// Milenkovic's four operations on normalized regions (section 5 of his paper): make, move, combine and
// examine. Each result is valid, and its area is off by less than ε times its perimeter.
#include "support/harness.h"
#include "support/method_inputs.h"

#include "number/angle.h"
#include "vesica.h"

#include <string.h>

typedef struct {
    unsigned char *wkb;
    size_t size;
    double area, perimeter;
} Region;

/// Coordinates stay below 8, so this is the default ε. The other is a user's tolerance.
static const double EPSILONS[] = {64 * ROUNDOFF * 8, 1e-4};

/// Checks and measures a result, and moves it to the test's arena.
static Region adopt(vesica_context *context, vesica_status status, Region *made)
{
    CU_ASSERT_EQUAL_FATAL(status, VESICA_OK);
    Region region = {.wkb = arena_alloc(&test_task()->arena, made->size, 1), .size = made->size};
    memcpy(region.wkb, made->wkb, made->size);
    vesica_free(made->wkb);
    int valid = 0;
    CU_ASSERT(vesica_is_valid(context, region.wkb, region.size, &valid, NULL, NULL) == VESICA_OK && valid);
    CU_ASSERT_EQUAL(vesica_area(context, region.wkb, region.size, &region.area), VESICA_OK);
    CU_ASSERT_EQUAL(vesica_length(context, region.wkb, region.size, &region.perimeter), VESICA_OK);
    return region;
}

static Region make(vesica_context *context, const char *wkt)
{
    Region raw, made;
    CU_ASSERT_EQUAL_FATAL(vesica_from_wkt(context, wkt, strlen(wkt), &raw.wkb, &raw.size), VESICA_OK);
    vesica_status status = vesica_make_valid(context, raw.wkb, raw.size, &made.wkb, &made.size);
    vesica_free(raw.wkb);
    return adopt(context, status, &made);
}

static Region move(vesica_context *context, Region a, double degrees, double dx, double dy)
{
    Region made;
    return adopt(context, vesica_transform(context, a.wkb, a.size, degrees, dx, dy, &made.wkb, &made.size),
                 &made);
}

static Region combine(vesica_context *context, vesica_boolean_op op, Region a, Region b)
{
    Region made;
    return adopt(context, vesica_boolean(context, op, a.wkb, a.size, b.wkb, b.size, &made.wkb, &made.size),
                 &made);
}

static int examine(vesica_context *context, Region a, Point point)
{
    Script wkt = {.arena = &test_task()->arena};
    script_print(&wkt, "POINT (%.17g %.17g)", point.x, point.y);
    Region probe = make(context, script_text(&wkt));
    int inside = -1;
    CU_ASSERT_EQUAL(vesica_predicate(context, VESICA_CONTAINS, a.wkb, a.size, probe.wkb, probe.size, &inside),
                    VESICA_OK);
    return inside;
}

/// A ring of 12 arcs that waves around the unit circle.
static Region make_blob(vesica_context *context, uint64_t *seed)
{
    Script wkt = {.arena = &test_task()->arena};
    script_print(&wkt, "CURVEPOLYGON (CIRCULARSTRING (1 0");
    for (int i = 1; i < 24; i++) {
        Point point = point_scale(angle_direction(PI * i / 12), test_random(seed, 0.9, 1.1));
        script_print(&wkt, ", %.17g %.17g", point.x, point.y);
    }
    script_print(&wkt, ", 1 0))");
    return make(context, script_text(&wkt));
}

static vesica_context *context_with(size_t epsilon)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL_FATAL(vesica_context_set_tolerance(context, epsilon ? EPSILONS[epsilon] : 0), VESICA_OK);
    return context;
}

/// A square whose upper side is frayed by teeth that are smaller than ε.
static void making_changes_the_area_by_less_than_epsilon_times_the_perimeter(void)
{
    for (size_t e = 0; e < COUNT_OF(EPSILONS); e++) {
        vesica_context *context = context_with(e);
        Script wkt = {.arena = &test_task()->arena};
        double tooth = EPSILONS[e] / 4, area = 49;
        script_print(&wkt, "POLYGON ((0 0, 7 0, 7 7");
        for (int x = 6; x > 0; x--) {
            script_print(&wkt, ", %d 7, %.17g %.17g, %.17g 7", x, x + tooth, 7 + tooth, x + 2 * tooth);
            area += tooth * tooth;
        }
        script_print(&wkt, ", 0 7, 0 0))");
        Region square = make(context, script_text(&wkt));
        CU_ASSERT_DOUBLE_EQUAL(square.area, area, EPSILONS[e] * square.perimeter);
        vesica_context_free(context);
    }
}

static void moving_and_combining_do_so_too(void)
{
    for (uint64_t round = 0; round < 40; round++) {
        uint64_t seed = round;
        double epsilon = EPSILONS[round % 2];
        vesica_context *context = context_with(round % 2);
        // From a plain move down to one of about ε, which leaves each edge next to its copy.
        double size = pow(epsilon, test_random(&seed, 0, 1.1));
        Region a = make_blob(context, &seed);
        Region b = move(context, a, 90 * size, size, -size / 3);
        CU_ASSERT_DOUBLE_EQUAL(b.area, a.area, epsilon * a.perimeter);

        double bound = epsilon * (a.perimeter + b.perimeter);
        Region both = combine(context, VESICA_INTERSECTION, a, b),
               either = combine(context, VESICA_UNION, a, b);
        CU_ASSERT_DOUBLE_EQUAL(both.area + either.area, a.area + b.area, bound);
        CU_ASSERT_DOUBLE_EQUAL(combine(context, VESICA_DIFFERENCE, a, b).area, a.area - both.area, bound);
        CU_ASSERT_DOUBLE_EQUAL(combine(context, VESICA_SYM_DIFFERENCE, a, b).area, either.area - both.area,
                               bound);
        vesica_context_free(context);
    }
}

static void examining_follows_the_other_operations(void)
{
    vesica_context *context = context_with(0);
    Region disc = make(context, "CURVEPOLYGON (CIRCULARSTRING (1 0, 3 0, 1 0))");
    Region frame = make(context, "POLYGON ((-5 -5, 5 -5, 5 5, -5 5, -5 -5))");
    Region complement = combine(context, VESICA_DIFFERENCE, frame, move(context, disc, 30, 0, 1));
    Point centre = {sqrt(3), 2};
    for (int i = 0; i < 16; i++) {
        double radius = i % 2 ? 1 + EPSILONS[0] : 1 - EPSILONS[0];
        Point point = point_add(centre, point_scale(angle_direction(i), radius));
        CU_ASSERT_EQUAL(examine(context, complement, point), i % 2);
    }
    vesica_context_free(context);
}

static void quarter_turns_are_exact(void)
{
    vesica_context *context = context_with(0);
    Region a = make(context, "CIRCULARSTRING (0.1 0.2, 0.3 0.7, 0.11 0.2)");
    Region turned = make(context, "CIRCULARSTRING (-0.2 0.1, -0.7 0.3, -0.2 0.11)");
    Region moved = move(context, a, -270, 0, 0);
    CU_ASSERT(moved.size == turned.size && memcmp(moved.wkb, turned.wkb, moved.size) == 0);
    vesica_context_free(context);
}

static void a_nearly_closed_arc_keeps_its_circle(void)
{
    vesica_context *context = context_with(0);
    Region a = make(context, "CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (1 1e-12, -1 0, 1 -1e-12), "
                             "(1 -1e-12, 1 1e-12)))");
    Region moved = move(context, a, 33, 1, 2);
    CU_ASSERT_DOUBLE_EQUAL(moved.area, PI, EPSILONS[0] * moved.perimeter);
    CU_ASSERT_EQUAL(examine(context, moved, (Point){2 - 1e-9, 2}), 1);
    CU_ASSERT_EQUAL(examine(context, moved, (Point){2 + 1e-9, 2}), 0);
    vesica_context_free(context);
}

static void a_slit_that_rounding_closes_leaves_a_valid_region(void)
{
    vesica_context *context = context_with(0);
    Region slit = make(context, "POLYGON ((0 0, 1 0, 1 1, 0.5000000000001 1, 0.5 0.1, 0.5 1, 0 1, 0 0))");
    CU_ASSERT_DOUBLE_EQUAL(move(context, slit, 10, 2.6e6, 1.2e6).perimeter, 4, 1e-8);
    vesica_context_free(context);
}

static void a_motion_that_is_no_number_is_refused(void)
{
    vesica_context *context = context_with(0);
    Region a = make(context, "POINT (1 2)"), made;
    CU_ASSERT_EQUAL(vesica_transform(context, a.wkb, a.size, INFINITY, 0, 0, &made.wkb, &made.size),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_EQUAL(vesica_transform(context, a.wkb, a.size, 0, 0, NAN, &made.wkb, &made.size),
                    VESICA_BAD_ARGUMENT);
    CU_ASSERT_PTR_NULL(made.wkb);
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(making_changes_the_area_by_less_than_epsilon_times_the_perimeter),
    TEST(moving_and_combining_do_so_too),
    TEST(examining_follows_the_other_operations),
    TEST(quarter_turns_are_exact),
    TEST(a_nearly_closed_arc_keeps_its_circle),
    TEST(a_slit_that_rounding_closes_leaves_a_valid_region),
    TEST(a_motion_that_is_no_number_is_refused),
    END_OF_TESTS,
};
