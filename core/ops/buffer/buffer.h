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

// Its steps, which offset curves share.

/// Adds a line or a point to the route of an offset that has its style, distance and resolution.
Status buffer_route_line(Task *task, const Geometry *input, Path line, Offset *offset);

/// Draws rings whose winding numbers have the signs of those of the offset curves, and says whether they
/// are likely to cross. The first `area_legs` legs are those of areas.
Status buffer_draw_raw(Task *task, const Offset *offset, double magnitude, Index area_legs, Geometry *raw,
                       bool *is_tangled, double *error);

#endif
