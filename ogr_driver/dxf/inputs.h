// The drawings of one job, which its sources and its sink share.
#ifndef VESICA_DXF_INPUTS_H
#define VESICA_DXF_INPUTS_H

#include "dxf/dxf.h"
#include "dxf/fitting.h"

struct DxfInputs {
    DxfDrawing drawings[2]; ///< By side.
    Fitting fittings[2];
    Fittings open; ///< Those of the sides that are drawings.
    int units;     ///< What the drawings have been converted to.
    bool is_prepared;
};

/// Reads the file of a side, and converts it to the job's unit. The input comes before the method.
bool dxf_inputs_read(DxfInputs *inputs, Source *source, const void *bytes, size_t size);

/// Gets the fittings ready, unless they are. All sides must have been read.
bool dxf_inputs_prepare(DxfInputs *inputs, Job *job);

/// The unit that the user chose, or 0. Returns -1 after failing the job.
int dxf_chosen_units(Job *job);

#endif
