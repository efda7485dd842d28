// The pieces of one stage of a call, kept as the features of a layer for the next.
#ifndef VESICA_LAYERS_TEMP_LAYER_H
#define VESICA_LAYERS_TEMP_LAYER_H

#include "layers/batch.h"

typedef struct {
    vesica_context *context;
    vesica_layer layer;
    Indices parents, batches; ///< For each.
} TempLayer;

/// A `deliver` for a temporary layer.
Status temp_layer_add(void *temp, const OutputPiece *piece);

/// Gives a piece the WKB and the provenance of a feature. The WKB may be read into `buffer`.
Status temp_layer_get(Task *task, const TempLayer *temp, Index feature, Bytes *buffer, OutputPiece *piece);

/// Puts the features in the order of their parents, by `precedes` or else by number. That order does not
/// depend on the batches that made them.
Status temp_layer_sort(TempLayer *temp, Precedes precedes, void *user);

#endif
