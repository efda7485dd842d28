// Which rings lie within which, as the outlines and holes of a drawn part do.
#ifndef VESICA_OPS_NEST_H
#define VESICA_OPS_NEST_H

#include "geometry/geometry.h"

/// Each feature of `rings` is one shell, or nothing. Finds for each the smallest other that lies around all
/// of it, or NONE. Copies of a ring do not lie around each other.
Status nest_rings(Task *task, const Geometry *rings, Index **around);

/// Whether an odd number of rings lie around one, which makes it a hole.
bool nest_is_hole(const Index *around, Index ring);

#endif
