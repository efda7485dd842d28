// The builder for circles in plain doubles, after Halperin and Leiserowitz, "Controlled Perturbation for
// Arrangements of Circles". The map is exactly that of the circles where they were moved to.
#ifndef VESICA_BUILDERS_PERTURB_H
#define VESICA_BUILDERS_PERTURB_H

#include "builders/method.h"

Status perturb_build(Task *task, const Problem *problem, Arrangement *arrangement);

/// How many circles moved, and how far those did. All zeros for the other methods.
typedef struct {
    Index moved;
    double mean, greatest;
} Shifts;

Shifts shifts_of(const Arrangement *arrangement);

#endif
