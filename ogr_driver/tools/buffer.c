// Buffers each feature, by one distance or by its own.
#include "io/numbers.h"
#include "tools/one_layer.h"

#include <cpl_conv.h>
#include <float.h>
#include <math.h>

typedef struct {
    OneLayer *tool;
    NumberField field; ///< That holds the distances, if the user named one.
    double *distances; ///< One, or one for each feature. NaN for none.
    int64_t written;
} Buffering;

static bool read_distances(Buffering *buffering)
{
    Job *job = buffering->tool->job;
    if (!number_field_read_all(&buffering->field, buffering->distances, 1))
        return false;
    int64_t missing = 0;
    for (int64_t i = 0; i < buffering->tool->source.count; i++) {
        if (isnan(buffering->distances[i])) {
            buffering->distances[i] = -DBL_MAX; // Nothing is left of anything that shrinks so far.
            missing++;
        }
    }
    if (missing > 0)
        job_warn(job, "%lld of the features have no %s, and get no buffer", (long long)missing,
                 job_text(job, OPTION_DISTANCE_FIELD, ""));
    return true;
}

static int write_buffer(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count)
{
    Buffering *buffering = user;
    OneLayer *tool = buffering->tool;
    buffering->written++;
    return !(result_inherit(&tool->result, &tool->source, parents[0]) &&
             result_write(&tool->result, (Wkb){wkb, size}, parents, count));
}

static bool compute(Buffering *buffering)
{
    OneLayer *tool = buffering->tool;
    Job *job = tool->job;
    Source *source = &tool->source;
    vesica_join join = (vesica_join)job_choice(job, OPTION_JOIN);
    vesica_cap cap = (vesica_cap)job_choice(job, OPTION_CAP);
    size_t count = job_has(job, OPTION_DISTANCE_FIELD) ? (size_t)source->count : 1;
    double widest = 0;
    for (size_t i = 0; i < count; i++)
        widest = fmax(widest, buffering->distances[i]);
    bool is_round =
        join == VESICA_JOIN_ROUND || (cap == VESICA_CAP_ROUND && source->shape.dimensions != HAS_AREAS);
    Shape shape = {HAS_AREAS, source->shape.curved || is_round, .extent = source->shape.extent + 2 * widest};
    if (!result_begin(&tool->result, source->srs, shape) ||
        !job_engine(job, vesica_layer_buffer(job->context, source->layer, buffering->distances, count, join,
                                             cap, job_number(job, OPTION_MITRE_LIMIT, 0),
                                             job_has(job, OPTION_DISSOLVE), write_buffer, buffering)))
        return false;
    if (!job_has(job, OPTION_DISSOLVE) && !job_has(job, OPTION_PART) && buffering->written < source->count)
        summary_add_count(&job->summary, "vanished", source->count - buffering->written);
    return one_layer_report_invalid(tool);
}

static bool buffer(OneLayer *tool)
{
    Job *job = tool->job;
    Source *source = &tool->source;
    const char *name = job_text(job, OPTION_DISTANCE_FIELD, NULL);
    Buffering buffering = {.tool = tool};
    if ((name && !number_field_find(&buffering.field, source, name, OPTION_DISTANCE_FIELD)) ||
        (!job_has(job, OPTION_DISSOLVE) && !result_take_fields(&tool->result, source, "")) ||
        !one_layer_load(tool))
        return false;
    if (source->srs && OSRIsGeographic(source->srs))
        job_warn(job, "%s is in degrees, and so is the distance: for metres, project it first", source->name);
    buffering.distances = CPLCalloc((size_t)source->count + 1, sizeof(double));
    buffering.distances[0] = job_number(job, OPTION_DISTANCE, 0);
    bool done = (!name || read_distances(&buffering)) && compute(&buffering);
    CPLFree(buffering.distances);
    return done;
}

bool run_buffer(Job *job)
{
    if (job_has(job, OPTION_DISTANCE) == job_has(job, OPTION_DISTANCE_FIELD))
        return job_misuse(job, "buffer needs either %s or %s", job_spelling(job, OPTION_DISTANCE),
                          job_spelling(job, OPTION_DISTANCE_FIELD));
    if (job_number(job, OPTION_MITRE_LIMIT, 1) < 1)
        return job_misuse(job, "%s must be at least 1", job_spelling(job, OPTION_MITRE_LIMIT));
    return one_layer_run(job, buffer);
}
