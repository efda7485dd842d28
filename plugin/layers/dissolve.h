// Dissolving layers.
#ifndef VESICA_LAYERS_DISSOLVE_H
#define VESICA_LAYERS_DISSOLVE_H

#include "layers/job.h"

/// Fills an empty layer with a few features that together cover what a view does, and overlap little.
/// That is `share` of the call's remaining work.
Status layer_melt(vesica_context *context, View view, double share, vesica_layer *melted);

/// The work of `vesica_layer_dissolve`, for use within another call.
Status layer_dissolve(vesica_context *context, const vesica_layer *layer, const int64_t *groups,
                      vesica_piece_fn piece, void *user);

#endif
