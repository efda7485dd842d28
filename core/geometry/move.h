// Milenkovic's "move" for lines and arcs: a rigid motion, whose rounded result is then normalized anew.
#ifndef VESICA_GEOMETRY_MOVE_H
#define VESICA_GEOMETRY_MOVE_H

#include "geometry/geometry.h"

/// Copies `input`, turned anticlockwise about the origin and then shifted, into the zeroed `moved`. Quarter
/// turns are exact. `error` gets how far rounding can have taken a boundary from its true place.
Status geometry_move(Task *task, const Geometry *input, double degrees, Point shift, Geometry *moved,
                     double *error);

#endif
