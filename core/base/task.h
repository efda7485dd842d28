// What one running operation carries everywhere: its memory, its message and its progress.
#ifndef VESICA_BASE_TASK_H
#define VESICA_BASE_TASK_H

#include "base/arena.h"

enum { MESSAGE_SIZE = 512 };

/// Working room for exact arithmetic, large enough for any predicate (see `number/real.h`).
typedef struct Scratch Scratch;
enum { SCRATCH_SIZE = 1 << 20 };

/// See `base/shortcuts.h`.
typedef struct Shortcuts Shortcuts;

/// Hears the share of the work that is done, and returns nonzero to cancel.
typedef int (*ProgressFn)(void *user, double done);

/// A task serves one thread at a time.
typedef struct {
    Arena arena;
    Scratch *scratch;
    Shortcuts *shortcuts; ///< NULL, except in tests and benchmarks.
    ProgressFn progress;
    void *progress_user;
    double done; ///< The last share reported. It never falls.
    char message[MESSAGE_SIZE];
} Task;

Status task_init(Task *task);
void task_free(Task *task);

/// A task with an arena of its own, for a step whose memory should go when it ends. It runs on the same
/// thread.
Task task_helper(const Task *task);

/// Frees a helper's memory, passes its message on, and returns `status`, which is how its step ended.
Status task_dismiss(Task *task, Task *helper, Status status);

/// Records why the task failed, for users to read.
void task_explain(Task *task, const char *format, ...) __attribute__((format(printf, 2, 3)));

/// Records the cause and is `status`, as in `return FAIL(task, STATUS_LIMIT, "...")`.
#define FAIL(task, status, ...) (task_explain(task, __VA_ARGS__), (status))

/// Reports that the share `done` of the work is done, and lets the user cancel.
Status task_progress(Task *task, double done);

/// Lets the user cancel, from a loop that cannot tell how far it is.
Status task_poll(Task *task);

/// `task_poll` now and then, from a loop of short steps that may be millions.
static inline Status task_tick(Task *task, size_t step)
{
    enum { STEPS_PER_POLL = 1 << 12 };
    return (step + 1) % STEPS_PER_POLL ? STATUS_OK : task_poll(task);
}

#endif
