#include "dxf/inputs.h"

#include "dxf/units.h"

#include <cpl_string.h>

DxfInputs *dxf_inputs_new(void)
{
    return CPLCalloc(1, sizeof(DxfInputs));
}

void dxf_inputs_free(DxfInputs *inputs)
{
    for (int side = 0; side < 2; side++) {
        fitting_free(&inputs->fittings[side]);
        dxf_drawing_free(&inputs->drawings[side]);
    }
    CPLFree(inputs);
}

int dxf_chosen_units(Job *job)
{
    const char *name = job_text(job, OPTION_UNITS, "none");
    if (unit_named(name) < 0)
        job_misuse(job, "%s: there is no unit '%s': give mm, cm, m, km, in, ft, us-ft or none",
                   job_spelling(job, OPTION_UNITS), name);
    return unit_named(name);
}

static void warn_of_skipped(Job *job, const DxfDrawing *drawing)
{
    Buffer kinds = {0};
    int64_t count = 0;
    for (size_t i = 0; i < drawing->skipped.count; i++) {
        buffer_add_comma(&kinds);
        buffer_print(&kinds, "%lld %.40s", (long long)drawing->skipped.at[i].count,
                     drawing->skipped.at[i].kind);
        count += drawing->skipped.at[i].count;
    }
    if (count > 0)
        job_warn(job, "%s: skipped %lld %s: %s", drawing->tags.path, (long long)count,
                 count == 1 ? "entity" : "entities", kinds.at);
    buffer_free(&kinds);
}

bool dxf_inputs_read(DxfInputs *inputs, Source *source, const void *bytes, size_t size)
{
    Job *job = source->job;
    DxfDrawing *drawing = &inputs->drawings[source->side];
    *drawing = (DxfDrawing){.tags = {.job = job, .path = source->path}};
    int chosen = dxf_chosen_units(job);
    if (chosen < 0 || !dxf_read(drawing, bytes, size, source->chosen_layer))
        return false;
    warn_of_skipped(job, drawing);

    double own = unit_length(drawing->units);
    if (job_has(job, OPTION_UNITS))
        inputs->units = chosen;
    else if (!inputs->units && own > 0)
        inputs->units = drawing->units;
    source->unit = unit_length(inputs->units);
    if (own > 0 && source->unit > 0 && own != source->unit) {
        dxf_rescale(drawing, own, source->unit);
        if (!chosen)
            job_warn(
                job,
                "%s is converted from its unit, the %s, to the input's, the %s: %s none keeps its numbers",
                source->path, unit_name(drawing->units), unit_name(inputs->units),
                job_spelling(job, OPTION_UNITS));
    }
    inputs->fittings[source->side] = (Fitting){drawing, .max_error = job_number(job, OPTION_MAX_ERROR, 0)};
    inputs->open.sides[source->side] = &inputs->fittings[source->side];
    return true;
}

static double resolution_of(const DxfDrawing *drawing)
{
    double resolution = 0;
    for (size_t i = 0; i < drawing->figure.strokes.count; i++) {
        Stroke stroke = drawing->figure.strokes.at[i];
        resolution = fmax(resolution, fmax(resolution_at(stroke.start), resolution_at(stroke.end)));
    }
    for (size_t i = 0; i < drawing->curves.count; i++)
        resolution = fmax(resolution, freeform_resolution(drawing->curves.at[i]));
    return resolution;
}

static int is_cancelled(void *job, double done)
{
    (void)done;
    return job_failed(job);
}

/// Without the meetings, results are still valid, and as near to the curves as their fit is.
static void find_meetings(Fittings fittings, Job *job)
{
    vesica_context *context = vesica_context_new();
    vesica_context_set_progress(context, is_cancelled, job);
    if (fittings_find_meetings(fittings, context) != VESICA_OK && !job_failed(job))
        job_warn(
            job,
            "ellipses and splines are cut where their fitted arcs meet, since the sweep cannot take them: %s",
            vesica_context_error(context));
    vesica_context_free(context);
}

bool dxf_inputs_prepare(DxfInputs *inputs, Job *job)
{
    if (!inputs->is_prepared && inputs->drawings[0].curves.count + inputs->drawings[1].curves.count > 0) {
        double chosen = fmax(job_number(job, OPTION_TOLERANCE, 0), job_number(job, OPTION_GRID, 0));
        double rounding = fmax(resolution_of(&inputs->drawings[0]), resolution_of(&inputs->drawings[1]));
        inputs->fittings[0].resolution = inputs->fittings[1].resolution = fmax(2 * chosen, rounding);
        find_meetings(inputs->open, job);
    }
    inputs->is_prepared = true;
    return !job_failed(job);
}

static void report_skipped(const DxfDrawing *drawing, Summary *summary, const char *key)
{
    Buffer json = {0};
    int64_t count = 0;
    buffer_print(&json, "{");
    for (size_t i = 0; i < drawing->skipped.count; i++) {
        buffer_print(&json, "%s", i ? ", " : "");
        buffer_add_json(&json, drawing->skipped.at[i].kind);
        buffer_print(&json, ": %lld", (long long)drawing->skipped.at[i].count);
        count += drawing->skipped.at[i].count;
    }
    buffer_print(&json, "}");
    summary_add(summary, key, json.at, count ? CPLSPrintf("%lld", (long long)count) : NULL);
    buffer_free(&json);
}

void dxf_inputs_report(const DxfInputs *inputs, Job *job)
{
    Summary *summary = &job->summary;
    if (inputs->units)
        summary_add_text(summary, "units", unit_symbol(inputs->units));
    for (int side = 0; side < 2; side++)
        if (inputs->open.sides[side])
            report_skipped(&inputs->drawings[side], summary,
                           side == SIDE_INPUT ? "input_skipped_entities" : "method_skipped_entities");
    summary->error_bound += fmax(inputs->fittings[0].error, inputs->fittings[1].error);
}
