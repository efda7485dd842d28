// Any delimited text is refused with a message, or loads with a record for each feature.
#include "fuzz.h"

#include "io/source.h"

#include <cpl_error.h>
#include <cpl_vsi.h>

static const char PATH[] = "/vsimem/fuzz.csv";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    CPLSetErrorHandler(CPLQuietErrorHandler);
    VSIFCloseL(VSIFileFromMemBuffer(PATH, (GByte *)data, size, FALSE));
    Job job;
    job_init(&job, tool_named("check"), (Host){0});
    FUZZ_CHECK(job_set(&job, OPTION_INPUT, PATH) &&
               job_set(&job, OPTION_OPEN_OPTION, "AUTODETECT_TYPE=YES") &&
               job_set(&job, OPTION_SKIP_FAILURES, NULL) && job_prepare(&job));

    Source source;
    bool is_read = source_open(&source, &job, SIDE_INPUT) && source_load(&source);
    FUZZ_CHECK(is_read != job_failed(&job));
    FUZZ_CHECK(!is_read || records_count(source.records) == vesica_layer_count(source.layer));
    source_free(&source);
    job_free(&job);
    VSIUnlink(PATH);
    return 0;
}
