// The library's own threads, for `make races`. A plan starts no more of them than it has batches.
#include "support/layers.h"
#include "thread_count.h"

enum { SIDE = 26, LITTLE_MEMORY = 4 << 20, WORKERS = 2 };

typedef enum { OVERLAY, DISSOLVE, PLANARIZE, MAKE_VALID, BUFFER, TOOL_COUNT } Tool;

static vesica_status call(vesica_context *context, Tool tool, vesica_layer *a, vesica_layer *b,
                          vesica_piece_fn piece, void *user)
{
    switch (tool) {
    case OVERLAY:
        return vesica_layer_overlay(context, VESICA_OVERLAY_UNION, a, b, piece, user);
    case DISSOLVE:
        return vesica_layer_dissolve(context, a, NULL, piece, user);
    case PLANARIZE:
        return vesica_layer_planarize(context, a, piece, user);
    case MAKE_VALID:
        return vesica_layer_make_valid(context, a, piece, user);
    default:
        return vesica_layer_buffer(context, a, &(double){0.1}, 1, VESICA_JOIN_ROUND, VESICA_CAP_ROUND, 5, 0,
                                   piece, user);
    }
}

static vesica_status run(Tool tool, int threads, vesica_piece_fn piece, void *user)
{
    vesica_context *context = vesica_context_new();
    CU_ASSERT(!vesica_context_set_threads(context, threads) &&
              !vesica_context_set_memory(context, LITTLE_MEMORY));
    vesica_context_set_provenance(context, 1);
    vesica_layer *a = patchwork(context, 1, SIDE, 0, 0), *b = patchwork(context, 2, SIDE, 0.3, 0.2);
    int before = threads_started();
    vesica_status status = call(context, tool, a, b, piece, user);
    int started = threads_started() - before;
    CU_ASSERT(threads == 1 ? started == 0 : started >= threads);
    vesica_layer_free(a);
    vesica_layer_free(b);
    vesica_context_free(context);
    return status;
}

static void workers_give_what_one_thread_gives(void)
{
    for (Tool tool = 0; tool < TOOL_COUNT; tool++) {
        Harvest alone = {0}, shared = {0};
        CU_ASSERT_EQUAL(run(tool, 1, gather_piece, &alone), VESICA_OK);
        CU_ASSERT_EQUAL(run(tool, WORKERS, gather_piece, &shared), VESICA_OK);
        CU_ASSERT(alone.count > 0 && harvests_equal(alone, shared, false));
    }
}

static int refuse_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count)
{
    (void)user, (void)wkb, (void)size, (void)parents, (void)count;
    return 1;
}

static void cancelling_stops_busy_workers(void)
{
    CU_ASSERT_EQUAL(run(OVERLAY, WORKERS, refuse_piece, NULL), VESICA_CANCELLED);
}

const Test TESTS[] = {
    TEST(workers_give_what_one_thread_gives),
    TEST(cancelling_stops_busy_workers),
    END_OF_TESTS,
};
