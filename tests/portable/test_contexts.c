// Contexts are independent. `make races` runs this under ThreadSanitizer.
#include "support/harness.h"
#include "workload.h"

#include <pthread.h>

enum { THREADS = 8 };

typedef struct {
    const Workload *workload;
    uint64_t seed;
    int threads; ///< Those of the library's own.
    Digest digest;
} Run;

static void *run_in_own_context(void *argument)
{
    Run *run = argument;
    vesica_context *context = vesica_context_new();
    if (vesica_context_set_threads(context, run->threads) == VESICA_OK)
        run->digest = workload_run(run->workload, context, run->seed);
    vesica_context_free(context);
    return NULL;
}

static void eight_contexts_at_once_give_what_each_gives_alone(void)
{
    for (const Workload *workload = WORKLOADS; workload->name; workload++) {
        Run runs[THREADS];
        pthread_t threads[THREADS];
        for (int i = 0; i < THREADS; i++) {
            runs[i] = (Run){workload, (uint64_t)i, .threads = 2};
            CU_ASSERT_FATAL(pthread_create(&threads[i], NULL, run_in_own_context, &runs[i]) == 0);
        }
        for (int i = 0; i < THREADS; i++) {
            CU_ASSERT_FATAL(pthread_join(threads[i], NULL) == 0);
            Run alone = {workload, (uint64_t)i, .threads = 1};
            run_in_own_context(&alone);
            CU_ASSERT(alone.digest.bytes > 0 && alone.digest.failures == 0);
            CU_ASSERT_EQUAL(runs[i].digest.hash, alone.digest.hash);
        }
    }
}

const Test TESTS[] = {
    TEST(eight_contexts_at_once_give_what_each_gives_alone),
    END_OF_TESTS,
};
