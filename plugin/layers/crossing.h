// Telling features that cross each other heavily from those that are merely stacked or nested, such as the
// copies of a parcel for each of its flats. Only the former make a map grow as the square of their number.
#ifndef VESICA_LAYERS_CROSSING_H
#define VESICA_LAYERS_CROSSING_H

#include "layers/layer.h"

/// Keeps, of some features that lie deep, those where many boundaries cross at the given precision.
Status keep_heavily_crossing(Task *task, const vesica_layer *layer, const OverlapDepth *overlap,
                             Precision precision, Indices *deep);

#endif
