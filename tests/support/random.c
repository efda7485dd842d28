// Apart from the harness's `main`, so that benchmarks can link it.
#include "support/harness.h"

double test_random(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (*state ^ *state >> 31) * 0x9e3779b97f4a7c15U;
    return low + (high - low) * ((double)(mixed >> 11) * 0x1p-53);
}
