// Places the circles one at a time, and moves at random each that would be unsafe where it is.
#ifndef VESICA_PERTURB_PLACEMENT_H
#define VESICA_PERTURB_PLACEMENT_H

#include "builders/method.h"
#include "builders/perturb/layout.h"

typedef struct {
    Layout layout;
    Indices circles; ///< For each route after the sides, its place among the arrangement's circles.
    double error;    ///< How far rounding may take the map from the input curves, if none has moved.
} Placement;

/// Updates `arrangement->circles`. Those that are clear of the box stay where they are, without a route.
Status circles_place(Task *task, const Problem *problem, Arrangement *arrangement, Placement *placement);

#endif
