#include "tools/run.h"

#include "io/errors.h"

bool run_job(Job *job, Sink *(*open_sink)(Job *job))
{
    errors_capture(job);
    if (open_sink)
        job->sink = open_sink(job);
    bool done = !job_failed(job) && job->tool->run(job);
    job_stage(job, 1);
    if (job->sink) {
        done = done && job->sink->commit(job->sink);
        if (open_sink)
            job->sink->free(job->sink);
        job->sink = NULL;
    }
    job_progress(job, 1);
    errors_release();
    return done;
}
