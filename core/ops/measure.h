// Areas and lengths along the true curves.
#ifndef VESICA_OPS_MEASURE_H
#define VESICA_OPS_MEASURE_H

#include "ops/chart.h"

/// The area of all that any feature covers.
double chart_area(const Chart *chart);

/// The length of all lines and rings.
double drawing_length(Scratch *scratch, const Drawing *drawing);

Index drawing_count_arcs(const Drawing *drawing);

/// The area of the shells less that of the holes, among the paths from `first` up to `end`. It is right
/// only for valid polygons, but needs no map.
double rough_area(Scratch *scratch, const Drawing *drawing, Index first, Index end);

#endif
