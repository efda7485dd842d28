// What each CUnit program shares. A program lists its tests in `TESTS`, and the harness is its `main`.
#ifndef VESICA_TESTS_HARNESS_H
#define VESICA_TESTS_HARNESS_H

#include "base/task.h"

#include <CUnit/Basic.h>

typedef struct {
    const char *name;
    void (*run)(void);
} Test;

// clang-format off
#define TEST(function) {#function, function}
#define END_OF_TESTS {NULL, NULL}
// clang-format on
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

extern const Test TESTS[];

/// A task whose arena is emptied after each test.
Task *test_task(void);

/// The next number of the sequence that `state` seeds, uniform between `low` and `high`.
double test_random(uint64_t *state, double low, double high);

#endif
