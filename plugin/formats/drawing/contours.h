// The order in which to cut rings. A part drops out once its outline is cut, so all inside it comes first.
#ifndef VESICA_DRAWING_CONTOURS_H
#define VESICA_DRAWING_CONTOURS_H

#include "geometry/geometry.h"

/// Each feature of `rings` is one shell. `shell_of` has the ring in which each is a hole, or NONE. In
/// `order`, a ring follows its holes and the rings within it. The rings of one part stay together, and parts
/// keep their order.
Status contours_order(Task *task, const Geometry *rings, const Index *shell_of, Indices *order);

#endif
