// How far the links of a run are from a line or an arc between its ends.
//
// Each point of the curve is the foot of a point of the run, since that leads from its start to its end
// without going round the other way. So a bound on the distance from the run to the curve holds in both
// directions.
#ifndef VESICA_OPS_SIMPLIFY_OFFSETS_H
#define VESICA_OPS_SIMPLIFY_OFFSETS_H

#include "ops/simplify/span.h"

typedef struct {
    double largest, squares; ///< The latter is a sum over the links.
} Offset;

typedef struct {
    Offset at_vertices, anywhere;
    /// The least and the most that a link turns about the centre of an arc, in the arc's direction.
    double least_step, most_step;
} Offsets;

/// Measuring stops early, with infinite offsets, once one is beyond `limit`. They are also infinite for a run
/// that strays by half the radius of an arc, or does not follow it round.
Offsets offsets_from(Curve curve, Run run, double limit);

#endif
