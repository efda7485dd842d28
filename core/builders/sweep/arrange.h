// Arranging a network: settle it, sweep it, and embed the result.
#ifndef VESICA_SWEEP_ARRANGE_H
#define VESICA_SWEEP_ARRANGE_H

#include "builders/method.h"
#include "builders/sweep/network.h"

/// The resolution of a network whose coordinates reach `magnitude`, and whose worst track has `tolerance`.
static inline double resolution_for(double magnitude, double tolerance)
{
    return greater(RESOLUTION_SHARE * magnitude, TOLERANCES_PER_RESOLUTION * tolerance);
}

/// Where curves are a few resolutions apart next to a turn, the sweep may leave a vertex off them, and fail
/// with `STATUS_NOT_CERTIFIED`. Its callers then start again with a resolution this much coarser, which
/// merges those curves, in this many attempts at most.
enum { COARSENING = 3, MAX_ATTEMPTS = 5 };

/// Builds the map of a network, whose tracks must last as long. The caller frees the network's arena.
Status network_arrange(Task *task, Network *network, Arrangement *arrangement);

#endif
