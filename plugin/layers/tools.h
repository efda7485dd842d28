// Running an operation on the map of one layer.
#ifndef VESICA_LAYERS_TOOLS_H
#define VESICA_LAYERS_TOOLS_H

#include "layers/job.h"
#include "ops/chart.h"

/// What a batch must see to give its pieces.
typedef enum {
    NEEDS_STRATUM,     ///< The neighbours of its features, except where they overlap heavily.
    NEEDS_NEIGHBOURS,  ///< All their neighbours.
    NEEDS_WHOLE_LAYER, ///< Everything, because a piece need not lie in any feature's box.
} Scope;

typedef struct {
    Status (*give)(Task *task, const Chart *chart, const Sink *sink);
    Scope scope;
} Tool;

Status run_tool(vesica_context *context, const vesica_layer *layer, Tool tool, Callbacks callbacks);

#endif
