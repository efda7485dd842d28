// Seeded work through the whole ABI, whose results must be the same bytes on every thread and processor.
#ifndef VESICA_TESTS_WORKLOAD_H
#define VESICA_TESTS_WORKLOAD_H

#include "vesica.h"

/// What some calls gave.
typedef struct {
    uint64_t hash;
    size_t bytes;
    int failures;
} Digest;

typedef struct {
    const char *name;
    void (*run)(vesica_context *context, uint64_t *seed, Digest *digest);
} Workload;

/// Ends with a row without a name.
extern const Workload WORKLOADS[];

/// Runs a workload on the input that `seed` gives.
Digest workload_run(const Workload *workload, vesica_context *context, uint64_t seed);

#endif
