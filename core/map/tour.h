// A way through all the faces of a map.
#ifndef VESICA_MAP_TOUR_H
#define VESICA_MAP_TOUR_H

#include "map/map.h"

/// A face of a spanning tree, whose root is the unbounded face.
typedef struct {
    Index door; ///< The half-edge of this face that its parent is across, or NONE for the root.
    Index end;  ///< The stop after those of its subtree.
} Stop;

/// Makes a stop for each face, parents first and each subtree in a row.
Status map_plan_tour(Arena *arena, const Map *map, Stop **stops);

#endif
