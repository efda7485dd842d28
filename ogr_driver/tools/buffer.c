// Buffers or offsets each feature, by one distance or by its own.
#include "io/numbers.h"
#include "tools/one_layer.h"

#include <cpl_conv.h>
#include <math.h>

typedef struct {
    OneLayer *tool;
    bool gives_curves;
    NumberField field; ///< That holds the distances, if the user named one.
    double *distances; ///< One, or one for each feature. NaN for none.
    size_t distance_count;
    int pass_field; ///< Its index in the result, or -1.
    int64_t survivors, last_pass;
} Buffering;

static OptionId distance_option(const Job *job)
{
    return job->tool->variant == BUFFER_CURVES ? OPTION_OFFSET_DISTANCE : OPTION_DISTANCE;
}

static bool read_distances(Buffering *buffering)
{
    Job *job = buffering->tool->job;
    if (!number_field_read_all(&buffering->field, buffering->distances, 1))
        return false;
    int64_t missing = 0;
    for (size_t i = 0; i < buffering->distance_count; i++)
        missing += isnan(buffering->distances[i]) != 0;
    if (missing > 0)
        job_warn(job, "%lld of the features have no %s, and get no %s", (long long)missing,
                 job_text(job, OPTION_DISTANCE_FIELD, ""), job->tool->name);
    return true;
}

static int write_buffer(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count, int64_t pass)
{
    Buffering *buffering = user;
    OneLayer *tool = buffering->tool;
    buffering->survivors += pass == 1;
    buffering->last_pass = pass;
    if (buffering->pass_field >= 0)
        OGR_F_SetFieldInteger64(tool->result.feature, buffering->pass_field, pass);
    return !(result_inherit(&tool->result, &tool->source, parents[0]) &&
             result_write(&tool->result, (Wkb){wkb, size}, parents, count));
}

static int write_curve(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    return write_buffer(user, wkb, size, parents, count, 1);
}

static Shape result_shape(const Buffering *buffering)
{
    const Job *job = buffering->tool->job;
    Shape input = buffering->tool->source.shape;
    bool has_sides = buffering->gives_curves || job_choice(job, OPTION_SIDE) != VESICA_SIDE_BOTH;
    bool has_caps =
        !buffering->gives_curves && input.dimensions & (has_sides ? HAS_POINTS : HAS_POINTS | HAS_LINES);
    bool is_round = job_choice(job, OPTION_JOIN) == VESICA_JOIN_ROUND ||
                    (has_caps && job_choice(job, OPTION_CAP) == VESICA_CAP_ROUND);
    double widest = 0;
    for (size_t i = 0; i < buffering->distance_count; i++) {
        double distance = buffering->distances[i];
        widest = fmax(widest, has_sides && input.dimensions & HAS_LINES ? fabs(distance) : distance);
    }
    return (Shape){buffering->gives_curves ? HAS_LINES : HAS_AREAS, input.curved || is_round,
                   .extent = input.extent + 2 * widest};
}

static vesica_status call_engine(Buffering *buffering)
{
    Job *job = buffering->tool->job;
    const vesica_layer *layer = buffering->tool->source.layer;
    vesica_join join = (vesica_join)job_choice(job, OPTION_JOIN);
    double mitre_limit = job_number(job, OPTION_MITRE_LIMIT, 0);
    if (buffering->gives_curves)
        return vesica_layer_offset(job->context, layer, buffering->distances, buffering->distance_count, join,
                                   mitre_limit, write_curve, buffering);
    return vesica_layer_buffer_passes(
        job->context, layer, buffering->distances, buffering->distance_count,
        (vesica_side)job_choice(job, OPTION_SIDE), join, (vesica_cap)job_choice(job, OPTION_CAP), mitre_limit,
        (int64_t)job_number(job, OPTION_PASSES, 1), job_has(job, OPTION_DISSOLVE), write_buffer, buffering);
}

static bool compute(Buffering *buffering)
{
    OneLayer *tool = buffering->tool;
    Job *job = tool->job;
    Source *source = &tool->source;
    if (!result_begin(&tool->result, source->srs, result_shape(buffering)) ||
        !job_engine(job, call_engine(buffering)))
        return false;
    if (!job_has(job, OPTION_DISSOLVE) && !job_has(job, OPTION_PART) && buffering->survivors < source->count)
        summary_add_count(&job->summary, "vanished", source->count - buffering->survivors);
    if (job_has(job, OPTION_PASSES))
        summary_add_count(&job->summary, "passes", buffering->last_pass);
    return one_layer_report_invalid(tool);
}

static bool buffer(OneLayer *tool)
{
    Job *job = tool->job;
    Source *source = &tool->source;
    const char *name = job_text(job, OPTION_DISTANCE_FIELD, NULL);
    Buffering buffering = {tool, job->tool->variant == BUFFER_CURVES, .pass_field = -1};
    if ((name && !number_field_find(&buffering.field, source, name, OPTION_DISTANCE_FIELD)) ||
        (!job_has(job, OPTION_DISSOLVE) && !result_take_fields(&tool->result, source, "")))
        return false;
    if (job_has(job, OPTION_PASSES))
        buffering.pass_field = result_add_field(&tool->result, "pass", OFTInteger64);
    if (!one_layer_load(tool))
        return false;
    if (source->srs && OSRIsGeographic(source->srs))
        job_warn(job, "%s is in degrees, and so is the distance: for metres, project it first", source->name);
    buffering.distance_count = name ? (size_t)source->count : 1;
    buffering.distances = CPLCalloc(buffering.distance_count + 1, sizeof(double));
    buffering.distances[0] = job_number(job, distance_option(job), 0);
    bool done = (!name || read_distances(&buffering)) && compute(&buffering);
    CPLFree(buffering.distances);
    return done;
}

bool run_buffer(Job *job)
{
    if (job_has(job, distance_option(job)) == job_has(job, OPTION_DISTANCE_FIELD))
        return job_misuse(job, "%s needs either %s or %s", job->tool->name,
                          job_spelling(job, distance_option(job)), job_spelling(job, OPTION_DISTANCE_FIELD));
    if (job_number(job, OPTION_MITRE_LIMIT, 1) < 1)
        return job_misuse(job, "%s must be at least 1", job_spelling(job, OPTION_MITRE_LIMIT));
    if (job_number(job, OPTION_PASSES, 1) < 1)
        return job_misuse(job, "%s must be at least 1", job_spelling(job, OPTION_PASSES));
    return one_layer_run(job, buffer);
}
