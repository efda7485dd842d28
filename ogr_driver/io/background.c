// Lets a sink write on a thread of its own, while the engine computes. Calls wait in a queue of bytes.
#include "io/errors.h"
#include "io/records.h"
#include "io/sink.h"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

/// Calls are handed over in batches of this many bytes, so that the threads seldom meet.
enum { BATCH_SIZE = 1 << 15 };

/// A call is one of these letters. A plan follows a layer, and a record follows a feature.
enum { CALL_LAYER = 'L', CALL_FEATURE = 'F', CALL_COMMIT = 'C' };

typedef struct {
    Sink sink;
    Job *job;
    Sink *inner;
    pthread_t writer;
    OGRFeatureDefnH fields; ///< Of the caller's current layer.
    Buffer batch;           ///< The caller's own.

    pthread_mutex_t lock; ///< Guards what follows.
    pthread_cond_t changed;
    Buffer queue;
    bool is_closed;
} Background;

// The writer's side ------------------------------------------------------------------------------

/// The writer's current layer, which it owns.
typedef struct {
    LayerPlan plan;
    OGRFeatureH feature;
} Current;

static void release(Current *current)
{
    if (!current->feature)
        return;
    OGR_F_Destroy(current->feature);
    OGR_FD_Release(current->plan.fields);
    if (current->plan.srs)
        OSRRelease(current->plan.srs);
    CPLFree((char *)current->plan.name);
}

/// Makes the calls in `calls`. After a failure it only releases what they hold.
static void perform(Background *self, Current *current, const Buffer *calls)
{
    Sink *inner = self->inner;
    bool is_well = !job_failed(self->job);
    for (const char *next = calls->at; next < calls->at + calls->size;) {
        char call = *next++;
        if (call == CALL_LAYER) {
            release(current);
            memcpy(&current->plan, next, sizeof current->plan);
            next += sizeof current->plan;
            current->feature = OGR_F_Create(current->plan.fields);
            is_well = is_well && inner->add_layer(inner, &current->plan);
        } else if (call == CALL_FEATURE) {
            Record record;
            next = record_decode(next, current->plan.fields, &record);
            record_copy_fields(&record, current->feature, NULL);
            OGR_F_SetFID(current->feature, record.id);
            is_well = is_well && inner->write(inner, current->feature, record.wkb);
        } else {
            is_well = is_well && inner->commit(inner);
        }
    }
}

/// Swaps the empty `calls` for all that wait. Returns false when no more will come.
static bool take(Background *self, Buffer *calls)
{
    pthread_mutex_lock(&self->lock);
    while (self->queue.size == 0 && !self->is_closed)
        pthread_cond_wait(&self->changed, &self->lock);
    Buffer waiting = self->queue;
    self->queue = *calls;
    *calls = waiting;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return calls->size > 0;
}

static void *write_all(void *background)
{
    Background *self = background;
    Current current = {0};
    Buffer calls = {0};
    errors_capture(self->job);
    for (; take(self, &calls); buffer_clear(&calls))
        perform(self, &current, &calls);
    self->inner->free(self->inner); // What it holds of PROJ's belongs to this thread.
    release(&current);
    buffer_free(&calls);
    errors_release();
    return NULL;
}

// The caller's side ------------------------------------------------------------------------------

static bool hand_over(Background *self, bool is_last)
{
    pthread_mutex_lock(&self->lock);
    while (self->queue.size > job_buffer_limit(self->job))
        pthread_cond_wait(&self->changed, &self->lock);
    buffer_add(&self->queue, self->batch.at, self->batch.size);
    self->is_closed = is_last;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    buffer_clear(&self->batch);
    if (is_last)
        pthread_join(self->writer, NULL);
    return !job_failed(self->job);
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    Background *self = (Background *)sink;
    LayerPlan copy = *plan;
    copy.name = plan->name ? CPLStrdup(plan->name) : NULL;
    copy.srs = plan->srs ? OSRClone(plan->srs) : NULL;
    self->fields = plan->fields;
    OGR_FD_Reference(plan->fields);
    buffer_add(&self->batch, &(char){CALL_LAYER}, 1);
    buffer_add(&self->batch, &copy, sizeof copy);
    return hand_over(self, false);
}

static bool write_feature(Sink *sink, OGRFeatureH attributes, Wkb wkb)
{
    Background *self = (Background *)sink;
    buffer_add(&self->batch, &(char){CALL_FEATURE}, 1);
    record_encode(&self->batch, self->fields, attributes, wkb);
    return self->batch.size < BATCH_SIZE || hand_over(self, false);
}

static bool commit(Sink *sink)
{
    Background *self = (Background *)sink;
    buffer_add(&self->batch, &(char){CALL_COMMIT}, 1);
    return hand_over(self, true);
}

static void destroy(Background *self)
{
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    buffer_free(&self->batch);
    buffer_free(&self->queue);
    CPLFree(self);
}

static void free_sink(Sink *sink)
{
    Background *self = (Background *)sink;
    if (!self->is_closed)
        hand_over(self, true);
    destroy(self);
}

Sink *sink_in_background(Job *job, Sink *sink)
{
    Background *self = CPLMalloc(sizeof *self);
    *self = (Background){*sink, job, .inner = sink};
    self->sink.add_layer = add_layer;
    self->sink.write = write_feature;
    self->sink.commit = commit;
    self->sink.free = free_sink;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    if (pthread_create(&self->writer, NULL, write_all, self) == 0)
        return &self->sink;
    destroy(self);
    return sink;
}
