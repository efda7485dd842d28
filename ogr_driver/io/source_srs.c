#include "io/source_srs.h"

#include "io/errors.h"
#include "io/result.h"
#include "io/srs.h"

#include <math.h>

/// Layers lie nowhere near each other if the gap between them is this many times the size of the larger.
#define FAR_APART 10

static OptionId srs_option(const Source *source)
{
    return source->format == &LITERAL_SOURCE ? OPTION_GEOMETRY_CRS
                                             : source_option(source, OPTION_INPUT_CRS, OPTION_METHOD_CRS);
}

/// Takes over `srs`, which may be NULL.
static void set_srs(Source *source, OGRSpatialReferenceH srs)
{
    OSRDestroySpatialReference(source->srs);
    source->srs = srs;
    if (srs)
        source->unit = OSRIsGeographic(srs) ? 0 : OSRGetLinearUnits(srs, NULL);
}

bool source_take_stated_srs(Source *source)
{
    Job *job = source->job;
    bool is_stated = job_has(job, srs_option(source));
    set_srs(source, is_stated     ? srs_from_option(job, srs_option(source))
                    : source->srs ? OSRClone(source->srs)
                                  : NULL);
    source->lacks_srs = !source->srs;
    return source->srs || !is_stated;
}

static void borrow_srs(Source *without, const Source *with)
{
    Job *job = without->job;
    if (without->format != &LITERAL_SOURCE)
        job_warn(job, "the %s layer %s has no coordinate system: taking it to be %s, as in %s",
                 without->side == SIDE_INPUT ? "input" : "method", without->name, OSRGetName(with->srs),
                 with->name);
    if (with->unit > 0 && without->unit > 0 &&
        strcmp(vesica_unit_name(with->unit), vesica_unit_name(without->unit)) != 0)
        job_warn(job,
                 "%s says that its unit is the %s, but its numbers are used as they are: %s %s converts them",
                 without->path, vesica_unit_name(without->unit), job_spelling(job, OPTION_UNITS),
                 vesica_unit_symbol(with->unit));
    set_srs(without, srs_easting_first(with->srs));
}

void source_align(Source *input, Source *method, bool is_all_used)
{
    if (!input->srs != !method->srs)
        borrow_srs(input->srs ? method : input, input->srs ? input : method);
    method->input = input;
    method->vicinity.is_all_used = is_all_used;
}

/// Returns NULL if there is none, or after failing the job.
static OGRSpatialReferenceH working_srs(Source *source)
{
    Job *job = source->job;
    if (source->input)
        return source->input->srs ? OSRClone(source->input->srs) : NULL;
    if (job_has(job, OPTION_OUTPUT_CRS) && source->type != wkbNone && !source->srs)
        job_misuse(job, "%s has no coordinate system to reproject from: name it with %s", source->name,
                   job_spelling(job, OPTION_INPUT_CRS));
    if (!source->srs)
        return NULL;
    return job_has(job, OPTION_OUTPUT_CRS) ? srs_from_option(job, OPTION_OUTPUT_CRS)
                                           : srs_easting_first(source->srs);
}

bool source_needs_no_reprojection(const Source *method)
{
    return !method->input->srs ||
           (srs_agree(method->srs, method->input->srs) && srs_is_easting_first(method->srs));
}

bool source_begin_reprojection(Source *source)
{
    Job *job = source->job;
    OGRSpatialReferenceH working = working_srs(source);
    if (!working)
        return !job_failed(job);
    bool is_same = srs_agree(source->srs, working);
    if (!is_same || !srs_is_easting_first(source->srs)) {
        if (source->input)
            memcpy(source->vicinity.box, source->input->box, sizeof source->box);
        errors_reset();
        source->reprojection = reprojection_new(source->srs, working,
                                                (source->is_fine ? FINE_SHARE : 1) *
                                                    result_max_error(job, working, source->shape),
                                                source->vicinity);
        if (!source->reprojection)
            job_fail(job, "cannot reproject %s from %s to %s: %s", source->name, OSRGetName(source->srs),
                     OSRGetName(working), errors_first("no transformation is known"));
        else if (source->input && !is_same && !job_has(job, OPTION_OUTPUT_CRS))
            job_warn(job, "reprojecting the method layer %s from %s to %s", source->name,
                     OSRGetName(source->srs), OSRGetName(working));
    }
    set_srs(source, working);
    return !job_failed(job);
}

static bool lie_far_apart(const Source *a, const Source *b)
{
    double gap = fmax(fmax(a->box[0] - b->box[2], b->box[0] - a->box[2]),
                      fmax(a->box[1] - b->box[3], b->box[1] - a->box[3]));
    return isfinite(gap) && gap > FAR_APART * fmax(a->shape.extent, b->shape.extent);
}

bool source_end_reprojection(Source *source)
{
    Job *job = source->job;
    const Source *without = !source->input             ? NULL
                            : source->lacks_srs        ? source
                            : source->input->lacks_srs ? source->input
                                                       : NULL;
    if (without && !job_has_literal_method(job) && lie_far_apart(source, source->input))
        job_warn(job, "%s has no coordinate system, and lies nowhere near %s: name its own with %s",
                 without->name, (without == source ? source->input : source)->name,
                 job_spelling(job, srs_option(without)));
    if (!source->reprojection)
        return true;
    job_trace(job, false); // The segments are no longer those of a drawing.
    job->reading_error += reprojection_error(source->reprojection);
    if (source->cut > 0 && source->box[0] > source->box[2] && source->vicinity.is_all_used && !source->input)
        return job_fail(job,
                        "no feature of %s can be reprojected to %s: if its coordinate system is wrong, name "
                        "the right one with %s",
                        source->name, OSRGetName(source->srs), job_spelling(job, srs_option(source)));
    if (source->cut > 0)
        job_warn(job, "%lld of the features of %s reach beyond where %s holds: leaving out what lies there",
                 (long long)source->cut, source->name, OSRGetName(source->srs));
    return true;
}
