// Dissolving layers.
#ifndef VESICA_LAYERS_DISSOLVE_H
#define VESICA_LAYERS_DISSOLVE_H

#include "layers/job.h"

/// Fills an empty layer with a few features that together cover what a view does, and overlap little.
/// That is `share` of the call's remaining work.
Status layer_melt(vesica_context *context, View view, double share, vesica_layer *melted);

#endif
