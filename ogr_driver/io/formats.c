// Chooses who reads and who writes a file.
#include "dxf/dxf.h"
#include "io/sink.h"
#include "io/source.h"

const SourceFormat *source_format_of(const char *path)
{
    static const SourceFormat *const OWN_FORMATS[] = {&CSV_SOURCE, &DXF_SOURCE};
    for (size_t i = 0; i < COUNT_OF(OWN_FORMATS); i++)
        if (OWN_FORMATS[i]->claims(path))
            return OWN_FORMATS[i];
    return &GDAL_SOURCE;
}

bool output_is_stream(const Job *job)
{
    const char *output = job_text(job, OPTION_OUTPUT, "");
    return STARTS_WITH(output, "/vsistdout") || strcmp(output, "/dev/stdout") == 0;
}

Sink *sink_open(Job *job)
{
    if (dxf_is_output(job))
        return dxf_sink_open(job);
    Sink *sink = gdal_sink_open(job);
    return sink && job_is_threaded(job) ? sink_in_background(job, sink) : sink;
}
