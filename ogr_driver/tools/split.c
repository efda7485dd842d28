// Cuts the input by the method layer, and writes each piece as a feature.
#include "tools/two_layers.h"

static int write_piece(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                       size_t count)
{
    TwoLayers *tool = user;
    return !(result_inherit(&tool->result, &tool->input, parents[0]) &&
             result_write(&tool->result, (Wkb){wkb, size}, parents, count));
}

/// Features without geometry have no pieces. Their rows come last, and in the first share.
static bool write_empty_features(TwoLayers *tool)
{
    Source *input = &tool->input;
    if (job_number(tool->job, OPTION_PART, 1) > 1)
        return true;
    for (int64_t i = 0; i < input->count; i++)
        if (source_is_empty(input, i) && !(result_inherit(&tool->result, input, i) &&
                                           result_write_unobserved(&tool->result, source_geometry(input, i))))
            return false;
    return true;
}

static bool split(TwoLayers *tool)
{
    Job *job = tool->job;
    Source *input = &tool->input, *method = &tool->method;
    if (!result_take_fields(&tool->result, input, "") || !two_layers_load(tool, false))
        return false;
    Shape shape = input->shape;
    shape.curved |= method->shape.curved && (shape.dimensions & HAS_AREAS);
    return result_begin(&tool->result, input->srs, shape) &&
           job_engine(job,
                      vesica_layer_split(job->context, input->layer, method->layer, write_piece, tool)) &&
           write_empty_features(tool) && two_layers_end(tool);
}

bool run_split(Job *job)
{
    return two_layers_run(job, split);
}
