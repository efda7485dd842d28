// Planning the detours of a whole layer, so that the neighbours of a feature with a lens take them too.
#ifndef VESICA_LAYERS_REROUTING_H
#define VESICA_LAYERS_REROUTING_H

#include "layers/layer.h"
#include "ops/lenses/reroute.h"

/// Plans for the context's overlap tolerance, and for all parts. The detours live in the context's arena.
Status layer_plan_rerouting(vesica_context *context, const vesica_layer *layer, Rerouting *rerouting);

#endif
