// The features of a layer that a call needs, indexed.
#ifndef VESICA_LAYERS_VIEW_H
#define VESICA_LAYERS_VIEW_H

#include "layers/layer.h"

/// Stands for all strata of a view.
#define ALL_STRATA NONE

#define EVERYWHERE ((Box){-INFINITY, -INFINITY, INFINITY, INFINITY})

/// Features that overlap heavily are dealt into strata, in each of which they are apart. The rest are
/// stratum 0.
typedef struct {
    const vesica_layer *layer; ///< NULL in a view of nothing.
    Crowd crowd;
    Lists strata;
    Index *stratum_of;
} View;

/// Makes a view of the features whose boxes meet `region`.
Status view_make(Arena *arena, const vesica_layer *layer, Box region, View *view);

/// Appends the features of a stratum whose boxes meet `window`, with `offset` added to each.
Status view_find(const View *view, Arena *arena, Index stratum, Box window, Index offset, Indices *found);

static inline bool view_is_heavy(const View *view)
{
    return view->strata.count > 1;
}

#endif
