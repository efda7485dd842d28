// What each fuzz target shares.
#ifndef VESICA_TESTS_FUZZ_H
#define VESICA_TESTS_FUZZ_H

#include "vesica.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/// Tries one input, and returns 0.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/// Ends the run, so that the fuzzer keeps the input, unless `condition` holds.
#define FUZZ_CHECK(condition)                                                                                \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            (void)fprintf(stderr, "%s:%d: %s does not hold\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                                         \
        }                                                                                                    \
    } while (0)

/// One context for the whole run, since making one under ASan takes longer than most inputs do.
static inline vesica_context *fuzz_context(void)
{
    static vesica_context *context;
    if (!context)
        context = vesica_context_new();
    return context;
}

#endif
