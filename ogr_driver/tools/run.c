#include "tools/run.h"

#include "io/dxf.h"
#include "io/errors.h"
#include "io/picture.h"

bool run_job(Job *job, Sink *(*open_sink)(Job *job))
{
    errors_capture(job);
    job->drawings = &(Drawings){0};
    Picture *picture = picture_open(job);
    if (open_sink && !job_failed(job))
        job->sink = open_sink(job);
    bool done = !job_failed(job) && job->tool->run(job) && picture_draw(picture);
    job->summary.error_bound += job->reading_error;
    job_stage(job, 1);
    if (job->sink) {
        done = done && job->sink->commit(job->sink);
        if (open_sink)
            job->sink->free(job->sink);
        job->sink = NULL;
    }
    done = done && picture_publish(picture);
    picture_free(picture);
    drawings_conclude(job);
    job_progress(job, 1);
    errors_release();
    return done;
}
