// Setting up a task, and its two ways of talking to the user.
#include "base/task.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

Status task_init(Task *task)
{
    *task = (Task){.scratch = malloc(SCRATCH_SIZE)};
    return task->scratch ? STATUS_OK : STATUS_NO_MEMORY;
}

void task_free(Task *task)
{
    arena_free(&task->arena);
    free(task->scratch);
    task->scratch = NULL;
}

Task task_helper(const Task *task)
{
    return (Task){.scratch = task->scratch,
                  .shortcuts = task->shortcuts,
                  .progress = task->progress,
                  .progress_user = task->progress_user,
                  .done = task->done};
}

Status task_dismiss(Task *task, Task *helper, Status status)
{
    arena_free(&helper->arena);
    if (status != STATUS_OK && helper->message[0])
        task_explain(task, "%s", helper->message);
    return status;
}

void task_explain(Task *task, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    (void)vsnprintf(task->message, sizeof task->message, format, values);
    va_end(values);
}

Status task_progress(Task *task, double done)
{
    if (done > task->done)
        task->done = done;
    return task_poll(task);
}

Status task_poll(Task *task)
{
    if (task->progress && task->progress(task->progress_user, task->done))
        return FAIL(task, STATUS_CANCELLED, "cancelled");
    return STATUS_OK;
}
