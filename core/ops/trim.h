// Simplifying what lies outside a window, so that a large feature costs only its part in it.
#ifndef VESICA_OPS_TRIM_H
#define VESICA_OPS_TRIM_H

#include "map/drawing.h"

/// Adds the paths of `from` to the current feature of `to`. Each run of spans that stays beyond one side of
/// the window becomes a single segment. So every span that meets the window is kept, and so is the winding
/// number of every point in it.
Status trim_to_window(Task *task, const Drawing *from, Box window, Drawing *to);

#endif
