// Leaving out the stretches of long paths that nothing comes near.
//
// If a run of segments is monotone and nothing else comes near its hull, then its chord lies in the map
// just as it does. The map is built with the chord, and the run is put back when a result is written.
#ifndef VESICA_OPS_ABRIDGE_H
#define VESICA_OPS_ABRIDGE_H

#include "map/drawing.h"

typedef struct {
    const Drawing *whole;
    Drawing drawing;
    Indices sources; ///< For each point of `drawing`, its index in `whole`.
} Abridgement;

/// Whether a drawing is mostly long paths, so that abridging it is likely to pay.
bool is_worth_abridging(const Drawing *whole);

/// The abridgement holds for a map that moves nothing by more than `reach`. It keeps each ring's least
/// point, so results start where they would without it.
Status abridge(Task *task, const Drawing *whole, double magnitude, double reach, Abridgement *abridgement);

#endif
