// Gives a layer of GDAL's the fields of a result, and warns of what its format cannot hold.
#ifndef VESICA_IO_COLUMNS_H
#define VESICA_IO_COLUMNS_H

#include "io/destination.h"

/// Creates the plan's fields. `map` gets the layer's field for each, or -1.
bool columns_create(Destination *destination, OGRLayerH layer, const LayerPlan *plan, int *map);

/// Finds them in a layer that is appended to.
void columns_match(Destination *destination, OGRLayerH layer, const LayerPlan *plan, int *map);

#endif
