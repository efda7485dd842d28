// Writes layers and features through GDAL, as they come.
#ifndef VESICA_IO_GDAL_SINK_H
#define VESICA_IO_GDAL_SINK_H

#include "io/destination.h"

/// Returns NULL after failing the job.
Sink *gdal_sink_open(Job *job);

Destination *gdal_sink_destination(Sink *sink);

/// The name of the current layer, and then those that the plan's fields have in it, or "" for none. Free them
/// with `CSLDestroy`.
char **gdal_sink_names(Sink *sink, const LayerPlan *plan);

/// As `destination_close`. More layers may follow `destination_start_over`.
bool gdal_sink_close(Sink *sink, const char **written);

/// Says that the format does not give back a layer's coordinate system.
void gdal_sink_warn_of_lost_srs(Sink *sink, OGRSpatialReferenceH srs);

#endif
