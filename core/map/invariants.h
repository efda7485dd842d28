// The invariants of a planar map, as checks (see `base/check.h`). They hold whichever builder made it.
#ifndef VESICA_MAP_INVARIANTS_H
#define VESICA_MAP_INVARIANTS_H

#include "base/check.h"
#include "geometry/geometry.h"
#include "map/map.h"

/// Checks the twins, cycles, faces and isolated vertices of a complete map, and Euler's formula.
Status map_check(Task *task, const Map *map);

/// Checks that each ring of `input` leaves each vertex as often as it arrives. Only then is the winding
/// number of a face the same by every way to it. If `input` is NULL, each segment that the labels name
/// counts as a ring.
Status map_check_windings(Task *task, const Map *map, const Geometry *input);

#endif
