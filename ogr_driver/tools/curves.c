#include "tools/curves.h"

#include "csv/layout.h"
#include "io/paths.h"

#include <gdal.h>

/// Whether a data source is a layer, by its name or because GDAL knows it.
static bool is_surely_layer(const char *path)
{
    VSIStatBufL status;
    if (path_has_ending(path, "csv tsv psv wkt dxf zip") || VSIStatL(path, &status) != 0 ||
        VSI_ISDIR(status.st_mode))
        return true;
    return VSI_ISREG(status.st_mode) && !path_has_ending(path, "txt") &&
           GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL);
}

/// Reads polynomials, or finds that the text is a table of geometry after all.
static bool read_text(CurveInput *input, Job *job, const char *path)
{
    TextFile *file = text_open(job, path);
    if (!file)
        return false;
    Buffer text = {0}, line = {0};
    while (text_read_line(file, &line)) {
        buffer_add(&text, buffer_text(&line), line.size);
        buffer_add(&text, "\n", 1);
    }
    if (!job_failed(job) &&
        vesica_curves_add_text(job->context, input->curves, buffer_text(&text), text.size) != VESICA_OK) {
        text_rewind(file);
        input->is_layer =
            path_has_ending(path, "txt") &&
            layout_find(file, (Hints){.options = job_list(job, OPTION_OPEN_OPTION)}).columns > 0;
        if (!input->is_layer)
            job_fail(job, "%s: %s", path, vesica_context_error(job->context));
    }
    text_close(file);
    buffer_free(&text);
    buffer_free(&line);
    return !job_failed(job);
}

static bool read_layer(CurveInput *input, Job *job, const char *path)
{
    Source *source = &input->source;
    if (!job_set(job, OPTION_INPUT, path) || !source_open(source, job, SIDE_INPUT))
        return false;
    source->keeps_geometry = true;
    bool is_read = source_load(source);
    for (int64_t i = 0; is_read && i < source->count; i++) {
        Wkb wkb = source_geometry(source, i);
        is_read = !job_failed(job) &&
                  job_engine(job, vesica_curves_add_wkb(job->context, input->curves, wkb.bytes, wkb.size));
    }
    return is_read;
}

bool curve_input_read(CurveInput *input, Job *job)
{
    const char *path = job_text(job, OPTION_CURVES, "");
    if (!job_engine(job, vesica_curves_new(job->context, &input->curves)))
        return false;
    input->is_layer = job->host.datasets[SIDE_INPUT] || is_surely_layer(path);
    if (!input->is_layer && !read_text(input, job, path))
        return false;
    if (input->is_layer && !read_layer(input, job, path))
        return false;
    if (vesica_curves_count(input->curves) == 0)
        job_warn(job, "%s has no curves", path);
    return true;
}

void curve_input_free(CurveInput *input)
{
    vesica_curves_free(input->curves);
    source_free(&input->source);
}

int64_t curve_input_id(CurveInput *input, int64_t curve)
{
    return input->is_layer ? source_id(&input->source, curve) : curve + 1;
}
