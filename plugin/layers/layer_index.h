// The features of a layer that a call needs, indexed.
#ifndef VESICA_LAYERS_LAYER_INDEX_H
#define VESICA_LAYERS_LAYER_INDEX_H

#include "layers/layer.h"

/// Stands for all tiers of an index.
#define ALL_TIERS NONE

/// Stands for all but tier 0.
#define HEAVY_TIERS (NONE - 1)

#define EVERYWHERE ((Box){-INFINITY, -INFINITY, INFINITY, INFINITY})

/// Features that cross each other heavily are dealt into tiers, in each of which they are apart. The rest are
/// tier 0.
typedef struct {
    const vesica_layer *layer; ///< NULL in an index of nothing.
    Index side;                ///< 1 for the method layer of the user's call, and otherwise 0.
    OverlapDepth overlap;
    Lists tiers;
    Index *tier_of;
} LayerIndex;

/// Makes an index of the features whose boxes meet `region`.
Status layer_index_make(vesica_context *context, const vesica_layer *layer, Box region, LayerIndex *index);

/// The same for those of them that are wanted. NULL stands for all.
Status layer_index_make_of_some(vesica_context *context, const vesica_layer *layer, Box region,
                                const bool *is_wanted, LayerIndex *index);

/// Makes an index of all features as tier 0, however they overlap.
Status layer_index_make_flat(Task *task, const vesica_layer *layer, LayerIndex *index);

/// Appends the features of a tier whose boxes meet `window`, with `offset` added to each.
Status layer_index_find(const LayerIndex *index, Arena *arena, Index tier, Box window, Index offset,
                        Indices *found);

static inline bool layer_index_is_heavy(const LayerIndex *index)
{
    return index->tiers.count > 1;
}

/// Warns that each tier gets its own map, if either index is heavy.
Status layer_index_warn_of_tiers(vesica_context *context, const LayerIndex indexes[2]);

#endif
