// Workers take the batches in order, and fill a ring of crates. The calling thread empties those in the
// same order, so a worker is never more than the ring ahead.
#define _GNU_SOURCE
#include "layers/run.h"

#include "layers/plan.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#ifdef __linux__
#include <sched.h>
#elif !defined(_WIN32)
#include <unistd.h>
#endif

enum { SLOTS_PER_WORKER = 2, PRODUCTS_PER_REPORT = 1024 };

typedef struct {
    Crate crate;
    bool is_full;
    Status status;
    char message[MESSAGE_SIZE];
} Slot;

typedef struct {
    const Job *job;
    double done_before;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Slot *slots;
    Index slot_count;
    Index taken, delivered; ///< Counts of batches.
    atomic_bool is_over;
} Run;

typedef struct {
    Run *run;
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

static Index worker_count(const Job *job)
{
    int wanted = job->context->threads ? job->context->threads : core_count();
    return (Index)lesser(lesser(wanted, plan_batches_at_once(job)), job->batches.count);
}

static Status report(const Run *run, double batches_done)
{
    const Job *job = run->job;
    double share = job->batches.count ? batches_done / job->batches.count : 1;
    return task_progress(&job->context->task, run->done_before + (1 - run->done_before) * job->share * share);
}

static Status deliver_crate(const Run *run, const Crate *crate, Index batch)
{
    const Job *job = run->job;
    job->context->error_bound = greater(job->context->error_bound, crate->error_bound);
    for (Index i = 0; i < crate->products.count; i++) {
        if (i % PRODUCTS_PER_REPORT == 0)
            TRY(report(run, batch + (1 + (double)i / crate->products.count) / 2));
        crate->products.at[i].batch = batch;
        TRY(job->deliver(job->receiver, &crate->products.at[i]));
    }
    return report(run, batch + 1);
}

static void empty_crate(Crate *crate)
{
    arena_reset(&crate->arena);
    *crate = (Crate){.arena = crate->arena};
}

static Status run_alone(const Run *run)
{
    Task *task = &run->job->context->task, helper = task_helper(task);
    Crate crate = {0};
    Status status = STATUS_OK;
    for (Index batch = 0; batch < run->job->batches.count && status == STATUS_OK; batch++) {
        helper.done = task->done;
        status = run->job->work(run->job, &helper, run->job->batches.at[batch], &crate);
        arena_reset(&helper.arena);
        if (status == STATUS_OK)
            status = deliver_crate(run, &crate, batch);
        empty_crate(&crate);
    }
    arena_free(&crate.arena);
    return task_dismiss(task, &helper, status);
}

static int poll_run(void *user, double done)
{
    (void)done;
    return atomic_load(&((Run *)user)->is_over);
}

static void *work_on_batches(void *user)
{
    Worker *worker = user;
    Run *run = worker->run;
    pthread_mutex_lock(&run->lock);
    while (!run->is_over && run->taken < run->job->batches.count) {
        if (run->taken == run->delivered + run->slot_count) {
            pthread_cond_wait(&run->changed, &run->lock);
            continue;
        }
        Index batch = run->taken++;
        Slot *slot = &run->slots[batch % run->slot_count];
        pthread_mutex_unlock(&run->lock);
        slot->status = run->job->work(run->job, &worker->task, run->job->batches.at[batch], &slot->crate);
        memcpy(slot->message, worker->task.message, MESSAGE_SIZE);
        arena_reset(&worker->task.arena);
        pthread_mutex_lock(&run->lock);
        slot->is_full = true;
        pthread_cond_broadcast(&run->changed);
    }
    pthread_mutex_unlock(&run->lock);
    return NULL;
}

static Status deliver_batches(Run *run)
{
    for (Index batch = 0; batch < run->job->batches.count; batch++) {
        Slot *slot = &run->slots[batch % run->slot_count];
        pthread_mutex_lock(&run->lock);
        while (!slot->is_full)
            pthread_cond_wait(&run->changed, &run->lock);
        pthread_mutex_unlock(&run->lock);
        if (slot->status != STATUS_OK)
            return FAIL(&run->job->context->task, slot->status, "%s", slot->message);
        TRY(deliver_crate(run, &slot->crate, batch));
        empty_crate(&slot->crate);
        pthread_mutex_lock(&run->lock);
        slot->is_full = false;
        run->delivered++;
        pthread_cond_broadcast(&run->changed);
        pthread_mutex_unlock(&run->lock);
    }
    return STATUS_OK;
}

static bool start_worker(Run *run, Worker *worker)
{
    worker->run = run;
    if (task_init(&worker->task) != STATUS_OK)
        return false;
    worker->task.progress = poll_run;
    worker->task.progress_user = run;
    if (pthread_create(&worker->thread, NULL, work_on_batches, worker) == 0)
        return true;
    task_free(&worker->task);
    return false;
}

static Status run_on_threads(Run *run, Index count)
{
    Arena *arena = &run->job->context->task.arena;
    Worker *workers;
    run->slot_count = SLOTS_PER_WORKER * count;
    TRY(ALLOC_ZERO(arena, workers, count));
    TRY(ALLOC_ZERO(arena, run->slots, run->slot_count));
    pthread_mutex_init(&run->lock, NULL);
    pthread_cond_init(&run->changed, NULL);
    Index started = 0;
    while (started < count && start_worker(run, &workers[started]))
        started++;

    Status status = started ? deliver_batches(run) : run_alone(run);

    pthread_mutex_lock(&run->lock);
    run->is_over = true;
    pthread_cond_broadcast(&run->changed);
    pthread_mutex_unlock(&run->lock);
    while (started--) {
        pthread_join(workers[started].thread, NULL);
        task_free(&workers[started].task);
    }
    for (Index i = 0; i < run->slot_count; i++)
        arena_free(&run->slots[i].crate.arena);
    pthread_cond_destroy(&run->changed);
    pthread_mutex_destroy(&run->lock);
    return status;
}

Status job_run(const Job *job)
{
    Run run = {.job = job, .done_before = job->context->task.done};
    TRY(report(&run, 0));
    Index workers = worker_count(job);
    return workers > 1 ? run_on_threads(&run, workers) : run_alone(&run);
}
