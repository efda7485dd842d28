#include "io/source_filter.h"

#include "io/errors.h"
#include "io/geometry.h"

bool source_refuse_condition(Source *source)
{
    return job_misuse(source->job, "%s does not apply to %s: %s",
                      job_spelling(source->job, source_option(source, OPTION_WHERE, OPTION_METHOD_WHERE)),
                      source->name, errors_first("it is no condition"));
}

bool source_prepare_filter(Source *source)
{
    const char *text = job_text(source->job, source_option(source, OPTION_WHERE, OPTION_METHOD_WHERE), "");
    if (!*text || source->applies_where)
        return true;
    errors_reset();
    source->condition = condition_new(source->fields, text);
    return source->condition || source_refuse_condition(source);
}

const double *source_filter_box(const Source *source)
{
    const Job *job = source->job;
    return source->side == SIDE_INPUT && job_has(job, OPTION_BBOX) && !job_has_literal_method(job)
               ? job_numbers(job, OPTION_BBOX)
               : NULL;
}

/// Geometry that cannot be read passes, so that it is reported.
static bool meets_box(Source *source, Wkb wkb, const double window[4])
{
    vesica_context *context = source->job->context;
    double box[4];
    if (!wkb.bytes || vesica_extent(context, wkb.bytes, wkb.size, box) != VESICA_OK)
        return wkb.bytes;
    if (box[0] > window[2] || box[1] > window[3] || box[2] < window[0] || box[3] < window[1])
        return false;
    if (box[0] >= window[0] && box[1] >= window[1] && box[2] <= window[2] && box[3] <= window[3])
        return true;
    Wkb shape = geometry_of_box(window, &source->scratch);
    int meets = true;
    return vesica_predicate(context, VESICA_INTERSECTS, wkb.bytes, wkb.size, shape.bytes, shape.size,
                            &meets) != VESICA_OK ||
           meets;
}

bool source_wants_place(Source *source, Wkb wkb)
{
    const double *box = source_filter_box(source);
    return !box || meets_box(source, wkb, box);
}
