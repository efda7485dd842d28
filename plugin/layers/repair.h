// What repairing a single geometry and repairing a layer share.
#ifndef VESICA_LAYERS_REPAIR_H
#define VESICA_LAYERS_REPAIR_H

#include "context/context.h"
#include "ops/lenses/reroute.h"
#include "ops/repair.h"

/// A geometry as the context's method of repair reads it.
typedef struct {
    Geometry geometry; ///< One feature, whose map gives the valid form.
    int dimension;     ///< As `wkb_read` gives it.
    bool is_valid;     ///< Then no method has changed it.
    bool is_rerouted;  ///< Whether it has taken a detour, so that it is not the WKB, even if valid.
    double error_bound;
    Loss loss;
} Reading;

/// Reads WKB that may be broken or invalid. `feature` is its index, for provenance. It takes the detours
/// of its layer, or if `rerouting` is NULL, its own. This may run on any thread.
Status repair_read(Task *task, const vesica_context *context, const void *wkb, size_t size, Index feature,
                   const Rerouting *rerouting, Reading *reading);

/// Warns of a loss, if there is any.
Status repair_warn(vesica_context *context, Loss loss);

#endif
