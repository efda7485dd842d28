// Plans that unite the features of each group within each batch.
#ifndef VESICA_LAYERS_PARTIAL_UNION_H
#define VESICA_LAYERS_PARTIAL_UNION_H

#include "layers/temp_layer.h"

typedef struct {
    /// For each feature, the first feature of its group. NULL makes each feature a group.
    const Index *leader_of;
    bool is_partial; ///< As `dissolve` takes it.
} Grouping;

/// Runs a plan whose batches have been made. The parent of each piece is a feature of its group.
Status partial_union_run(BatchPlan *plan, Grouping grouping, Status (*deliver)(void *, const OutputPiece *),
                         void *receiver);

/// Fills an empty temporary layer with features that together cover what an index does, and overlap little:
/// those of tier 0 as they are, and then unions of the others. That is `share` of the call's remaining work.
Status partial_union_of(LayerIndex index, double share, TempLayer *temp);

#endif
