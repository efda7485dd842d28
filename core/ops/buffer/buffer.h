// Buffers of lines and arcs, which are bounded by lines and arcs again.
#ifndef VESICA_BUFFER_BUFFER_H
#define VESICA_BUFFER_BUFFER_H

#include "builders/normalize/normalize.h"
#include "ops/buffer/offset.h"

typedef struct {
    double distance; ///< Finite. A negative one shrinks areas.
    BufferStyle style;
    Precision precision; ///< Of the result. The input is taken as it is.
} BufferRequest;

/// Fails if `magnitude`, the largest coordinate that a distance leads to, is out of range.
Status buffer_check_reach(Task *task, double magnitude, double distance);

/// Adds the buffer of all of `input` to the current feature of `out`, and raises `error_bound` to its own.
Status buffer_extract(Task *task, const Geometry *input, BufferRequest request, Geometry *out,
                      double *error_bound);

#endif
