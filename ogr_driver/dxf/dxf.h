// DXF as a format of the tools, with the curves that GDAL's own driver would flatten.
#ifndef VESICA_DXF_DXF_H
#define VESICA_DXF_DXF_H

#include "io/sink.h"
#include "io/source.h"

extern const SourceFormat DXF_SOURCE;

/// Whether the job's OUTPUT is to be a drawing.
bool dxf_is_output(const Job *job);

/// The sink for an OUTPUT that is a drawing. Returns NULL after failing the job.
Sink *dxf_sink_open(Job *job);

/// A job keeps the drawings that it reads until it ends, so that its sink can give their curves back.
DxfInputs *dxf_inputs_new(void);

/// Adds the drawings' unit, their skipped entities and the error of their fit to the job's summary.
void dxf_inputs_report(const DxfInputs *inputs, Job *job);

void dxf_inputs_free(DxfInputs *inputs);

#endif
