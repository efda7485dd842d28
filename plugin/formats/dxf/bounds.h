// How much a drawing may hold. docs/dxf.md states each of these.
#ifndef VESICA_DXF_BOUNDS_H
#define VESICA_DXF_BOUNDS_H

enum {
    MAX_DXF_BYTES = 1 << 30,
    MAX_BLOCK_DEPTH = 64,
    /// The tags that inserting blocks may add to a drawing.
    MAX_EXPANSION = 25000000,
    MAX_ATTRIBUTE_VALUES = 50000000,
    MAX_SPLINE_DEGREE = 15,
};

#define MAX_DXF_COORDINATE 1e60

#endif
