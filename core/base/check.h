// Checking invariants and preconditions, in a build with VESICA_CHECKS.
//
// A check is a function that returns a `Status`. Every build compiles it, so tests can call it directly.
#ifndef VESICA_BASE_CHECK_H
#define VESICA_BASE_CHECK_H

#include "base/task.h"

/// Within a check: fails it, with the name of the invariant, unless the condition holds.
#define INVARIANT(task, condition, name)                                                                     \
    TRY((condition) ? STATUS_OK : FAIL(task, STATUS_NOT_CERTIFIED, "broken invariant: %s", name))

#ifdef VESICA_CHECKS
/// Prints the message and aborts if a check found a fault, so that no test or fuzzer can take that for
/// refused input. Any other status, such as a lack of memory, is returned.
Status check_enforce(const Task *task, Status status);

/// Runs a check. Without VESICA_CHECKS it is compiled, but does not run.
#define VERIFY(task, check) TRY(check_enforce(task, check))
#else
#define VERIFY(task, check) ((void)sizeof(check))
#endif

#endif
