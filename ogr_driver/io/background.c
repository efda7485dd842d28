// Lets a sink write on a thread of its own, while the engine computes. Calls wait in a queue of batches.
#include "io/errors.h"
#include "io/records.h"
#include "io/sink.h"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

/// Calls are handed over in batches of this many bytes, so that the threads seldom meet.
enum { BATCH_SIZE = 1 << 16 };

/// A call is one of these letters. A plan follows a layer, and a record follows a feature.
enum { CALL_LAYER = 'L', CALL_FEATURE = 'F', CALL_END = 'E', CALL_COMMIT = 'C' };

typedef struct Batch {
    Buffer calls;
    struct Batch *next;
} Batch;

typedef struct {
    Sink sink;
    Job *job;
    Sink *inner;
    pthread_t writer;
    Batch *batch; ///< The caller's own.

    pthread_mutex_t lock; ///< Guards what follows.
    pthread_cond_t changed;
    Batch *first, *last; ///< Those that wait.
    size_t waiting;      ///< Their bytes.
    Batch *spare;        ///< Those that are done with, and empty.
    bool is_closed;
} Background;

// The writer's side ------------------------------------------------------------------------------

/// The writer owns what the plan of its current layer points to.
static void release(LayerPlan *plan)
{
    if (plan->fields)
        OGR_FD_Release(plan->fields);
    if (plan->srs)
        OSRRelease(plan->srs);
    CPLFree((char *)plan->name);
}

/// Makes the calls in `calls`. After a failure it only releases what they hold.
static void perform(Background *self, LayerPlan *plan, const Buffer *calls)
{
    Sink *inner = self->inner;
    bool is_well = !job_failed(self->job);
    for (const char *next = calls->at; next < calls->at + calls->size;) {
        char call = *next++;
        if (call == CALL_LAYER) {
            release(plan);
            memcpy(plan, next, sizeof *plan);
            next += sizeof *plan;
            is_well = is_well && inner->add_layer(inner, plan);
        } else if (call == CALL_FEATURE) {
            Record record;
            next = record_decode(next, plan->fields, &record);
            is_well = is_well && inner->write(inner, &record);
        } else if (call == CALL_END) {
            is_well = is_well && (!inner->end_layer || inner->end_layer(inner));
        } else {
            is_well = is_well && inner->commit(inner);
        }
    }
}

/// Gives back a batch, unless it is NULL, and waits for the next. Returns NULL when no more will come.
static Batch *take(Background *self, Batch *done)
{
    pthread_mutex_lock(&self->lock);
    if (done) {
        buffer_clear(&done->calls);
        done->next = self->spare;
        self->spare = done;
    }
    while (!self->first && !self->is_closed)
        pthread_cond_wait(&self->changed, &self->lock);
    Batch *batch = self->first;
    if (batch) {
        self->first = batch->next;
        self->waiting -= batch->calls.size;
    }
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return batch;
}

static void *write_all(void *background)
{
    Background *self = background;
    LayerPlan plan = {0};
    errors_capture(self->job);
    for (Batch *batch = take(self, NULL); batch; batch = take(self, batch)) {
        perform(self, &plan, &batch->calls);
        if (batch->calls.size > 2 * BATCH_SIZE) // Not every batch is to keep room for a huge feature.
            buffer_free(&batch->calls);
    }
    self->inner->free(self->inner); // What it holds of PROJ's belongs to this thread.
    release(&plan);
    errors_release();
    return NULL;
}

// The caller's side ------------------------------------------------------------------------------

static Buffer *begin_call(Background *self, char call)
{
    if (!self->batch)
        self->batch = CPLCalloc(1, sizeof *self->batch);
    buffer_add(&self->batch->calls, &call, 1);
    return &self->batch->calls;
}

static bool hand_over(Background *self)
{
    Batch *batch = self->batch;
    batch->next = NULL;
    size_t limit = job_buffer_limit(self->job);
    pthread_mutex_lock(&self->lock);
    while (self->waiting > limit)
        pthread_cond_wait(&self->changed, &self->lock);
    *(self->first ? &self->last->next : &self->first) = batch;
    self->last = batch;
    self->waiting += batch->calls.size;
    self->batch = self->spare;
    self->spare = self->spare ? self->spare->next : NULL;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return !job_failed(self->job);
}

/// Waits for the calls that were handed over.
static bool close_queue(Background *self)
{
    pthread_mutex_lock(&self->lock);
    self->is_closed = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    pthread_join(self->writer, NULL);
    return !job_failed(self->job);
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    Background *self = (Background *)sink;
    LayerPlan copy = *plan;
    copy.name = plan->name ? CPLStrdup(plan->name) : NULL;
    copy.srs = plan->srs ? OSRClone(plan->srs) : NULL;
    OGR_FD_Reference(plan->fields);
    buffer_add(begin_call(self, CALL_LAYER), &copy, sizeof copy);
    return hand_over(self);
}

static bool write_feature(Sink *sink, const Record *record)
{
    Background *self = (Background *)sink;
    Buffer *calls = begin_call(self, CALL_FEATURE);
    record_encode(calls, record);
    return calls->size < BATCH_SIZE || hand_over(self);
}

static bool end_layer(Sink *sink)
{
    Background *self = (Background *)sink;
    begin_call(self, CALL_END);
    return hand_over(self);
}

static bool commit(Sink *sink)
{
    Background *self = (Background *)sink;
    begin_call(self, CALL_COMMIT);
    hand_over(self);
    return close_queue(self);
}

static void free_batch(Batch *batch)
{
    if (batch)
        buffer_free(&batch->calls);
    CPLFree(batch);
}

static void destroy(Background *self)
{
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    free_batch(self->batch);
    for (Batch *batch = self->spare, *next; batch; batch = next) {
        next = batch->next;
        free_batch(batch);
    }
    CPLFree(self);
}

static void free_sink(Sink *sink)
{
    Background *self = (Background *)sink;
    if (!self->is_closed)
        close_queue(self);
    destroy(self);
}

Sink *sink_in_background(Job *job, Sink *sink)
{
    Background *self = CPLMalloc(sizeof *self);
    *self = (Background){*sink, job, .inner = sink};
    self->sink.add_layer = add_layer;
    self->sink.write = write_feature;
    self->sink.end_layer = end_layer;
    self->sink.commit = commit;
    self->sink.free = free_sink;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    if (pthread_create(&self->writer, NULL, write_all, self) == 0)
        return &self->sink;
    destroy(self);
    return sink;
}
