// Chooses the features of a source by --where and --bbox.
#ifndef VESICA_IO_SOURCE_FILTER_H
#define VESICA_IO_SOURCE_FILTER_H

#include "io/source.h"

/// Compiles the condition, unless the format applies it.
bool source_prepare_filter(Source *source);

/// The box that features must meet, in the coordinates of the file, or NULL.
const double *source_filter_box(const Source *source);

/// Fails the job over a condition that GDAL has just refused.
bool source_refuse_condition(Source *source);

/// Whether a geometry meets that box, if there is one.
bool source_wants_place(Source *source, Wkb wkb);

#endif
