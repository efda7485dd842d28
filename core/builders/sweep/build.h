// The method for curves of any kind and degree, in floating point.
#ifndef VESICA_SWEEP_BUILD_H
#define VESICA_SWEEP_BUILD_H

#include "builders/method.h"
#include "builders/sweep/network.h"

/// Fills a zeroed network with the sides of a problem's box, and with what its input curves have in the box.
Status network_of_problem(Task *task, const Problem *problem, Network *network);

/// A label names an input curve twice where two of its branches are within the resolution of each other.
Status sweep_build(Task *task, const Problem *problem, Arrangement *arrangement);

#endif
