// The last step of normalization: from the edges that are left to a map.
#ifndef VESICA_NORMALIZE_STORE_H
#define VESICA_NORMALIZE_STORE_H

#include "builders/normalize/edge_set.h"

/// Hands the live edges, their vertices and their labels over to a map, which ends the set's life.
Status edges_into_map(EdgeSet *set, Map *map);

#endif
