// Where to cut a long gap, so that its neighbours can share it.
#ifndef VESICA_COVERAGE_GAP_CUTS_H
#define VESICA_COVERAGE_GAP_CUTS_H

#include "map/ring_builder.h"
#include "ops/coverage/borders.h"
#include "ops/coverage/refine.h"

typedef struct {
    const RingBuilder *rings; ///< Its boundary.
    const Index *owners;      ///< For each face of the map.
    FaceSize size;
    double width; ///< No circle in it is wider.
} Gap;

/// Appends the shortest cuts across a gap from the vertices of its boundary. The rest goes into `task`.
Status gap_find_cuts(Task *task, Gap gap, Arena *arena, Cuts *cuts);

#endif
