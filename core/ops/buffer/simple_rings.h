// Rings that meet neither themselves nor each other need no map: how they nest tells what they bound.
#ifndef VESICA_BUFFER_SIMPLE_RINGS_H
#define VESICA_BUFFER_SIMPLE_RINGS_H

#include "ops/buffer/chain_tree.h"

typedef struct {
    Chain *chain;
    int sense;    ///< 1 if it runs anticlockwise, as a full circle does, and -1 if clockwise.
    Index parent; ///< The innermost ring around it, or NONE.
    int weight;   ///< For the caller to set: what it adds to the winding number of the points inside it.
} SimpleRing;

typedef struct {
    const Geometry *geometry;
    SimpleRing *at;
    Index count;
} SimpleRings;

/// Describes each path of a geometry of rings, or none unless all are seen to be simple and apart.
Status simple_rings_find(Task *task, const Geometry *geometry, double clearance, SimpleRings *rings);

/// Describes each ring of valid polygons, which may touch, or none if the sense of one is in doubt. Only
/// holes get a parent.
Status simple_rings_of_valid(Task *task, const Geometry *geometry, SimpleRings *rings);

/// Hands back the memory of large rings.
void simple_rings_release(Task *task, SimpleRings rings);

/// Adds the polygons of the points with a positive winding number to `out`, just as a map would give them.
Status simple_rings_extract(Task *task, SimpleRings rings, Geometry *out);

#endif
