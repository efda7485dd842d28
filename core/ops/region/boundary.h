// The oriented boundary of a region, in stretches that are as long as its curves and its topology allow.
#ifndef VESICA_REGION_BOUNDARY_H
#define VESICA_REGION_BOUNDARY_H

#include "algebraic/arc_fit.h"
#include "map/ring_builder.h"
#include "ops/region/region.h"

/// Edges of one track that follow each other. Joining them is the operation that Trac calls -EVE.
typedef struct {
    Stretch stretch;
    Index start, end; ///< Vertices of the region's map.
} BoundaryEdge;

/// Of an unbounded region, this is the boundary of the complement. Either way that is on the left.
typedef struct {
    ARRAY(BoundaryEdge) edges;
    ARRAY(Ring) loops; ///< Of runs. Each shell is followed by its holes.
    Box extent;
    double tolerance; ///< The greatest of its tracks'.
} Boundary;

Status region_boundary(Task *task, const Region *region, Boundary *boundary);

/// Adds the loops to the current feature of `out`, as rings that may cross where they are closer than the
/// error.
Status boundary_fit(Task *task, const Region *region, const Boundary *boundary, Fidelity fit, Geometry *out);

#endif
