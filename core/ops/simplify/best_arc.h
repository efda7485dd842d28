// The arc between the ends of a run that follows it best.
#ifndef VESICA_OPS_SIMPLIFY_BEST_ARC_H
#define VESICA_OPS_SIMPLIFY_BEST_ARC_H

#include "ops/simplify/span.h"

/// Finds the through point of the arc of least squares, bent as far as it takes to bring each sample within
/// `distance`. The samples are the vertices, and with `has_middles` the middles of the links too. Says
/// whether there may be such an arc, which remains to be measured. A closed run gets a circle.
bool best_arc_through(Run run, bool has_middles, double distance, Point *through);

#endif
