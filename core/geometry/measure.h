// Areas and lengths along the true curves.
#ifndef VESICA_GEOMETRY_MEASURE_H
#define VESICA_GEOMETRY_MEASURE_H

#include "geometry/geometry.h"

/// The length of all lines and rings.
double geometry_length(Scratch *scratch, const Geometry *geometry);

Index geometry_count_arcs(const Geometry *geometry);

/// The area within a ring that is simple: positive if it runs anticlockwise.
double ring_area(Scratch *scratch, const Geometry *geometry, Path ring);

/// The area of the shells less that of the holes, among the paths from `first` up to `end`. It is right
/// only for valid polygons, but needs no map.
double rough_area(Scratch *scratch, const Geometry *geometry, Index first, Index end);

#endif
