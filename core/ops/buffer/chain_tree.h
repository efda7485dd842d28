// Showing that paths of lines and arcs meet neither themselves nor each other, without building their map.
//
// A path is halved again and again into chains. A chain that heads steadily in some direction cannot meet
// itself, nor can two with separate boxes meet each other, so few pairs of edges are ever compared.
// Each answer of true is exact. False may also mean that it was too close to call, or too much work.
#ifndef VESICA_BUFFER_CHAIN_TREE_H
#define VESICA_BUFFER_CHAIN_TREE_H

#include "geometry/geometry.h"
#include "index/allowance.h"

/// Consecutive edges. The chain of its first half follows it in memory, with all its own halves.
typedef struct {
    Box box;               ///< With half the clearance around it.
    const Index *segments; ///< Those of the geometry, but for any without length.
    Index count;
    unsigned
        headings; ///< One bit for each of eight directions, if the chain surely advances in it throughout.
} Chain;

typedef struct {
    Task *task;
    const Geometry *geometry;
    double clearance; ///< Ends that are this near to another edge count as meeting it.
    Allowance allowance;
} ChainSearch;

/// Makes the chain of a whole path, and adds to the search's allowance. The chain is NULL if the path has no
/// length, or an edge too short for the clearance, or a full circle among other edges.
Status chain_of_path(ChainSearch *search, Path path, Chain **chain);

/// Whether the edges of a whole path meet only where one follows another, or where it closes.
bool chain_is_simple(ChainSearch *search, const Chain *path);

bool chains_are_apart(ChainSearch *search, const Chain *a, const Chain *b);

/// 1 if a simple ring runs anticlockwise, -1 if clockwise, and 0 if all its vertices have one x.
int chain_sense(ChainSearch *search, const Chain *ring);

/// Whether a simple ring encloses a point that is not on it.
bool chain_encloses(ChainSearch *search, const Chain *ring, Point point);

#endif
