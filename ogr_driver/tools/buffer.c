// Buffers each feature, by one distance or by its own.
#include "tools/one_layer.h"

#include <cpl_conv.h>
#include <float.h>
#include <math.h>

typedef struct {
    OneLayer *tool;
    int field;         ///< That holds the distances, or -1.
    double *distances; ///< One, or one for each feature. NaN for none.
    int64_t written;
} Buffering;

/// Reads the one field of `value`, which may be text.
static bool read_distance(Buffering *buffering, int64_t index, OGRFeatureH value)
{
    Job *job = buffering->tool->job;
    const char *text = OGR_F_GetFieldAsString(value, 0);
    char *end;
    double *distance = &buffering->distances[index];
    *distance = CPLStrtod(text, &end);
    if (text[strspn(text, " ")] == '\0')
        *distance = NAN;
    else if (end[strspn(end, " ")] || !isfinite(*distance))
        return job_fail(job, "feature %lld has the %s '%s', which is not a number with a decimal point",
                        (long long)source_id(&buffering->tool->source, index),
                        job_text(job, OPTION_DISTANCE_FIELD, ""), text);
    else if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(value, 0)) == OFTReal) // Its text is rounded.
        *distance = OGR_F_GetFieldAsDouble(value, 0);
    return true;
}

static bool read_distances(Buffering *buffering)
{
    Job *job = buffering->tool->job;
    Source *source = &buffering->tool->source;
    Result values;
    result_init(&values, job, NULL);
    result_take_field(&values, source, buffering->field, "");
    values.feature = OGR_F_Create(values.fields);
    int64_t missing = 0;
    bool read = true;
    for (int64_t i = 0; read && i < source->count; i++) {
        OGR_F_UnsetField(values.feature, 0);
        read = source_copy_fields(source, i, values.feature, result_map(&values, source)) &&
               read_distance(buffering, i, values.feature);
        if (isnan(buffering->distances[i])) {
            buffering->distances[i] = -DBL_MAX; // Nothing is left of anything that shrinks so far.
            missing++;
        }
    }
    if (read && missing > 0)
        job_warn(job, "%lld of the features have no %s, and get no buffer", (long long)missing,
                 job_text(job, OPTION_DISTANCE_FIELD, ""));
    result_free(&values);
    return read;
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
    size_t count = buffering->field < 0 ? 1 : (size_t)source->count;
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
    Buffering buffering = {tool, .field = name ? source_find_field(source, name, OPTION_DISTANCE_FIELD) : -1};
    if (job_failed(job) ||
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
