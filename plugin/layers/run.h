// Running a plan's batches.
#ifndef VESICA_LAYERS_RUN_H
#define VESICA_LAYERS_RUN_H

#include "layers/batch.h"

/// Works on as many threads as the context allows and has memory for, and delivers on this one. The
/// context's error bound rises to that of the batches.
Status batch_plan_run(const BatchPlan *plan);

#endif
