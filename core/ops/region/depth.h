// Walking from face to face.
#ifndef VESICA_REGION_DEPTH_H
#define VESICA_REGION_DEPTH_H

#include "builders/method.h"

/// Lists for each face the half-edges that lead into its neighbours.
Status map_list_doors(Arena *arena, const Map *map, Lists *doors);

/// Finds for each face the fewest edges between it and the unbounded face.
Status map_depths(Arena *arena, const Map *map, Index **depths);

/// The same for the fewest curves. An edge counts for each curve that was merged into it, but for copies.
/// Otherwise one short edge of two loops that run together would turn them inside out.
Status arrangement_depths(Arena *arena, const Arrangement *arrangement, Index **depths);

#endif
