// Dissolving layers.
#ifndef VESICA_LAYERS_DISSOLVE_H
#define VESICA_LAYERS_DISSOLVE_H

#include "layers/layer.h"

/// What `vesica_layer_dissolve` does, within a call.
Status layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                      vesica_piece_fn piece, void *user);

#endif
