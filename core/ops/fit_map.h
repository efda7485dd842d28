// The edges and faces of a map of any curves, in lines and arcs.
#ifndef VESICA_OPS_FIT_MAP_H
#define VESICA_OPS_FIT_MAP_H

#include "algebraic/arc_fit.h"
#include "map/map.h"

/// Adds an edge to the current feature of `out`, as a line from its start to its end.
Status fit_edge(Task *task, Fidelity fit, const Map *map, Index edge, Geometry *out);

/// Fills an empty geometry with a feature for each bounded face. Neighbours get the same arcs. Where
/// edges are closer than the error, those arcs may cross.
Status fit_faces(Task *task, Fidelity fit, const Map *map, Geometry *out);

#endif
