// A coarse picture of a geometry, in which most points are located by one look.
#ifndef VESICA_GEOMETRY_RASTER_H
#define VESICA_GEOMETRY_RASTER_H

#include "geometry/locator.h"

/// Gives an indexed locator its raster, which serves for a clearance up to that of the search.
Status raster_draw(Locator *locator, Search *search);

#endif
