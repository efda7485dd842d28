// DXF as a format of the tools. The library reads and writes it, with the curves that GDAL would flatten.
#ifndef VESICA_IO_DXF_H
#define VESICA_IO_DXF_H

#include "io/sink.h"
#include "io/source.h"

/// The drawings that a job has read. It keeps them until it ends, so that its sink can give their curves
/// back.
struct Drawings {
    vesica_drawing *sides[2];
    Buffer features[2]; ///< For each feature of a side's layer, the drawing's, as an `int64_t`.
    double unit;        ///< What they have been converted to.
    bool is_fitted;
};

extern const SourceFormat DXF_SOURCE;

/// Adds the drawings' unit to the summary, and frees them.
void drawings_conclude(Job *job);

/// Makes in `buffer` a provenance with the features of the drawings, which differ from those of the layers if
/// some were left out.
const double *drawings_renumber(const Drawings *drawings, Provenance given, Buffer *buffer);

/// The type in which a drawing holds the values of a field.
vesica_value_type drawings_value_type(OGRFieldDefnH field);

/// The length of the unit that the user chose, or 0. Returns -1 after failing the job.
double dxf_chosen_unit(Job *job);

/// Whether the job's OUTPUT is to be a drawing.
bool dxf_is_output(const Job *job);

/// The sink for an OUTPUT that is a drawing. Returns NULL after failing the job.
Sink *dxf_sink_open(Job *job);

#endif
