// The rounded description of arcs, and the cheap tests that stand in for exact ones.
#include "curve/intersect.h"
#include "number/angle.h"
#include "support/geometry.h"

/// An arc of the unit circle about `centre`. It turns through anything from next to nothing to all but a
/// full turn.
static Curve random_arc(uint64_t *state, Point centre, Arc *storage)
{
    double from = test_random(state, -PI, PI), small = ldexp(1, -(int)test_random(state, 0, 52));
    const double sweeps[] = {test_random(state, 0, 2 * PI), 2 * PI - small, PI, sqrt(sqrt(small))};
    double sweep = sweeps[(int)test_random(state, 0, 4)] * (test_random(state, 0, 1) < 0.5 ? 1 : -1);
    return arc_through(test_task()->scratch, point_add(centre, angle_direction(from)),
                       point_add(centre, angle_direction(from + sweep / 2)),
                       point_add(centre, angle_direction(from + sweep)), storage);
}

static void an_arc_holds_its_own_points(void)
{
    uint64_t state = 1;
    int wrong = 0;
    for (int trial = 0; trial < test_effort(20000); trial++) {
        Curve curve = random_arc(&state, (Point){0, 0}, &(Arc){0});
        const CurveOps *ops = curve_ops(curve);
        double share = trial % 2 ? 0.5 : test_random(&state, 0.01, 0.99), size = 1 + ops->length(curve);
        Point point = ops->point_at(curve, share);
        wrong += arc_distance(curve, point) > 1e-14 * size || !arc_passes_near(curve, point, 1e-14 * size) ||
                 fabs(ops->share_of(curve, point) - share) > 1e-9 ||
                 !box_contains(box_pad(ops->box(curve), 1e-14 * size), box_of(point, point));
    }
    CU_ASSERT_EQUAL(wrong, 0);
}

static void curves_that_are_clear_do_not_meet(void)
{
    uint64_t state = 2;
    int wrong = 0, clear = 0, count = test_effort(40000);
    for (int trial = 0; trial < count; trial++) {
        Curve a = random_arc(&state, (Point){0, 0}, &(Arc){0});
        Curve b = random_arc(&state, (Point){trial % 3 + test_random(&state, -1, 1) * 1e-15, 0}, &(Arc){0});
        Arc joined;
        if (trial % 5 == 0)
            b = line_between(b.start, b.end);
        if (trial % 4 == 0)
            b = arc_through(test_task()->scratch, a.end, b.start, b.end, &joined);
        if (!curves_are_clear(a, b, 1e-3))
            continue;
        clear++;
        wrong += curves_intersect(test_task()->scratch, a, b, 0).count || arc_distance(a, b.end) < 1e-3 ||
                 arc_distance(b, a.start) < 1e-3;
    }
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT(clear > count / 5);
}

static void angles_agree_with_the_c_library(void)
{
    uint64_t state = 3;
    double worst = 0;
    for (int trial = 0; trial < 10000; trial++) {
        double angle = test_random(&state, -PI, PI);
        Point direction = angle_direction(angle);
        worst = greater(worst, point_distance(direction, (Point){cos(angle), sin(angle)}));
        worst = greater(worst, fabs(angle_of(direction) - angle));
    }
    CU_ASSERT(worst < 16 * ROUNDOFF);
}

const Test TESTS[] = {
    TEST(an_arc_holds_its_own_points),
    TEST(curves_that_are_clear_do_not_meet),
    TEST(angles_agree_with_the_c_library),
    END_OF_TESTS,
};
