// Each place where an offset doubles back may cross each other one nearby. Where many do, the route is
// buffered in bands, which are united level by level, so that those crossings are never made.
#ifndef VESICA_BUFFER_BANDS_H
#define VESICA_BUFFER_BANDS_H

#include "base/lists.h"
#include "ops/buffer/offset.h"

/// Finds out whether the rings of `raw`, which double back at the legs in `tangles`, would swamp one map.
/// `magnitude` is their largest coordinate.
Status bands_are_needed(Task *task, const Offset *offset, double magnitude, const Geometry *raw, List tangles,
                        bool *are_needed);

/// Adds rings to `raw` that wind around all strips and wedges, and around nothing else, and adds their
/// error to `error`. If the offset is traced, they are pieces of rings (see `rim_extract`).
Status bands_draw(Task *task, const Offset *offset, double magnitude, Geometry *raw, double *error);

/// Replaces the bands of a whole route by their union, where they would swamp one map.
Status bands_draw_if_needed(Task *task, const Offset *offset, double magnitude, Geometry *raw, double *error);

#endif
