// Certifies what a format stores. It holds the layers back until all is known, fits them to the format,
// writes them, and reads them back. Only a file that passes appears.
#ifndef VESICA_CERTIFY_HELD_SINK_H
#define VESICA_CERTIFY_HELD_SINK_H

#include "io/sink.h"

/// Wraps a sink of `gdal_sink_open`, which it then owns.
Sink *held_sink_open(Job *job, Sink *inner);

#endif
