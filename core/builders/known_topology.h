// Completing a map whose topology a builder knows better than its rounded vertices show it.
#ifndef VESICA_BUILDERS_KNOWN_TOPOLOGY_H
#define VESICA_BUILDERS_KNOWN_TOPOLOGY_H

#include "map/map.h"

/// Links a map and finds its faces. Each edge stands for a curve that runs rightward or straight up, even
/// if its ends have come to coincide or to change places. `spokes` has each vertex with each half-edge
/// that leaves it, in the order of `Map.spokes`, and is used up. `same_face` is as for `map_join_faces`.
Status map_adopt_topology(Task *task, Map *map, Pairs spokes, Pairs same_face);

#endif
