// Joining the edges of a rim that lie at the traced side of a line into lines that run the same way.
#ifndef VESICA_BUFFER_RIM_LINES_H
#define VESICA_BUFFER_RIM_LINES_H

#include "ops/buffer/offset.h"
#include "ops/buffer/rim.h"

/// Adds the lines to `out`, in the order in which the traced line first passes them. What is no longer than
/// `reach` is rounding: it neither makes a line nor breaks one.
Status rim_lines_extract(Task *task, const Offset *offset, const Rim *rim, double reach, Geometry *out);

#endif
