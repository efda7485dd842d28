// SVG as a format of the tools. It is read as a drawing, like DXF, and written for cutters.
#ifndef VESICA_IO_SVG_H
#define VESICA_IO_SVG_H

#include "io/dxf.h"

extern const SourceFormat SVG_SOURCE;

/// Whether the job's OUTPUT is to be SVG.
bool svg_is_output(const Job *job);

/// Returns NULL after failing the job.
Sink *svg_sink_open(Job *job);

#endif
