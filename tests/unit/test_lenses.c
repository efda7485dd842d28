// The overlap tolerance of INTERLIS, in checks and in repairs.
#include "formats/wkb/wkb.h"
#include "number/angle.h"
#include "support/layers.h"

#define TOLERANCE 0.05

static vesica_context *context_within(double tolerance)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT_EQUAL(vesica_context_set_overlap_tolerance(context, tolerance), VESICA_OK);
    return context;
}

static const char *verdict_within(double tolerance, Wkb wkb)
{
    vesica_context *context = context_within(tolerance);
    const char *reason = NULL;
    int valid;
    CU_ASSERT_EQUAL(vesica_is_valid(context, wkb.at, wkb.size, &valid, &reason, NULL), VESICA_OK);
    vesica_context_free(context);
    return reason ? reason : "valid";
}

static Geometry geometry_of(Wkb wkb)
{
    Geometry geometry = {.feature_count = 1};
    CU_ASSERT(!wkb_read(test_task(), wkb.at, wkb.size, &geometry, NULL));
    return geometry;
}

/// S for each shell, and H for each hole.
static const char *rings_of(Wkb wkb)
{
    Geometry geometry = geometry_of(wkb);
    const char *text = "";
    for (Index i = 0; i < geometry.paths.count; i++)
        text = text_of("%s%c", text, "PLSH"[geometry.paths.at[i].role]);
    return text;
}

/// The furthest that some points along the segments of one geometry are from those of another.
static double farthest_from(Wkb from, Wkb to)
{
    enum { SAMPLES = 32 };
    Scratch *scratch = test_task()->scratch;
    Geometry a = geometry_of(from), b = geometry_of(to);
    double farthest = 0;
    for (Index i = 0; i < SAMPLES * a.points.count; i++) {
        Index segment = i / SAMPLES;
        if (a.is_through.at[segment] || segment == path_last(*segment_path(&a, segment)))
            continue;
        Curve curve = segment_curve(scratch, &a, segment, &(Arc){0});
        Point point = curve_ops(curve)->point_at(curve, (double)(i % SAMPLES) / SAMPLES);
        double nearest = INFINITY;
        for (Index k = 0; k < b.points.count; k++)
            if (!b.is_through.at[k] && k != path_last(*segment_path(&b, k)))
                nearest = lesser(nearest, arc_distance(segment_curve(scratch, &b, k, &(Arc){0}), point));
        farthest = greater(farthest, nearest);
    }
    return farthest;
}

/// Returns the error bound.
static double check_repair(double tolerance, Wkb wkb)
{
    vesica_context *context = context_within(tolerance);
    Wkb repaired = valid_form_of(context, wkb);
    double bound = vesica_context_error_bound(context);
    ASSERT_TEXT(verdict_on(repaired), "valid");
    ASSERT_TEXT(rings_of(repaired), rings_of(wkb));
    CU_ASSERT(farthest_from(wkb, repaired) <= bound && farthest_from(repaired, wkb) <= bound);
    vesica_context_free(context);
    return bound;
}

/// Where a figure is drawn.
typedef struct {
    Point origin, axis;
    double mirror;
} Site;

static Site site_of(uint64_t *state)
{
    return (Site){{test_random(state, 2.5e6, 2.8e6), test_random(state, 1.1e6, 1.3e6)},
                  angle_direction(test_random(state, -PI, PI)),
                  test_random(state, -1, 1) < 0 ? -1 : 1};
}

static const char *at(Site site, double x, double y)
{
    Point step = point_add(point_scale(site.axis, x), point_scale(point_left(site.axis), site.mirror * y));
    return text_of("%.17g %.17g", site.origin.x + step.x, site.origin.y + step.y);
}

/// The circle around (0, `centre`), which passes near the origin, or the x axis if the radius is 0.
typedef struct {
    double centre, radius;
} Circle;

static const char *on(Site site, Circle circle, double x)
{
    double rise = circle.radius ? sqrt(circle.radius * circle.radius - x * x) : 0;
    return at(site, x, circle.centre - copysign(rise, circle.centre));
}

/// A horn between a lower edge, and an upper arc of radius 10 that dips under it by `overlap`. Above and
/// below it are its neighbours.
typedef struct {
    const char *horn, *upper, *lower;
} Horn;

/// `radius` is that of the lower edge: 0 if it is straight, and negative if it bends away.
static Horn horn_of(Site site, double radius, double overlap)
{
    enum { RADIUS = 10, END = 6, FAR = 20 };
    Circle upper = {RADIUS - overlap, RADIUS}, lower = {radius, fabs(radius)};
    double y = radius ? overlap * (2 * RADIUS - overlap) / (2 * (radius - upper.centre)) : 0;
    double tip = -sqrt((overlap + y) * (2 * RADIUS - overlap - y));
    const char *start = on(site, upper, tip), *top = on(site, upper, END), *bottom = on(site, lower, END);
    const char *over = on(site, upper, 2), *under = on(site, lower, 2);
    const char *out = text_of("CIRCULARSTRING(%s,%s,%s)", start, over, top);
    const char *in = text_of("CIRCULARSTRING(%s,%s,%s)", top, over, start);
    const char *back = radius ? text_of("CIRCULARSTRING(%s,%s,%s)", bottom, under, start)
                              : text_of("(%s,%s)", bottom, start);
    const char *forth = radius ? text_of("CIRCULARSTRING(%s,%s,%s)", start, under, bottom)
                               : text_of("(%s,%s)", start, bottom);
    return (Horn){text_of("COMPOUNDCURVE(%s,(%s,%s),%s)", out, top, bottom, back),
                  text_of("COMPOUNDCURVE(%s,(%s,%s,%s))", in, start, at(site, 0, FAR), top),
                  text_of("COMPOUNDCURVE(%s,(%s,%s,%s))", forth, bottom, at(site, 0, -FAR), start)};
}

static const double LOWER_RADII[] = {0, 25, -7, -400, 1e7};

static void the_threshold_is_that_of_interlis_for_lines_and_for_both_kinds_of_arcs(void)
{
    uint64_t state = 1;
    for (int i = 0; i < test_effort(50); i++) {
        Site site = site_of(&state);
        double radius = LOWER_RADII[i % COUNT_OF(LOWER_RADII)];
        Wkb within = wkb_of(text_of("CURVEPOLYGON(%s)", horn_of(site, radius, 0.04999).horn));
        Wkb beyond = wkb_of(text_of("CURVEPOLYGON(%s)", horn_of(site, radius, 0.05001).horn));
        ASSERT_TEXT(verdict_within(0, within), "self-intersection");
        ASSERT_TEXT(verdict_within(TOLERANCE, within), "valid");
        ASSERT_TEXT(verdict_within(TOLERANCE, beyond), "self-intersection");
        CU_ASSERT_DOUBLE_EQUAL(check_repair(TOLERANCE, within), 0.04999, 0.0004);
        vesica_context *context = context_within(TOLERANCE);
        ASSERT_TEXT(rings_of(valid_form_of(context, beyond)), "SS");
        vesica_context_free(context);
    }
}

static void lenses_of_any_size_go_without_a_new_part_or_hole(void)
{
    uint64_t state = 2;
    for (int i = 0; i < test_effort(60); i++) {
        Site site = site_of(&state);
        double overlap = TOLERANCE * pow(10, test_random(&state, -13, 0));
        Horn horn = horn_of(site, LOWER_RADII[i % 4], overlap);
        const char *frame = text_of("(%s,%s,%s,%s)", at(site, -90, -60), at(site, 90, -60), at(site, 0, 90),
                                    at(site, -90, -60));
        const char *figures[] = {
            text_of("CURVEPOLYGON(%s)", horn.horn),
            text_of("CURVEPOLYGON(%s,%s)", frame, horn.horn),
            text_of("CURVEPOLYGON(%s,%s,%s)", frame, horn.upper, horn.lower),
            text_of("MULTISURFACE(CURVEPOLYGON(%s),CURVEPOLYGON(%s))", horn.upper, horn.lower),
        };
        for (size_t k = 0; k < COUNT_OF(figures); k++) {
            ASSERT_TEXT(verdict_within(TOLERANCE, wkb_of(figures[k])), "valid");
            CU_ASSERT(check_repair(TOLERANCE, wkb_of(figures[k])) < 1.01 * overlap + 1e-4);
        }
    }
}

/// The arc dips under the x axis from 0 to 6, by 1.
#define DIP "CIRCULARSTRING(0 0,3 -1,8 4)"
#define HORN "COMPOUNDCURVE(" DIP ",(8 4,20 0,0 0))"

static void only_lenses_pass(void)
{
    static const struct {
        const char *wkt, *verdict;
    } CASES[] = {
        {"CURVEPOLYGON(" HORN ")", "valid"},
        {"CURVEPOLYGON(" HORN ",(10 1,11 1,11 2,10 1))", "valid"},
        {"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,3 -1,7 1),CIRCULARSTRING(7 1,11 -1,14 0),(14 0,0 "
         "0)))",
         "valid"},
        {"CURVEPOLYGON((0 0,20 0,20 20,-9 20,0 0),COMPOUNDCURVE(" DIP ",(8 4,0 0)))", "valid"},
        {"CURVEPOLYGON((0 0,20 0,20 20,-9 20,-9 0,0 0),CIRCULARSTRING(0 0,6 8,0 0))", "valid"},
        {"CURVEPOLYGON(" HORN ",(30 1,31 1,31 2,30 1))", "hole lies outside shell"},
        {"CURVEPOLYGON(" HORN ",(10 1,11 1,11 9,10 1))", "self-intersection"},
        {"CURVEPOLYGON(" HORN ",(2 -2,3 -0.5,4 -2,2 -2))", "self-intersection"},
        {"CURVEPOLYGON(COMPOUNDCURVE(" DIP ",(8 4,20 0,1 0,0 0)))", "self-intersection"},
        {"CURVEPOLYGON(COMPOUNDCURVE(" DIP ",(8 4,20 0,20 4,18 0,0 0)))", "self-intersection"},
        {"CURVEPOLYGON((0 0,20 0,20 20,-9 20,0 0),COMPOUNDCURVE(" DIP ",(8 4,20 20,0 0)))",
         "interior is disconnected"},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0),(0 0,5 1,4 4,0 0))", "self-intersection"},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0),(0 0,2 1,4 0,2 -1,0 0))", "self-intersection"},
        {"POLYGON((0 0,9 0.01,9 0,0 0.01,0 0))", "self-intersection"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        ASSERT_TEXT(verdict_within(1, wkb_of(CASES[i].wkt)), CASES[i].verdict);
        if (CASES[i].verdict[0] == 'v')
            check_repair(1, wkb_of(CASES[i].wkt));
    }
    ASSERT_TEXT(verdict_within(0.999999, wkb_of(CASES[0].wkt)), "self-intersection");
}

static void a_repair_keeps_heights_and_mends_the_other_faults_too(void)
{
    vesica_context *context = context_within(1);
    Geometry high = geometry_of(valid_form_of(
        context,
        wkb_of(
            "CURVEPOLYGON Z(COMPOUNDCURVE Z(CIRCULARSTRING Z(0 0 7,3 -1 7,8 4 7),(8 4 7,20 0 9,0 0 7)))")));
    CU_ASSERT_EQUAL_FATAL(high.ordinates.count, 6);
    for (Index i = 0; i < high.points.count; i++)
        CU_ASSERT_EQUAL(high.ordinates.at[i].z, i == 4 ? 9 : 7);
    Wkb notched = valid_form_of(context, wkb_of("CURVEPOLYGON(" HORN ",(10 1,11 1,11 9,10 1))"));
    ASSERT_TEXT(verdict_on(notched), "valid");
    ASSERT_TEXT(rings_of(notched), "S");
    vesica_context_free(context);
}

static Index count_faults(vesica_context *context, const vesica_layer *layer)
{
    Harvest faults = {0};
    CU_ASSERT(!vesica_layer_check(context, layer, gather_fault, &faults) &&
              !vesica_layer_check_coverage(context, layer, gather_fault, &faults));
    return faults.count;
}

static void neighbours_pass_the_check_and_match_after_the_repair(void)
{
    enum { HORNS = 40 };
    uint64_t state = 3;
    const char *text = "";
    for (int i = 0; i < HORNS; i++) {
        Horn horn = horn_of(site_of(&state), LOWER_RADII[i % 4], test_random(&state, 0.03, TOLERANCE));
        text = text_of("CURVEPOLYGON(%s);%sCURVEPOLYGON(%s);CURVEPOLYGON(%s);", horn.upper, text, horn.horn,
                       horn.lower);
    }
    vesica_context *context = context_within(TOLERANCE), *strict = context_within(0.02),
                   *exact = context_within(0);
    vesica_layer *layer = layer_of(context, text), *repaired = layer_of(context, "");
    Harvest whole = {0}, parts = {0};
    CU_ASSERT_EQUAL(count_faults(context, layer), 0);
    CU_ASSERT_EQUAL(count_faults(strict, layer), 2 * HORNS);
    CU_ASSERT(!vesica_layer_make_valid(context, layer, gather_piece, &whole));
    CU_ASSERT(vesica_context_error_bound(context) > 0.03 && vesica_context_error_bound(context) < 0.0505);
    CU_ASSERT_EQUAL(whole.count, 3 * HORNS);
    for (Index i = 0; i < whole.count; i++) {
        ASSERT_TEXT(rings_of(whole.at[i].wkb), "S");
        CU_ASSERT(!vesica_layer_add(context, repaired, whole.at[i].wkb.at, whole.at[i].wkb.size));
    }
    CU_ASSERT_EQUAL(count_faults(exact, repaired), 0);
    CU_ASSERT(!vesica_context_set_memory(context, 1));
    for (int part = 1; part <= 3; part++)
        CU_ASSERT(!vesica_context_set_part(context, part, 3) &&
                  !vesica_layer_make_valid(context, layer, gather_piece, &parts));
    CU_ASSERT(harvests_equal(parts, whole, false));
    vesica_layer_free(layer);
    vesica_layer_free(repaired);
    vesica_context_free(context);
    vesica_context_free(strict);
    vesica_context_free(exact);
}

/// Three edges leave one vertex nearly along each other, so that the detour of one can cross the next.
static void a_fan_of_lenses_is_untangled(void)
{
    uint64_t state = 4;
    vesica_context *context = context_within(TOLERANCE), *exact = context_within(0);
    for (int i = 0; i < test_effort(100); i++) {
        Site site = site_of(&state);
        const char *tip = at(site, 0, 0), *middles[3], *ends[3], *text = "";
        for (int k = 0; k < 3; k++) {
            double bend = (k - i % 3) * 0.02 + test_random(&state, -0.004, 0.004) * (k != i % 3);
            double slope = test_random(&state, -0.01, 0.01) * (k != i % 3);
            middles[k] = at(site, 5, 5 * slope + 25 * bend);
            ends[k] = at(site, 10, 10 * slope + 100 * bend);
        }
        for (int k = 0; k < 2; k++)
            text = text_of(
                "%sCURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(%s,%s,%s),(%s,%s),CIRCULARSTRING(%s,%s,%s)));",
                text, tip, middles[k], ends[k], ends[k], ends[k + 1], ends[k + 1], middles[k + 1], tip);
        vesica_layer *layer = layer_of(context, text), *repaired = layer_of(context, "");
        Harvest pieces = {0};
        CU_ASSERT_EQUAL(count_faults(context, layer), 0);
        CU_ASSERT(!vesica_layer_make_valid(context, layer, gather_piece, &pieces));
        for (Index k = 0; k < pieces.count; k++) {
            ASSERT_TEXT(rings_of(pieces.at[k].wkb), "S");
            CU_ASSERT(!vesica_layer_add(context, repaired, pieces.at[k].wkb.at, pieces.at[k].wkb.size));
        }
        CU_ASSERT_EQUAL(count_faults(exact, repaired), 0);
        vesica_layer_free(layer);
        vesica_layer_free(repaired);
    }
    vesica_context_free(context);
    vesica_context_free(exact);
}

static void a_thin_overlap_or_gap_that_is_no_lens_is_reported(void)
{
    static const char *const LAYERS[] = {
        "POLYGON((0 0,9 0,9 9,0 0));POLYGON((0 0,9 -9,9 0.01,0 0))",
        "POLYGON((0 0,9 0,9 9,0 0));CURVEPOLYGON(COMPOUNDCURVE((0 0,9 -9,9 0),CIRCULARSTRING(9 0,4 -0.01,0 "
        "0)))",
    };
    vesica_context *context = context_within(TOLERANCE);
    for (size_t i = 0; i < COUNT_OF(LAYERS); i++) {
        vesica_layer *layer = layer_of(context, LAYERS[i]);
        CU_ASSERT_EQUAL(count_faults(context, layer), 1);
        vesica_layer_free(layer);
    }
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(the_threshold_is_that_of_interlis_for_lines_and_for_both_kinds_of_arcs),
    TEST(lenses_of_any_size_go_without_a_new_part_or_hole),
    TEST(only_lenses_pass),
    TEST(a_repair_keeps_heights_and_mends_the_other_faults_too),
    TEST(neighbours_pass_the_check_and_match_after_the_repair),
    TEST(a_fan_of_lenses_is_untangled),
    TEST(a_thin_overlap_or_gap_that_is_no_lens_is_reported),
    END_OF_TESTS,
};
