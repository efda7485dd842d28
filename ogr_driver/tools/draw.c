// The tool that only looks: its picture is made from what it reads.
#include "io/source.h"
#include "tools/tools.h"

bool run_draw(Job *job)
{
    Source source;
    job_stage(job, SHARE_COMPUTED);
    bool done =
        source_open(&source, job, SIDE_INPUT) && source_load(&source) && source_report_invalid(&source, NULL);
    source_free(&source);
    return done;
}
