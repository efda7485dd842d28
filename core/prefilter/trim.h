// Simplifying what lies outside a window, so that a large feature costs only its part in it.
#ifndef VESICA_PREFILTER_TRIM_H
#define VESICA_PREFILTER_TRIM_H

#include "geometry/geometry.h"

/// Adds the paths of `from` to the current feature of `to`. Each run of segments that stays beyond one side
/// of the window becomes a single segment. So every segment that meets the window is kept, and so is the
/// winding number of every point in it.
Status trim_to_window(Task *task, const Geometry *from, Box window, Geometry *to);

#endif
