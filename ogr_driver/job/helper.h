// Does a step of a job on another thread, as a job of its own with the same options. What the step has to
// tell is told when it is joined, so messages come in the order that they would have on one thread.
#ifndef VESICA_JOB_HELPER_H
#define VESICA_JOB_HELPER_H

#include "job/job.h"

typedef struct {
    Job job; ///< It has its own context, warnings and failure, and is cancelled when its parent fails.
    Job *parent;
    void (*step)(Job *job, void *user);
    void *user;
    pthread_t thread;
} Helper;

/// Returns false if no thread could be started. The step is then not taken, and nothing is to be joined.
bool helper_start(Helper *helper, Job *parent, void (*step)(Job *job, void *user), void *user);

/// Waits for the step, and says whether the parent is still well.
bool helper_join(Helper *helper);

#endif
