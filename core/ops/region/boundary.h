// The oriented boundary of a region, in stretches that are as long as its curves and its topology allow.
#ifndef VESICA_REGION_BOUNDARY_H
#define VESICA_REGION_BOUNDARY_H

#include "algebraic/arc_fit.h"
#include "builders/sweep/table.h"
#include "map/ring_builder.h"
#include "ops/region/region.h"

/// Edges of one track that follow each other. Joining them is the operation that Trac calls -EVE.
typedef struct {
    Stretch stretch;
    Index start, end; ///< Vertices of the region's map.
} BoundaryEdge;

/// It is in the coordinates of the region's map. Of an unbounded region, this is the boundary of the
/// complement. Either way that is on the left.
typedef struct {
    ARRAY(BoundaryEdge) edges;
    ARRAY(Ring) loops; ///< Of runs. Each shell is followed by its holes.
    Box extent;
    double tolerance; ///< The greatest of its tracks'.
} Boundary;

/// The moved copies of tracks. A zeroed one is empty.
typedef struct {
    Table index; ///< For the address of each original, its place in `tracks`.
    ARRAY(const Track *) tracks;
} TrackCopies;

/// Replaces a track by its moved copy, which is made in `arena` unless `copies` has it.
Status track_copies_get(Arena *arena, TrackCopies *copies, Isometry isometry, const Track **track);

Status region_boundary(Task *task, const Region *region, Boundary *boundary);

/// A vertex of the map, where the region is placed.
Point region_vertex(const Region *region, Index vertex);

/// Adds the loops to the current feature of `out`, where the region is placed, as rings that may cross where
/// they are closer than the error.
Status boundary_fit(Task *task, const Region *region, const Boundary *boundary, Fidelity fit, Geometry *out);

#endif
