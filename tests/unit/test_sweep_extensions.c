// The sweep's three extensions and its pinching, on root lists that are wrong on purpose.
#include "algebraic/trace.h"
#include "builders/sweep/embed.h"
#include "curve/line.h"
#include "support/geometry.h"
#include "support/method_inputs.h"
#include "support/sweep_checks.h"

enum { MAX_LINES = 12, MAX_ROOTS = 3 };

/// What the oracle says of two segments instead of the truth, unless its order is 0.
typedef struct {
    int order, count;
    double roots[MAX_ROOTS];
} Lie;

static Lie lies[MAX_LINES][MAX_LINES];

static Status list_lies(Arena *arena, const Network *network, const MonotoneSegment *a,
                        const MonotoneSegment *b, int *order, Roots *roots)
{
    Lie lie = lies[a - network->segments.at][b - network->segments.at];
    if (!lie.order)
        return segments_roots(arena, network, a, b, order, roots);
    *order = lie.order;
    for (int i = 0; i < lie.count; i++) {
        Root root = {stretch_at(a->stretch, lie.roots[i]).point, .order = i % 2 ? lie.order : -lie.order};
        root.place.x = lie.roots[i];
        TRY(PUSH(arena, *roots, root));
    }
    return STATUS_OK;
}

typedef struct {
    Network network;
    Sweep sweep;
    Arrangement arrangement;
} Trial;

static Status run(const Point (*lines)[2], Index count, Trial *trial)
{
    *trial = (Trial){.network = {.resolution = RESOLUTION_SHARE}};
    for (Index i = 0; i < count; i++) {
        Stretch stretch;
        Index start, end;
        TRY(trace_edge(test_task(), line_between(lines[i][0], lines[i][1]), &stretch));
        TRY(network_node(&trial->network, lines[i][0], &start));
        TRY(network_node(&trial->network, lines[i][1], &end));
        TRY(network_add(&trial->network, stretch, start, end, i, NONE));
    }
    TRY(sweep_run(test_task(), &trial->network, (Oracle){node_is_above, list_lies}, &trial->sweep));
    return sweep_embed(test_task(), &trial->network, &trial->sweep, &trial->arrangement);
}

/// Checks that the map is planar, and takes back the lies.
static void finish(Trial *trial)
{
    CU_ASSERT(is_planar(test_task(), &trial->arrangement.map));
    arena_free(&trial->network.arena);
    arena_free(&trial->sweep.arena);
    for (int i = 0; i < MAX_LINES; i++)
        for (int j = 0; j < MAX_LINES; j++)
            lies[i][j] = (Lie){0};
}

static const char *counts_of(const Sweep *sweep)
{
    return text_of("%d ignored, %d swaps, %d rollbacks", (int)sweep->ignored_roots,
                   (int)sweep->immediate_swaps, (int)sweep->rollbacks);
}

/// Writes each step as its incoming segments, a bar and its outgoing ones, with letters from a.
static const char *steps_of(const Sweep *sweep)
{
    Script script = {.arena = &test_task()->arena};
    for (const SweepStep *step = sweep->steps.at; step < sweep->steps.at + sweep->steps.count; step++) {
        script_print(&script, "%s", step == sweep->steps.at ? "" : " ");
        for (Index i = 0; i <= step->incoming + step->outgoing; i++)
            script_print(&script, "%c",
                         i == step->incoming
                             ? '|'
                             : 'a' + (int)sweep->runs.at[step->first + i - (i > step->incoming)]);
    }
    return script_text(&script);
}

/// Figure 2 of the paper: c climbs through a at x = 4, and then through b at x = 6.
static const Point CLIMB[][2] = {{{2, 4}, {10, 4}}, {{0, 6}, {11, 6}}, {{1, 1}, {9, 9}}};

static void true_root_lists_need_no_extension(void)
{
    Trial trial;
    CU_ASSERT_FATAL(run(CLIMB, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(counts_of(&trial.sweep), "0 ignored, 0 swaps, 0 rollbacks");
    ASSERT_TEXT(steps_of(&trial.sweep), "|b |c |a ca|ac cb|bc c| a| b|");
    finish(&trial);
}

static void root_of_segments_that_are_not_adjacent_is_ignored_and_made_up_for(void)
{
    Trial trial;
    lies[1][2] = (Lie){1, 1, {3}};
    CU_ASSERT_FATAL(run(CLIMB, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(counts_of(&trial.sweep), "1 ignored, 1 swaps, 0 rollbacks");
    ASSERT_TEXT(steps_of(&trial.sweep), "|b |c |a ca|ac cb|bc c| a| b|");
    CU_ASSERT_EQUAL(trial.sweep.steps.at[4].place.x, 4);
    finish(&trial);
}

static void two_ignored_roots_cancel(void)
{
    Trial trial;
    lies[1][2] = (Lie){1, 3, {2.5, 3, 6}};
    CU_ASSERT_FATAL(run(CLIMB, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(counts_of(&trial.sweep), "1 ignored, 0 swaps, 0 rollbacks");
    CU_ASSERT_EQUAL(trial.sweep.steps.at[4].place.x, 6);
    finish(&trial);
}

/// c lies between a and b until it ends.
static const Point STACK[][2] = {{{0, 0}, {10, 0}}, {{2, 2}, {9, 2}}, {{1, 1}, {5, 1}}};

static void root_list_made_too_late_gives_an_immediate_swap(void)
{
    Trial trial;
    lies[0][1] = (Lie){-1, 1, {3}};
    CU_ASSERT_FATAL(run(STACK, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(counts_of(&trial.sweep), "0 ignored, 1 swaps, 0 rollbacks");
    ASSERT_TEXT(steps_of(&trial.sweep), "|a |c |b c| ab|ba b| a|");
    finish(&trial);
}

static void wrong_order_without_a_root_rolls_back_and_adds_no_crossing(void)
{
    Trial trial;
    lies[0][1] = (Lie){1, 0, {0}};
    CU_ASSERT_FATAL(run(STACK, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(counts_of(&trial.sweep), "0 ignored, 0 swaps, 1 rollbacks");
    ASSERT_TEXT(steps_of(&trial.sweep), "|a |c |b c| b| a|");
    CU_ASSERT_EQUAL(trial.sweep.steps.at[2].above, 0); // b now starts below a.
    finish(&trial);
}

static void segment_between_two_that_end_together_is_pinched(void)
{
    static const Point WEDGE[][2] = {{{0, 0}, {6, 1}}, {{1, 3}, {6, 1}}, {{2, 1.5}, {9, 1.5}}};
    Trial trial;
    lies[1][2] = (Lie){1, 0, {0}};
    CU_ASSERT_FATAL(run(WEDGE, 3, &trial) == STATUS_OK);
    ASSERT_TEXT(steps_of(&trial.sweep), "|a |b |c acb|c c|");
    CU_ASSERT_EQUAL(trial.arrangement.map.error_bound, 0.5);
    finish(&trial);
}

static Lie random_lie(uint64_t *seed, double left, double right)
{
    Lie lie = {random_integer(seed, 0, 1) ? 1 : -1, random_integer(seed, 0, MAX_ROOTS), {0}};
    for (int i = 0; i < lie.count; i++)
        left = lie.roots[i] = test_random(seed, left, right);
    return lie;
}

static void any_root_lists_give_a_planar_map(void)
{
    Sweep total = {0};
    for (uint64_t round = 0; round < (uint64_t)test_effort(300); round++) {
        uint64_t seed = round;
        Point lines[MAX_LINES][2];
        for (int i = 0; i < MAX_LINES; i++) {
            for (int end = 0; end < 2; end++) { // On a small grid, many share an end or an x.
                lines[i][end].x = 5 * end + random_integer(&seed, 0, 4);
                lines[i][end].y = random_integer(&seed, 0, 3);
            }
            for (int j = 0; j < i; j++)
                lies[j][i] = random_lie(&seed, greater(lines[i][0].x, lines[j][0].x),
                                        lesser(lines[i][1].x, lines[j][1].x));
        }
        Trial trial;
        CU_ASSERT_FATAL(run((const Point(*)[2])lines, MAX_LINES, &trial) == STATUS_OK);
        total.ignored_roots += trial.sweep.ignored_roots;
        total.immediate_swaps += trial.sweep.immediate_swaps;
        total.rollbacks += trial.sweep.rollbacks;
        finish(&trial);
    }
    CU_ASSERT(total.ignored_roots > 100 && total.immediate_swaps > 100 && total.rollbacks > 100);
}

const Test TESTS[] = {
    TEST(true_root_lists_need_no_extension),
    TEST(root_of_segments_that_are_not_adjacent_is_ignored_and_made_up_for),
    TEST(two_ignored_roots_cancel),
    TEST(root_list_made_too_late_gives_an_immediate_swap),
    TEST(wrong_order_without_a_root_rolls_back_and_adds_no_crossing),
    TEST(segment_between_two_that_end_together_is_pinched),
    TEST(any_root_lists_give_a_planar_map),
    END_OF_TESTS,
};
