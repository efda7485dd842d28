#include "tools/one_layer.h"

bool one_layer_run(Job *job, bool (*work)(OneLayer *tool))
{
    OneLayer tool = {.job = job};
    result_init(&tool.result, job, NULL);
    bool done = source_open(&tool.source, job, SIDE_INPUT) && work(&tool);
    result_free(&tool.result);
    source_free(&tool.source);
    return done;
}

bool one_layer_load(OneLayer *tool)
{
    job_stage(tool->job, SHARE_READ);
    bool loaded = source_load(&tool->source);
    job_stage(tool->job, SHARE_COMPUTED);
    return loaded;
}

bool one_layer_report_invalid(OneLayer *tool)
{
    job_stage(tool->job, SHARE_CHECKED);
    return source_report_invalid(&tool->source, NULL);
}

void one_layer_list_ids(OneLayer *tool, const int64_t *features, size_t count, const char *separator,
                        Buffer *list)
{
    for (size_t i = 0; i < count; i++)
        buffer_print(list, "%s%lld", i > 0 ? separator : "",
                     (long long)source_id(&tool->source, features[i]));
}
