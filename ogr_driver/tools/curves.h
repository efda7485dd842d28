// The curves that arrange reads: the polynomials of a text file, or the features of a layer.
#ifndef VESICA_TOOLS_CURVES_H
#define VESICA_TOOLS_CURVES_H

#include "io/source.h"

/// Starts zeroed.
typedef struct {
    vesica_curves *curves;
    bool is_layer;
    Source source; ///< If it is a layer.
} CurveInput;

/// Reads the job's CURVES. Call `curve_input_free` whatever this returns.
bool curve_input_read(CurveInput *input, Job *job);
void curve_input_free(CurveInput *input);

/// The number by which the user knows a curve: its feature's id, or its place among the polynomials from 1.
int64_t curve_input_id(CurveInput *input, int64_t curve);

#endif
