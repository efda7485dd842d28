#include "io/errors.h"

#include <cpl_error.h>
#include <cpl_string.h>
#include <errno.h>

static _Thread_local char first_error[1024];
static _Thread_local int first_errno;

static void CPL_STDCALL hear(CPLErr level, CPLErrorNum number, const char *message)
{
    if (level == CE_Warning) {
        job_warn(CPLGetErrorHandlerUserData(), "%s", message);
    } else if (level == CE_Debug || level == CE_Fatal) {
        CPLDefaultErrorHandler(level, number, message);
    } else if (level == CE_Failure && first_error[0] == '\0') {
        first_errno = errno;
        CPLStrlcpy(first_error, message, sizeof first_error);
    }
}

void errors_capture(Job *job)
{
    CPLPushErrorHandlerEx(hear, job);
    errors_reset();
}

void errors_release(void)
{
    CPLPopErrorHandler();
    errors_reset();
}

void errors_reset(void)
{
    first_error[0] = '\0';
    first_errno = errno = 0;
}

const char *errors_first(const char *otherwise)
{
    return first_error[0] ? first_error : otherwise;
}

int errors_first_errno(void)
{
    return first_errno;
}

void errors_tell_host(const Job *job, const char *caller, CPLErrorNum number)
{
    for (char **warning = job->warnings; warning && *warning; warning++)
        CPLError(CE_Warning, CPLE_AppDefined, "%s", *warning);
    if (job->error.size > 0)
        CPLError(CE_Failure, job->misused ? CPLE_IllegalArg : number, "%s: %s", caller, job->error.at);
}
