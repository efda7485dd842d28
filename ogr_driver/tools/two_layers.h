// What the tools share that read an input and a method layer, and write one layer.
#ifndef VESICA_TOOLS_TWO_LAYERS_H
#define VESICA_TOOLS_TWO_LAYERS_H

#include "io/result.h"
#include "tools/tools.h"

typedef struct {
    Job *job;
    Source input, method;
    Result result;
} TwoLayers;

/// Opens both layers, lets `work` describe the result, load them and compute, and frees all.
bool two_layers_run(Job *job, bool (*work)(TwoLayers *tool));

/// Takes the fields of both layers, with the prefixes input_ and method_ if both give some.
bool two_layers_take_fields(TwoLayers *tool);

/// Reads both layers in one coordinate system, and begins the stage of computing. `is_all_used` is as for
/// `source_align`.
bool two_layers_load(TwoLayers *tool, bool is_all_used);

/// Ends the result, and names the invalid features of both layers, as the last stage.
bool two_layers_end(TwoLayers *tool);

#endif
