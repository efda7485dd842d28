// Which rings lie within which, as the outlines and holes of a drawn part do.
#ifndef VESICA_OPS_NEST_H
#define VESICA_OPS_NEST_H

#include "geometry/geometry.h"

/// Rings that part by no more than this share of their size are copies, which were rounded or fitted apart.
#define COPY_SHARE 1e-5

/// Each feature of `rings` is one shell, or nothing. Finds for each the first of its copies, which is its
/// original, and the smallest other original that lies around all of that, or NONE.
Status nest_rings(Task *task, const Geometry *rings, Index **originals, Index **around);

/// Whether an odd number of rings lie around one, which makes it a hole.
bool nest_is_hole(const Index *around, Index ring);

#endif
