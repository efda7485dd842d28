// Finding the neighbour that each small polygon of a result merges into.
//
// Pieces share their edges bit for bit, so a sliver's neighbours are found by looking its segments up. Only
// the slivers are held. All pieces are shown twice, in the same order.
#ifndef VESICA_COVERAGE_SLIVERS_H
#define VESICA_COVERAGE_SLIVERS_H

#include "base/lists.h"
#include "geometry/geometry.h"

/// How gladly a sliver of one piece merges into another piece. Only among equals does the border decide.
typedef enum { AFFINITY_NONE, AFFINITY_WEAK, AFFINITY_STRONG } Affinity;
typedef Affinity (*AffinityFn)(const void *user, Index from, Index into);

/// A polygon of a piece.
typedef struct {
    double area;
    Index piece;
    Index sliver; ///< Its feature among the slivers, or NONE if it is large enough.
    Index heir;   ///< The piece that it ends up in.
} Part;

/// A stretch that a sliver shares with another part.
typedef struct {
    Index sliver, neighbour; ///< Both are parts.
    double length;
} Seam;

typedef struct {
    Arena *arena;
    double minimum_area;
    ARRAY(Part) parts;
    Geometry geometry; ///< A feature for each sliver.
    Indices part_of;   ///< For each sliver.
    Pairs table;       ///< The hash of each segment of a sliver, with that segment.
    ARRAY(Seam) seams;
    Index visited; ///< The parts that have been shown a second time.
} Slivers;

/// Notes the polygons of a piece.
Status slivers_collect(Scratch *scratch, Slivers *slivers, Index piece, const Geometry *geometry);

/// Finds where a piece borders on slivers, once all pieces have been collected.
Status slivers_find_seams(Scratch *scratch, Slivers *slivers, const Geometry *geometry);

/// Sets the heir of each part. Slivers merge until they are large enough or have no neighbour.
Status slivers_find_heirs(Slivers *slivers, AffinityFn affinity, const void *user);

#endif
