// Chooses who reads and who writes a file.
#include "io/sink.h"
#include "io/source.h"

const SourceFormat *source_format_of(const char *path)
{
    static const SourceFormat *const OWN_FORMATS[] = {&CSV_SOURCE};
    for (size_t i = 0; i < COUNT_OF(OWN_FORMATS); i++)
        if (OWN_FORMATS[i]->claims(path))
            return OWN_FORMATS[i];
    return &GDAL_SOURCE;
}

Sink *sink_open(Job *job)
{
    Sink *sink = gdal_sink_open(job);
    return sink && job_is_threaded(job) ? sink_in_background(job, sink) : sink;
}
