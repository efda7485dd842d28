// The last stage of a call with a minimum area: it holds all pieces back, and gives them with their slivers
// merged.
#ifndef VESICA_LAYERS_SLIVER_STAGE_H
#define VESICA_LAYERS_SLIVER_STAGE_H

#include "layers/temp_layer.h"
#include "ops/coverage/slivers.h"

/// The caller sets the context of `pieces`, and all from `affinity` on.
typedef struct {
    TempLayer pieces;
    Pairs keys; ///< The one or two parents of each.
    size_t parent_count;
    AffinityFn affinity;
    const void *affinity_user;
    bool tells_changes; ///< Whether each sliver that changes hands comes too, as lost and as gained.
    Status (*deliver)(void *receiver, const OutputPiece *piece);
    void *receiver;
    Portion portion;
} SliverStage;

/// A `deliver` for the stage.
Status sliver_stage_hold(void *user, const OutputPiece *piece);

/// Gives the pieces in the order of their parents, unless `status` tells that making them failed. Frees the
/// stage.
Status sliver_stage_finish(SliverStage *stage, Status status);

/// The first parent of a piece, as the affinity knows it.
static inline Index sliver_stage_parent(const SliverStage *stage, Index piece)
{
    return pair_high(stage->keys.at[piece]);
}

#endif
