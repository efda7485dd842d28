// Offset curves: what runs at a distance beside a line, and comes no nearer to it anywhere.
#ifndef VESICA_BUFFER_OFFSET_CURVE_H
#define VESICA_BUFFER_OFFSET_CURVE_H

#include "ops/buffer/buffer.h"

/// Adds lines to the current feature of `out`, and raises `error_bound` to their own. Each line of `input` is
/// offset on its own, to its left if the distance is positive. The areas give the outline of their buffer,
/// which runs clockwise around them. The request's cap counts for nothing.
Status offset_curve_extract(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                            double *error_bound);

#endif
