// The buffers or offset curves of a layer's features, pass after pass.
#ifndef VESICA_LAYERS_BUFFER_H
#define VESICA_LAYERS_BUFFER_H

#include "layers/layer.h"
#include "ops/buffer/offset.h"

typedef struct {
    const double *distances; ///< Finite, or NaN for a feature that is to be left out.
    size_t distance_count;   ///< 1, or the number of features.
    BufferStyle style;
    LineSide side;
    bool gives_curves; ///< Offset curves, in place of buffers.
    bool dissolves;
    int64_t passes; ///< At least 1.
} LayerBuffering;

/// What `vesica_layer_buffer_passes` does, within a call whose arena holds nothing.
Status layer_buffer(vesica_context *context, const vesica_layer *layer, const LayerBuffering *buffering,
                    vesica_pass_fn piece, void *user);

#endif
