// Milenkovic's "move" for lines and arcs: a rigid motion, whose rounded result is then normalized anew.
#ifndef VESICA_OPS_MOVE_H
#define VESICA_OPS_MOVE_H

#include "map/drawing.h"

/// Copies `input`, turned anticlockwise about the origin and then shifted, into the zeroed `moved`. Quarter
/// turns are exact. `error` gets how far rounding can have taken a boundary from its true place.
Status drawing_move(Task *task, const Drawing *input, double degrees, Point shift, Drawing *moved,
                    double *error);

#endif
