// Leaving out the stretches of long paths that nothing comes near.
//
// If a run of segments is monotone and nothing else comes near its hull, then its chord lies in the map
// just as it does. The map is built with the chord, and the run is put back when a result is written.
#ifndef VESICA_PREFILTER_COLLAPSE_H
#define VESICA_PREFILTER_COLLAPSE_H

#include "geometry/geometry.h"

typedef struct {
    const Geometry *whole;
    Geometry geometry;
    Indices originals; ///< For each point of `geometry`, its index in `whole`.
} CollapsedChains;

/// Whether a geometry is mostly long paths, so that collapsing its chains is likely to pay.
bool is_worth_collapsing(const Geometry *whole);

/// The collapsed geometry is good for a map that moves nothing by more than `reach`. It keeps each ring's
/// least point, so results start where they would without it.
Status collapse_chains(Task *task, const Geometry *whole, double magnitude, double reach,
                       CollapsedChains *collapsed);

#endif
