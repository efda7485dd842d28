// The one place where the library may print and abort, and only in a build with VESICA_CHECKS.
#include "base/check.h"

#ifdef VESICA_CHECKS
#include <stdio.h>
#include <stdlib.h>

Status check_enforce(const Task *task, Status status)
{
    if (status != STATUS_NOT_CERTIFIED)
        return status;
    (void)fprintf(stderr, "vesica: %s\n", task->message);
    abort();
}
#endif
