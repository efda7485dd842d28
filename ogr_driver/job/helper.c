#include "job/helper.h"

#include <string.h>

static bool is_wanted(void *parent, double done)
{
    (void)done;
    return !job_failed(parent);
}

static void *take_step(void *user)
{
    Helper *helper = user;
    helper->step(&helper->job, helper->user);
    return NULL;
}

static void free_job(Job *job)
{
    memset(job->settings, 0, sizeof job->settings); // They are the parent's.
    job_free(job);
}

bool helper_start(Helper *helper, Job *parent, void (*step)(Job *job, void *user), void *user)
{
    *helper = (Helper){.parent = parent, .step = step, .user = user};
    job_init(&helper->job, parent->tool, (Host){.progress = is_wanted, .user = parent});
    memcpy(helper->job.settings, parent->settings, sizeof parent->settings);
    if (job_make_context(&helper->job) && pthread_create(&helper->thread, NULL, take_step, helper) == 0)
        return true;
    free_job(&helper->job);
    return false;
}

bool helper_join(Helper *helper)
{
    pthread_join(helper->thread, NULL);
    Job *job = &helper->job, *parent = helper->parent;
    for (char **warning = job->warnings; warning && *warning && !job_failed(parent); warning++)
        job_warn(parent, "%s", *warning);
    if (job_failed(job))
        (job->misused ? job_misuse : job_fail)(parent, "%s", job->error.at);
    free_job(job);
    return !job_failed(parent);
}
