// Runs a job from start to end, for the command and for the driver.
#ifndef VESICA_TOOLS_RUN_H
#define VESICA_TOOLS_RUN_H

#include "io/sink.h"

/// Runs a prepared job's tool into the sink that `open_sink` makes. If that is NULL, the
/// job's own sink, if any, is used and stays the caller's.
/// The output appears only if all went well.
bool run_job(Job *job, Sink *(*open_sink)(Job *job));

#endif
