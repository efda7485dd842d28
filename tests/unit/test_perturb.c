// Controlled perturbation of circles.
#include "builders/perturb/perturb.h"
#include "builders/perturb/predicates.h"
#include "number/angle.h"
#include "support/harness.h"
#include "support/method_checks.h"
#include "support/method_inputs.h"

#include <string.h>

static const MethodOptions DEFAULTS = {0};
static const Box BOX = {-10, -10, 10, 10};

static Solved check_circles(const char *text, Box box, MethodOptions options)
{
    Solved solved;
    CU_ASSERT_EQUAL_FATAL(solve_text(test_task(), "perturb", text, box, options, &solved), STATUS_OK);
    CU_ASSERT(is_planar(test_task(), &solved.arrangement.map));
#ifdef VESICA_WITH_FLINT
    CU_ASSERT(exact_confirms_circles(test_task(), &solved));
#endif
    CU_ASSERT(shifts_of(&solved.arrangement).greatest <= solved.arrangement.map.error_bound);
    return solved;
}

static void only_degenerate_circles_move(void)
{
    static const struct {
        const char *text;
        Index moved;
    } CASES[] = {
        {"", 0},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 4\n(x - 1)^2 + (y - 1)^2 = 1", 0},
        {"x^2 + y^2 = 1\n(x - 50)^2 + y^2 = 1\n(x - 52)^2 + y^2 = 1\nx^2 + y^2 = 900", 0},
        {"x^2 + y^2 = 1\n(x - 2)^2 + y^2 = 1", 1},
        {"x^2 + y^2 = 4\n(x - 1)^2 + y^2 = 1", 1},
        {"x^2 + y^2 = 2\nx^2 + y^2 = 2\n3x^2 + 3y^2 = 6\nx^2 + y^2 = 2", 3},
        {"(x - 3)^2 + (y - 4)^2 = 25\n(x + 4)^2 + (y - 3)^2 = 25\nx^2 + (y + 2)^2 = 4", 1},
        {"(x - 9)^2 + y^2 = 1", 1},
        {"(x - 7)^2 + (y - 6)^2 = 25", 1},
        {"(x - 7)^2 + (y - 4)^2 = 25\n(x - 6)^2 + (y + 3)^2 = 25", 1},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved solved = check_circles(CASES[i].text, BOX, DEFAULTS);
        CU_ASSERT_EQUAL(shifts_of(&solved.arrangement).moved, CASES[i].moved);
    }
}

static void the_papers_inputs_move_less_than_in_its_table(void)
{
    for (int i = 0; i < CIRCLE_SET_COUNT; i++) {
        Solved solved = check_circles(CIRCLE_SETS[i].write(&test_task()->arena, 1), CIRCLE_BOX, DEFAULTS);
        CU_ASSERT(shifts_of(&solved.arrangement).mean <= CIRCLE_SETS[i].mean_shift);
        CU_ASSERT(shifts_of(&solved.arrangement).greatest <= CIRCLE_SETS[i].max_shift);
    }
}

/// Small circles on a coarse grid: full of repeats, tangencies and common points, with the box as well.
static const char *crowded_circles(uint64_t seed, Point origin)
{
    Script script = {.arena = &test_task()->arena};
    for (int i = 0; i < 14; i++) {
        int x = random_integer(&seed, -3, 3), y = random_integer(&seed, -1, 1);
        script_circle(&script, point_add(origin, (Point){x, y}), random_integer(&seed, 1, 3));
    }
    return script_text(&script);
}

static void exact_arithmetic_confirms_crowded_circles_anywhere(void)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        Point origin = seed % 2 ? (Point){2.6e6, 1.2e6} : (Point){0, 0};
        Solved solved = check_circles(crowded_circles(seed, origin), box_pad(box_of(origin, origin), 4),
                                      (MethodOptions){.seed = seed});
        CU_ASSERT(shifts_of(&solved.arrangement).moved > 0);
    }
}

static void the_seed_alone_decides_where_circles_go(void)
{
    const char *text = crowded_circles(1, (Point){0, 0});
    double shifts[3];
    for (int i = 0; i < 3; i++) {
        Solved solved = check_circles(text, BOX, (MethodOptions){.seed = i / 2});
        shifts[i] = shifts_of(&solved.arrangement).mean;
    }
    CU_ASSERT(shifts[0] == shifts[1] && shifts[1] != shifts[2]);
}

static void each_vertex_keeps_the_resolution_from_all_other_circles(void)
{
    MethodOptions options = {.resolution = 1e-3, .max_shift = 0.5};
    Solved solved = check_circles(crowded_circles(2, (Point){0, 0}), BOX, options);
    const Arrangement *arrangement = &solved.arrangement;
    CU_ASSERT(shifts_of(arrangement).greatest <= options.max_shift);
    for (Index vertex = 0; vertex < arrangement->map.vertices.count; vertex++) {
        int near = 0;
        for (Index i = 0; i < arrangement->circles.count; i++) {
            MovedCircle circle = arrangement->circles.at[i];
            double distance = point_distance(circle.centre, arrangement->map.vertices.at[vertex]);
            near += fabs(distance - circle.radius) < options.resolution;
        }
        CU_ASSERT(near == 2 || lists_get(arrangement->map.spokes, vertex).count == 2);
    }
}

static void it_can_be_cancelled_at_any_stage(void)
{
    CU_ASSERT(heeds_cancelling(test_task(), "perturb", crowded_circles(3, (Point){0, 0}), BOX));
}

static void refusals_name_the_circle_and_a_way_out(void)
{
    static const struct {
        const char *text;
        MethodOptions options;
        Status status;
        const char *advice;
    } CASES[] = {
        {"x^2 + y^2 = 1\nx^2 + 2y^2 = 1", {.seed = 0}, STATUS_UNSUPPORTED, "method sweep"},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 0", {.seed = 0}, STATUS_UNSUPPORTED, "method sweep"},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 4 ; 0 1 0", {.seed = 0}, STATUS_UNSUPPORTED, "method sweep"},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 1e-30", {.seed = 0}, STATUS_UNSUPPORTED, "method exact"},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 1e200", {.seed = 0}, STATUS_LIMIT, "method exact"},
        {"x^2 + y^2 = 1\nx^2 + y^2 = 1",
         {.resolution = 0.1, .max_shift = 0.05},
         STATUS_NOT_CERTIFIED,
         "larger shift"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Solved solved;
        CU_ASSERT_EQUAL(solve_text(test_task(), "perturb", CASES[i].text, BOX, CASES[i].options, &solved),
                        CASES[i].status);
        CU_ASSERT(strstr(test_task()->message, "line 2") && strstr(test_task()->message, CASES[i].advice));
    }
}

static void circles_may_come_as_arcs_and_ellipses(void)
{
    InputCurve input_curves[] = {
        {.kind = INPUT_ARC, .curve = 0, .start = {-1, 2}, .through = {5, 2}, .end = {-1, 2}},
        {.kind = INPUT_ARC, .curve = 1, .start = {-1, 2}, .through = {2, 5}, .end = {5, 2}},
        {.kind = INPUT_ARC, .curve = 1, .start = {5, 2}, .through = {2, -1}, .end = {-1, 2}},
        {.kind = INPUT_ELLIPSE, .curve = 2, .ellipse = {{2, 2}, {0, 3}, {3, 0}, 0, 2 * PI}},
    };
    Solved solved = {.problem = {input_curves, COUNT_OF(input_curves), BOX, DEFAULTS, .tolerance = 0}};
    CU_ASSERT_EQUAL_FATAL(method_run(test_task(), "perturb", &solved.problem, &solved.arrangement),
                          STATUS_OK);
    CU_ASSERT_EQUAL(solved.arrangement.circles.count, 3);
    CU_ASSERT_EQUAL(arrangement_crossings(&solved.arrangement), 6);
    for (Index i = 0; i < solved.arrangement.circles.count; i++) {
        MovedCircle circle = solved.arrangement.circles.at[i];
        CU_ASSERT_DOUBLE_EQUAL(circle.radius, 3, 1e-15);
        CU_ASSERT_DOUBLE_EQUAL(point_distance(circle.centre, (Point){2, 2}), circle.shift, 1e-15);
    }
    solved = (Solved){
        .problem = {input_curves, 2, BOX, DEFAULTS, .tolerance = 0}}; // Half of the second circle is missing.
    CU_ASSERT_EQUAL(method_run(test_task(), "perturb", &solved.problem, &solved.arrangement),
                    STATUS_UNSUPPORTED);
}

// The bounds against exact arithmetic -----------------------------------------------------------

/// The exact sign of the distance from `a` to `b`, less the sum of three lengths.
static int compare_distance(Point a, Point b, double first, double second, double third)
{
    const double steps[3][3] = {{a.x, -b.x, 0}, {a.y, -b.y, 0}, {first, second, third}};
    mpq_t sum, step, term;
    mpq_inits(sum, step, term, NULL);
    for (int i = 0; i < 3; i++) {
        mpq_set_ui(step, 0, 1);
        for (int k = 0; k < 3; k++) {
            mpq_set_d(term, steps[i][k]);
            mpq_add(step, step, term);
        }
        mpq_mul(term, step, step);
        (i < 2 ? mpq_add : mpq_sub)(sum, sum, term);
    }
    int sign = mpq_sgn(step) < 0 ? 1 : mpq_sgn(sum);
    mpq_clears(sum, step, term, NULL);
    return sign;
}

/// Two circles of radius 1 at most, a few resolutions from an outer or inner tangency or from being equal.
static void nearly_degenerate_pair(uint64_t *seed, int kind, double offset, double resolution, Locus pair[2])
{
    double first = test_random(seed, 0.5, 1), gap = test_random(seed, -4, 4) * resolution;
    double second = kind == 2 ? first - fabs(gap) : first * pow(10, test_random(seed, -4, 0));
    double distance = kind == 0   ? first + second + gap
                      : kind == 1 ? first - second + gap
                                  : test_random(seed, 0, 2) * sqrt(resolution);
    Point centre = point_scale(angle_direction(test_random(seed, 0, 2 * PI)), offset);
    Point step = point_scale(angle_direction(test_random(seed, 0, 2 * PI)), distance);
    int larger = random_integer(seed, 0, 1);
    pair[larger] = (Locus){LOCUS_CIRCLE, centre, first};
    pair[!larger] = (Locus){LOCUS_CIRCLE, point_add(centre, step), second};
}

static void safe_predicates_are_right_and_vertices_within_their_bound(void)
{
    int outcomes[3] = {0};
    uint64_t seed = 7;
    for (int i = 0; i < 6000; i++) {
        double offset = i % 2 ? 1e4 : 0.25, error = construction_error(1, offset + 3);
        double resolution = resolution_bound(1, offset + 3);
        Locus c[2];
        Point points[2];
        nearly_degenerate_pair(&seed, i % 3, offset, resolution, c);
        Contact contact = loci_intersect(c[0], c[1], resolution, points);
        outcomes[contact]++;
        double large = greater(c[0].radius, c[1].radius), small = lesser(c[0].radius, c[1].radius);
        double margin = contact == LOCI_CROSS ? resolution / 2 : -resolution / 2;
        bool cross = compare_distance(c[0].centre, c[1].centre, large, small, -margin) < 0 &&
                     compare_distance(c[0].centre, c[1].centre, large, -small, margin) > 0;
        CU_ASSERT(contact == LOCI_UNSAFE || cross == (contact == LOCI_CROSS));
        for (int k = 0; k < 4 && contact == LOCI_CROSS; k++)
            CU_ASSERT(compare_distance(points[k / 2], c[k % 2].centre, c[k % 2].radius, error, 0) < 0 &&
                      compare_distance(points[k / 2], c[k % 2].centre, c[k % 2].radius, -error, 0) > 0);
    }
    CU_ASSERT(outcomes[LOCI_APART] > 1000 && outcomes[LOCI_CROSS] > 1000 && outcomes[LOCI_UNSAFE] > 1000);
}

/// Among copies of one circle, which is the worst crowd, half of the disc of the bound is safe.
static void half_of_the_perturbation_disc_is_safe(void)
{
    enum { NEIGHBOURS = 4, TRIES = 200 };
    Script script = {.arena = &test_task()->arena};
    for (int i = 0; i < NEIGHBOURS; i++)
        script_circle(&script, (Point){0, 0}, 1);
    Solved overlap = check_circles(script_text(&script), BOX, DEFAULTS);
    double bound = perturbation_bound(resolution_bound(1, 2), 1, NEIGHBOURS);
    int safe = 0;
    for (uint64_t seed = 0; seed < TRIES; seed++) {
        uint64_t state = seed;
        script.text.count = 0;
        for (Index i = 0; i < NEIGHBOURS; i++)
            script_circle(&script, overlap.arrangement.circles.at[i].centre, 1);
        double reach = bound * sqrt(test_random(&state, 0, 1));
        script_circle(&script, point_scale(angle_direction(test_random(&state, 0, 2 * PI)), reach), 1);
        Solved solved;
        CU_ASSERT_EQUAL(solve_text(test_task(), "perturb", script_text(&script), BOX, DEFAULTS, &solved),
                        STATUS_OK);
        safe += shifts_of(&solved.arrangement).moved == 0;
    }
    CU_ASSERT(safe >= TRIES / 2);
}

const Test TESTS[] = {
    TEST(only_degenerate_circles_move),
    TEST(the_papers_inputs_move_less_than_in_its_table),
    TEST(exact_arithmetic_confirms_crowded_circles_anywhere),
    TEST(the_seed_alone_decides_where_circles_go),
    TEST(each_vertex_keeps_the_resolution_from_all_other_circles),
    TEST(it_can_be_cancelled_at_any_stage),
    TEST(refusals_name_the_circle_and_a_way_out),
    TEST(circles_may_come_as_arcs_and_ellipses),
    TEST(safe_predicates_are_right_and_vertices_within_their_bound),
    TEST(half_of_the_perturbation_disc_is_safe),
    END_OF_TESTS,
};
