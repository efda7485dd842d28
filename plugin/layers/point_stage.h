// The first stage of an overlay in which one layer is nothing but points. It gives the pieces of the features
// whose points can simply be located, and leaves the others to the map.
#ifndef VESICA_LAYERS_POINT_STAGE_H
#define VESICA_LAYERS_POINT_STAGE_H

#include "layers/batch.h"

typedef struct {
    BatchPlan plan; ///< Only the index of the other layer has a tree.
    unsigned kinds; ///< Of the pieces.
    int side;       ///< That of the points.
    bool is_plain;  ///< Whether each feature of them is one point, without Z or M.
    /// For each feature of each layer, whether the map still needs it. NULL stands for all.
    bool *is_left[2];
    bool needs_map;
    Box *windows; ///< For each batch, the box of its features.
} PointStage;

/// Which layer the stage can take as its points, or -1.
int point_stage_side(const vesica_context *context, unsigned kinds, const vesica_layer *const layers[2]);

/// Plans the stage. The caller then gives the plan its receiver, and says whether pieces have Z and M.
Status point_stage_plan(vesica_context *context, unsigned kinds, const vesica_layer *const layers[2],
                        int side, PointStage *stage);

/// Delivers the pieces, and finds what is left.
Status point_stage_run(PointStage *stage);

#endif
