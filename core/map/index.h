// The spatial index of a map's edges.
#ifndef VESICA_MAP_INDEX_H
#define VESICA_MAP_INDEX_H

#include "index/box_tree.h"
#include "map/map.h"

/// Makes `map->tree`, unless it is there.
Status map_index(Task *task, Map *map);

/// `box_tree_search` for the edges of an indexed map.
Status map_search(const Map *map, Box window, ItemFn found, void *user);

#endif
