// Running an operation on the map of one layer.
#ifndef VESICA_LAYERS_TOOLS_H
#define VESICA_LAYERS_TOOLS_H

#include "layers/batch.h"
#include "ops/labelled_map.h"

/// What a batch must see to give its pieces.
typedef enum {
    NEEDS_TIER,        ///< The neighbours of its features, except where they overlap heavily.
    NEEDS_NEIGHBOURS,  ///< All their neighbours.
    NEEDS_WHOLE_LAYER, ///< Everything, because a piece need not lie in any feature's box.
} Scope;

typedef struct {
    Status (*give)(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);
    Scope scope;
    /// In place of `give`, for a tool that heeds the overlap tolerance.
    Status (*give_within)(Task *task, const LabelledMap *labelled, double tolerance,
                          const PieceConsumer *consumer);
} MapTool;

Status run_tool(vesica_context *context, const vesica_layer *layer, MapTool tool, Callbacks callbacks);

#endif
