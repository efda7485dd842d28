// Brings a source into the coordinate system that its job works in.
#ifndef VESICA_IO_SOURCE_SRS_H
#define VESICA_IO_SOURCE_SRS_H

#include "io/source.h"

/// Replaces the coordinate system that the file states, if the user states another.
bool source_take_stated_srs(Source *source);

/// These stand before and after the reading of the features.
bool source_begin_reprojection(Source *source);
bool source_end_reprojection(Source *source);

/// Whether a method layer will load as it is, once the input has begun to load.
bool source_needs_no_reprojection(const Source *method);

#endif
