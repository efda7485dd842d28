// A layer: its geometries as they were given, and what planning needs to know of each.
#ifndef VESICA_LAYERS_LAYER_H
#define VESICA_LAYERS_LAYER_H

#include "context/context.h"
#include "index/overlap_depth.h"
#include "layers/store.h"

/// The most features in a layer, so that those of two can be numbered together.
enum { MAX_FEATURES = 1000000000 };

/// A zeroed layer is empty.
struct vesica_layer {
    Arena arena;
    Store store;
    ARRAY(Stored) geometries;
    ARRAY(Box) boxes; ///< Empty for a feature without points.
    ARRAY(float) fills;
    ARRAY(bool) has_holes;
    ARRAY(bool) is_null; ///< Whether it has no geometry, not even an empty one.
    Indices weights;     ///< The number of points.
    Box extent;          ///< Set once there is a feature.
    /// A layer of intermediate results has their provenance, by ordinals, and where each feature's ends.
    Provenances provenance;
    Indices provenance_ends;
    int64_t arc_count;
    int dimensions;
    bool has_z, has_m;
};

/// Appends a geometry, or nothing if `wkb` is NULL. `memory` is the budget of the whole call.
Status layer_append(Task *task, vesica_layer *layer, const void *wkb, size_t size, uint64_t memory);

/// `layer_append` in the middle of a call, whose working memory it leaves alone.
Status layer_append_within(vesica_context *context, vesica_layer *layer, const void *wkb, size_t size);

/// Frees all that a layer holds, and leaves it empty.
void layer_clear(vesica_layer *layer);

/// Appends a geometry, mended if it is broken, to the current feature of a geometry.
Status layer_read(Task *task, const vesica_layer *layer, Index feature, Bytes *buffer, Geometry *geometry);

/// For a loop that is at the first of some features: starts to fetch later ones into the cache. Each is
/// listed as its number plus `offset`.
void layer_prefetch(const vesica_layer *layer, List features, Index offset);

/// Gives the paths from `first_path` on, which were read from a feature, its provenance. A feature that the
/// user gave is its own origin, in the layer `side`.
Status layer_trace(Arena *arena, const vesica_layer *layer, Index side, Index feature, Index first_path,
                   Geometry *geometry);

static inline Box layer_extent(const vesica_layer *layer)
{
    return layer && layer->boxes.count ? layer->extent : EMPTY_BOX;
}

#endif
