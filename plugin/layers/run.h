// Running a job's batches.
#ifndef VESICA_LAYERS_RUN_H
#define VESICA_LAYERS_RUN_H

#include "layers/job.h"

/// Works on as many threads as the context allows and has memory for, and delivers on this one. The
/// context's error bound rises to that of the batches.
Status job_run(const Job *job);

#endif
