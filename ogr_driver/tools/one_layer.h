// What the tools share that read one layer and write one.
#ifndef VESICA_TOOLS_ONE_LAYER_H
#define VESICA_TOOLS_ONE_LAYER_H

#include "io/result.h"
#include "tools/tools.h"

typedef struct {
    Job *job;
    Source source;
    Result result;
} OneLayer;

/// Opens the input, lets `work` describe the result, load the input and compute, and frees all.
bool one_layer_run(Job *job, bool (*work)(OneLayer *tool));

/// Reads the input, and begins the stage of computing.
bool one_layer_load(OneLayer *tool);

/// Names the input's invalid features, as the last stage.
bool one_layer_report_invalid(OneLayer *tool);

/// Adds the ids of some features to `list`, with `separator` between them.
void one_layer_list_ids(OneLayer *tool, const int64_t *features, size_t count, const char *separator,
                        Buffer *list);

#endif
