// Buffers at one side of a line.
#ifndef VESICA_BUFFER_ONE_SIDE_H
#define VESICA_BUFFER_ONE_SIDE_H

#include "ops/buffer/buffer.h"

/// `buffer_extract`, where each line is buffered at `side` only, or at the other if the distance is negative.
/// Its ends are then flat. Areas and points have no sides, and get their usual buffer.
Status one_side_extract(Task *task, const Geometry *input, BufferRequest request, LineSide side,
                        Geometry *out, double *error_bound);

#endif
