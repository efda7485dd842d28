#include "tools/two_layers.h"

bool two_layers_run(Job *job, bool (*work)(TwoLayers *tool))
{
    TwoLayers tool = {.job = job};
    result_init(&tool.result, job, NULL);
    bool done = source_open(&tool.input, job, SIDE_INPUT) && source_open(&tool.method, job, SIDE_METHOD) &&
                work(&tool);
    result_free(&tool.result);
    source_free(&tool.input);
    source_free(&tool.method);
    return done;
}

static bool gives_fields(const Source *source, OptionId none)
{
    return !job_has(source->job, none) && OGR_FD_GetFieldCount(source->fields) > 0;
}

bool two_layers_take_fields(TwoLayers *tool)
{
    bool both = gives_fields(&tool->input, OPTION_NO_INPUT_FIELD) &&
                gives_fields(&tool->method, OPTION_NO_METHOD_FIELD);
    return result_take_fields(&tool->result, &tool->input, both ? "input_" : "") &&
           result_take_fields(&tool->result, &tool->method, both ? "method_" : "");
}

bool two_layers_load(TwoLayers *tool, bool is_all_used)
{
    source_align(&tool->input, &tool->method, is_all_used);
    bool loaded = source_load_both(&tool->input, &tool->method, SHARE_READ);
    job_stage(tool->job, SHARE_COMPUTED);
    return loaded;
}

bool two_layers_end(TwoLayers *tool)
{
    if (!result_end(&tool->result))
        return false;
    // The check comes last, so that it runs while the writer catches up.
    job_stage(tool->job, SHARE_CHECKED);
    return source_report_invalid(&tool->input, NULL) && source_report_invalid(&tool->method, NULL);
}
