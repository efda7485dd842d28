// From the steps of a sweep to a planar map.
#ifndef VESICA_SWEEP_EMBED_H
#define VESICA_SWEEP_EMBED_H

#include "builders/method.h"
#include "builders/sweep/sweep.h"

/// Makes a vertex of each step, and fills in the map and the trapezoids. The map's error bound is the
/// greatest distance from a vertex to the track of an edge that it ends.
Status sweep_embed(Task *task, const Network *network, const Sweep *sweep, Arrangement *arrangement);

#endif
