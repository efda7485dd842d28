// The first step of completing a map.
#ifndef VESICA_MAP_LINK_H
#define VESICA_MAP_LINK_H

#include "map/map.h"

/// Derives `spokes` from the curves, which are lines and arcs, and then does what `map_link` does.
Status map_sort_and_link(Task *task, Map *map);

#endif
