// Large maps can be cancelled in every stage, not only between stages.
#include "support/harness.h"

#include <string.h>
#include <vesica.h>

enum { POINTS = 300, HEADER_SIZE = 13, WKB_SIZE = HEADER_SIZE + (POINTS + 1) * 2 * sizeof(double) };

/// A ring that crosses itself some ten thousand times.
static void scribble(uint64_t seed, unsigned char wkb[WKB_SIZE])
{
    double points[POINTS + 1][2];
    for (int i = 0; i < POINTS; i++)
        for (int axis = 0; axis < 2; axis++)
            points[i][axis] = test_random(&seed, 0, 1);
    memcpy(points[POINTS], points[0], sizeof *points);
    const unsigned char header[HEADER_SIZE] = {
        1, 3, 0, 0, 0, 1, 0, 0, 0, (POINTS + 1) % 256, (POINTS + 1) / 256};
    memcpy(wkb, header, sizeof header);
    memcpy(wkb + sizeof header, points, sizeof points);
}

typedef struct {
    int heard, last;
} Polls;

static int count_poll(void *user, double done)
{
    (void)done;
    Polls *polls = user;
    return ++polls->heard == polls->last;
}

static vesica_status relate_scribbles(vesica_context *context, Polls *polls)
{
    unsigned char a[WKB_SIZE], b[WKB_SIZE];
    char matrix[10];
    scribble(1, a);
    scribble(2, b);
    vesica_context_set_progress(context, count_poll, polls);
    return vesica_relate(context, a, sizeof a, b, sizeof b, matrix);
}

static void a_large_map_polls_throughout_and_stops_at_once(void)
{
    enum { FEWEST_POLLS = 100, TRIALS = 8 };
    vesica_context *context = vesica_context_new();
    Polls all = {0};
    CU_ASSERT_EQUAL(relate_scribbles(context, &all), VESICA_OK);
    CU_ASSERT(all.heard >= FEWEST_POLLS);
    for (int trial = 1; trial <= TRIALS; trial++) {
        Polls some = {.last = all.heard * trial / TRIALS};
        CU_ASSERT_EQUAL(relate_scribbles(context, &some), VESICA_CANCELLED);
        CU_ASSERT_EQUAL(some.heard, some.last);
    }
    vesica_context_free(context);
}

const Test TESTS[] = {
    TEST(a_large_map_polls_throughout_and_stops_at_once),
    END_OF_TESTS,
};
