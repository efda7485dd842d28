// Fitting few arcs to curves, for hosts that hold only lines and arcs.
#ifndef VESICA_OPS_STAND_INS_H
#define VESICA_OPS_STAND_INS_H

#include "curve/stretch.h"
#include "map/drawing.h"
#include "map/map.h"

/// The default error, as a share of the size of what is drawn.
#define DEFAULT_FIT_SHARE 1e-6

typedef struct {
    double max_error;
    bool is_straight; ///< Whether to use chords alone.
} Fidelity;

/// The fit that a user's `max_error` stands for, which may be 0, on a drawing of this extent whose
/// vertices are up to `error_bound` off their curves.
Fidelity fidelity_within(double max_error, Box extent, double error_bound);

/// Extends the current path of `out`, which is at the stretch's start, along the stretch to `end`.
/// A line or a circle comes out as itself.
Status fit_stretch(Task *task, Fidelity fit, Stretch stretch, Point end, Drawing *out);

/// Adds an edge to the current feature of `out`, as a line from its start to its end.
Status fit_edge(Task *task, Fidelity fit, const Map *map, Index edge, Drawing *out);

/// Fills an empty drawing with a feature for each bounded face. Neighbours get the same arcs. Where
/// edges are closer than the error, those arcs may cross.
Status fit_faces(Task *task, Fidelity fit, const Map *map, Drawing *out);

#endif
