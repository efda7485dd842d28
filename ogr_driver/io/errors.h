// Catches what GDAL reports on this thread, so that it can be told with its context.
#ifndef VESICA_IO_ERRORS_H
#define VESICA_IO_ERRORS_H

#include "job/job.h"

#include <cpl_error.h>

/// From now on GDAL's warnings become the job's, and its errors are kept for `errors_first`.
void errors_capture(Job *job);
void errors_release(void);

/// Forgets the errors so far.
void errors_reset(void);

/// The first error since the last reset, which is the cause of any others, or else `otherwise`.
const char *errors_first(const char *otherwise);

/// The value of `errno` at that error, or 0. It may be left over from a failure that did not matter.
int errors_first_errno(void);

/// Passes the warnings of a job that has ended on to `CPLError`, and so its failure, in the name of `caller`.
void errors_tell_host(const Job *job, const char *caller, CPLErrorNum number);

#endif
