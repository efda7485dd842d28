// Dealing the cells of a gap that has been cut to its neighbours.
#ifndef VESICA_COVERAGE_GAP_SHARES_H
#define VESICA_COVERAGE_GAP_SHARES_H

#include "map/map.h"

/// Of the neighbours of a gap or a cell, those may have it whose border is this share of the longest.
#define FAIR_BORDER 0.25

/// Gives each face of a refined map that is in a shared gap an owner. `parents` has for each face its face
/// before cutting. `claims` has for each of those its neighbours, the one with the best claim first, or none
/// unless it is a shared gap.
Status gaps_share_out(Task *task, const Map *fine, const Index *parents, Lists claims, Index feature_count,
                      Index *owners);

#endif
