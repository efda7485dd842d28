// Chooses who reads and who writes a file.
#include "certify/held_sink.h"
#include "io/dxf.h"
#include "io/gdal_sink.h"
#include "io/paths.h"
#include "io/sink.h"
#include "io/source.h"
#include "io/svg.h"

#include <cpl_conv.h>
#include <cpl_string.h>

static bool is_allowed(const Job *job, const char *format)
{
    return CSLFindString((CSLConstList)job_list(job, OPTION_INPUT_FORMAT), format) >= 0;
}

const SourceFormat *source_format_of(const Job *job, const char *path)
{
    static const SourceFormat *const OWN_FORMATS[] = {&CSV_SOURCE, &DXF_SOURCE, &SVG_SOURCE};
    int allowed = CSLCount((CSLConstList)job_list(job, OPTION_INPUT_FORMAT));
    bool is_file = path_is_local(path) || STARTS_WITH(path, "/vsi");
    for (size_t i = 0; is_file && i < COUNT_OF(OWN_FORMATS); i++) {
        const SourceFormat *format = OWN_FORMATS[i];
        bool has_ending = path_has_ending(path, format->endings);
        if (allowed == 0 ? has_ending : is_allowed(job, format->name) && (has_ending || allowed == 1))
            return format;
    }
    return &GDAL_SOURCE;
}

bool output_is_stream(const Job *job)
{
    const char *output = job_text(job, OPTION_OUTPUT, "");
    return STARTS_WITH(output, "/vsistdout") || strcmp(output, "/dev/stdout") == 0;
}

/// Takes an OUTPUT such as GeoJSON:roads.txt for a format and a file. That of a database stays whole.
static bool split_output(Job *job)
{
    GDALDriverH driver = path_prefix_driver(job_text(job, OPTION_OUTPUT, ""));
    if (!driver || !GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL))
        return true;
    const char *format = GDALGetDriverShortName(driver);
    char *path = CPLStrdup(path_without_prefix(job_text(job, OPTION_OUTPUT, "")));
    job_unset(job, OPTION_OUTPUT);
    bool is_split = job_set(job, OPTION_OUTPUT, path) &&
                    (EQUAL(job_text(job, OPTION_FORMAT, ""), format) || job_set(job, OPTION_FORMAT, format));
    CPLFree(path);
    return is_split;
}

static bool suits_drawing_options(Job *job)
{
    if (job_has(job, OPTION_KEEP_OTHER) && !dxf_is_output(job))
        return job_misuse(job, "%s applies only if the output is DXF", job_spelling(job, OPTION_KEEP_OTHER));
    if (job_has(job, OPTION_OUTLINES) && !dxf_is_output(job) && !svg_is_output(job))
        return job_misuse(job, "%s applies only if the output is DXF or SVG",
                          job_spelling(job, OPTION_OUTLINES));
    return true;
}

Sink *sink_open(Job *job)
{
    if (!split_output(job) || !suits_drawing_options(job))
        return NULL;
    if (dxf_is_output(job))
        return dxf_sink_open(job);
    if (svg_is_output(job))
        return svg_sink_open(job);
    Sink *sink = gdal_sink_open(job);
    if (sink && destination_holds_back(gdal_sink_destination(sink)))
        return held_sink_open(job, sink);
    return sink && job_is_threaded(job) ? sink_in_background(job, sink) : sink;
}
