// A coarse picture of a geometry, in which most points are located by one look.
#ifndef VESICA_GEOMETRY_RASTER_H
#define VESICA_GEOMETRY_RASTER_H

#include "geometry/locator.h"

/// Gives an indexed locator a raster of about so many cells, unless its paths would mark most of them. It
/// serves for a clearance up to that of the search. Later questions must stay within `window`, as far as they
/// are in the locator's box.
Status raster_draw(Locator *locator, Search *search, Box window, double cells);

#endif
