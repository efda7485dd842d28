// Fitting few arcs to curves, for hosts that hold only lines and arcs.
#ifndef VESICA_ALGEBRAIC_ARC_FIT_H
#define VESICA_ALGEBRAIC_ARC_FIT_H

#include "algebraic/stretch.h"
#include "geometry/geometry.h"

/// The default error, as a share of the size of what is drawn.
#define DEFAULT_FIT_SHARE 1e-6

typedef struct {
    double max_error;
    bool is_straight; ///< Whether to use chords alone.
    Point heading;    ///< Unless it is zero, the first arc leaves along this.
} Fidelity;

/// The fit that a user's `max_error` stands for, which may be 0, on a geometry of this extent whose
/// vertices are up to `error_bound` off their curves. Its error is larger if that one cannot be met.
Fidelity fidelity_within(double max_error, Box extent, double error_bound);

/// A line or an arc that is fitted to a stretch.
typedef struct {
    Stretch stretch;
    Point start, through, end;
    bool is_straight;
} FittedArc;

typedef ARRAY(FittedArc) FittedArcs;

/// Appends arcs that lead along a stretch, between two points at its ends.
Status fit_arcs(Task *task, Fidelity fit, Stretch stretch, Point start, Point end, FittedArcs *arcs);

/// Extends the current path of `out`, which is at the stretch's start, along the stretch to `end`.
/// A line or a circle comes out as itself. Each arc is measured, and one that misses the error is a failure.
Status fit_stretch(Task *task, Fidelity fit, Stretch stretch, Point end, Geometry *out);

#endif
