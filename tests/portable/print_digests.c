// Prints a digest of each workload's results, to compare between platforms.
#include "workload.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SEEDS = 10 };

int main(void)
{
    vesica_context *context = vesica_context_new();
    int failures = 0;
    for (const Workload *workload = WORKLOADS; workload->name; workload++) {
        for (int seed = 1; seed <= SEEDS; seed++) {
            Digest digest = workload_run(workload, context, (uint64_t)seed);
            printf("%s, seed %d: %zu bytes, %016" PRIx64 "\n", workload->name, seed, digest.bytes,
                   digest.hash);
            failures += digest.failures;
        }
    }
    vesica_context_free(context);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
