// Workers take the batches in order, and fill a ring of outputs. The calling thread empties those in the
// same order, so a worker is never more than the ring ahead.
#define _GNU_SOURCE
#include "layers/run.h"

#include "layers/plan.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#ifdef __linux__
#include <sched.h>
#elif !defined(_WIN32)
#include <unistd.h>
#endif

enum { SLOTS_PER_WORKER = 2 };

typedef struct {
    BatchOutput output;
    bool is_full;
    Status status;
    char message[MESSAGE_SIZE];
} Slot;

typedef struct {
    const BatchPlan *plan;
    double done_before;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Slot *slots;
    Index slot_count;
    Index taken, delivered; ///< Counts of batches.
    atomic_bool is_over;
} Schedule;

typedef struct {
    Schedule *schedule;
    Task task;
    pthread_t thread;
} Worker;

static int core_count(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
#elif defined(_WIN32)
    return pthread_num_processors_np();
#else
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
#endif
}

static Index worker_count(const BatchPlan *plan)
{
    int wanted = plan->context->threads ? plan->context->threads : core_count();
    return (Index)lesser(lesser(wanted, plan_batches_at_once(plan)), plan->batches.count);
}

static Status report(const Schedule *schedule, double batches_done)
{
    const BatchPlan *plan = schedule->plan;
    double share = plan->batches.count ? batches_done / plan->batches.count : 1;
    return task_progress(&plan->context->task,
                         schedule->done_before + (1 - schedule->done_before) * plan->share * share);
}

static Status deliver_output(const Schedule *schedule, const BatchOutput *output, Index batch)
{
    const BatchPlan *plan = schedule->plan;
    plan->context->error_bound = greater(plan->context->error_bound, output->error_bound);
    if (plan->loss)
        *plan->loss = loss_add(*plan->loss, output->loss);
    for (Index i = 0; i < output->pieces.count; i++) {
        if (i % PIECES_PER_REPORT == 0)
            TRY(report(schedule, batch + (1 + (double)i / output->pieces.count) / 2));
        output->pieces.at[i].batch = batch;
        TRY(context_show_provenance(plan->context, output->pieces.at[i].provenance));
        TRY(plan->deliver(plan->receiver, &output->pieces.at[i]));
    }
    return report(schedule, batch + 1);
}

static void empty_output(BatchOutput *output)
{
    arena_reset(&output->arena);
    *output = (BatchOutput){.arena = output->arena};
}

static Status run_alone(const Schedule *schedule)
{
    Task *task = &schedule->plan->context->task, helper = task_helper(task);
    BatchOutput output = {0};
    Status status = STATUS_OK;
    for (Index batch = 0; batch < schedule->plan->batches.count && status == STATUS_OK; batch++) {
        helper.done = task->done;
        status = schedule->plan->work(schedule->plan, &helper, schedule->plan->batches.at[batch], &output);
        arena_reset(&helper.arena);
        if (status == STATUS_OK)
            status = deliver_output(schedule, &output, batch);
        empty_output(&output);
    }
    arena_free(&output.arena);
    return task_dismiss(task, &helper, status);
}

static int poll_schedule(void *user, double done)
{
    (void)done;
    return atomic_load(&((Schedule *)user)->is_over);
}

static void *work_on_batches(void *user)
{
    Worker *worker = user;
    Schedule *schedule = worker->schedule;
    pthread_mutex_lock(&schedule->lock);
    while (!schedule->is_over && schedule->taken < schedule->plan->batches.count) {
        if (schedule->taken == schedule->delivered + schedule->slot_count) {
            pthread_cond_wait(&schedule->changed, &schedule->lock);
            continue;
        }
        Index batch = schedule->taken++;
        Slot *slot = &schedule->slots[batch % schedule->slot_count];
        pthread_mutex_unlock(&schedule->lock);
        slot->status = schedule->plan->work(schedule->plan, &worker->task, schedule->plan->batches.at[batch],
                                            &slot->output);
        memcpy(slot->message, worker->task.message, MESSAGE_SIZE);
        arena_reset(&worker->task.arena);
        pthread_mutex_lock(&schedule->lock);
        slot->is_full = true;
        pthread_cond_broadcast(&schedule->changed);
    }
    pthread_mutex_unlock(&schedule->lock);
    return NULL;
}

/// Waits for a slot to be filled, but only for as long as a user may wait for a call to be cancelled.
static bool fills_soon(Schedule *schedule, const Slot *slot)
{
    enum { SECOND = 1000000000, PATIENCE = SECOND / 20 };
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += (deadline.tv_nsec + PATIENCE) / SECOND;
    deadline.tv_nsec = (deadline.tv_nsec + PATIENCE) % SECOND;
    pthread_mutex_lock(&schedule->lock);
    while (!slot->is_full && pthread_cond_timedwait(&schedule->changed, &schedule->lock, &deadline) == 0)
        continue;
    bool is_full = slot->is_full;
    pthread_mutex_unlock(&schedule->lock);
    return is_full;
}

static Status deliver_batches(Schedule *schedule)
{
    for (Index batch = 0; batch < schedule->plan->batches.count; batch++) {
        Slot *slot = &schedule->slots[batch % schedule->slot_count];
        while (!fills_soon(schedule, slot))
            TRY(task_poll(&schedule->plan->context->task));
        if (slot->status != STATUS_OK)
            return FAIL(&schedule->plan->context->task, slot->status, "%s", slot->message);
        TRY(deliver_output(schedule, &slot->output, batch));
        empty_output(&slot->output);
        pthread_mutex_lock(&schedule->lock);
        slot->is_full = false;
        schedule->delivered++;
        pthread_cond_broadcast(&schedule->changed);
        pthread_mutex_unlock(&schedule->lock);
    }
    return STATUS_OK;
}

/// A host's signal handlers expect its own threads, so a worker hears only of its own faults.
static bool start_thread(Worker *worker)
{
#ifdef _WIN32
    return pthread_create(&worker->thread, NULL, work_on_batches, worker) == 0;
#else
    static const int FAULTS[] = {SIGBUS, SIGFPE, SIGILL, SIGSEGV};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++)
        sigdelset(&blocked, FAULTS[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, &before); // A thread starts with the mask of its maker.
    bool is_started = pthread_create(&worker->thread, NULL, work_on_batches, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return is_started;
#endif
}

static bool start_worker(Schedule *schedule, Worker *worker)
{
    worker->schedule = schedule;
    if (task_init(&worker->task) != STATUS_OK)
        return false;
    worker->task.shortcuts = schedule->plan->context->task.shortcuts;
    worker->task.progress = poll_schedule;
    worker->task.progress_user = schedule;
    if (start_thread(worker))
        return true;
    task_free(&worker->task);
    return false;
}

static Status run_on_threads(Schedule *schedule, Index count)
{
    Arena *arena = &schedule->plan->context->task.arena;
    Worker *workers;
    schedule->slot_count = SLOTS_PER_WORKER * count;
    TRY(ALLOC_ZERO(arena, workers, count));
    TRY(ALLOC_ZERO(arena, schedule->slots, schedule->slot_count));
    pthread_mutex_init(&schedule->lock, NULL);
    pthread_cond_init(&schedule->changed, NULL);
    Index started = 0;
    while (started < count && start_worker(schedule, &workers[started]))
        started++;

    Status status = started ? deliver_batches(schedule) : run_alone(schedule);

    pthread_mutex_lock(&schedule->lock);
    schedule->is_over = true;
    pthread_cond_broadcast(&schedule->changed);
    pthread_mutex_unlock(&schedule->lock);
    while (started--) {
        pthread_join(workers[started].thread, NULL);
        task_free(&workers[started].task);
    }
    for (Index i = 0; i < schedule->slot_count; i++)
        arena_free(&schedule->slots[i].output.arena);
    pthread_cond_destroy(&schedule->changed);
    pthread_mutex_destroy(&schedule->lock);
    return status;
}

Status batch_plan_run(const BatchPlan *plan)
{
    Schedule schedule = {.plan = plan, .done_before = plan->context->task.done};
    TRY(report(&schedule, 0));
    Index workers = worker_count(plan);
    return workers > 1 ? run_on_threads(&schedule, workers) : run_alone(&schedule);
}
