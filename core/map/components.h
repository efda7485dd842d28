// Finding what lies around each connected component of a linked map.
#ifndef VESICA_MAP_COMPONENTS_H
#define VESICA_MAP_COMPONENTS_H

#include "map/map.h"

/// Cycle 0 stands for the rim of the unbounded face, and has no half-edges.
enum { AT_INFINITY = 0 };

/// An anticlockwise cycle is the rim of a face. A clockwise one is the outside of a component.
typedef struct {
    Indices halves;   ///< One half-edge of each.
    Indices outsides; ///< The clockwise ones, in rising order.
} Cycles;

/// `map->face` must hold each half-edge's cycle. Joins each outside to another cycle of its face in the
/// forest `same_face`, and lists the isolated vertices, each with a cycle in place of its face.
Status map_place_components(Task *task, Map *map, Cycles cycles, Index *same_face);

#endif
