// Cusps that rounding has closed.
//
// Two edges that leave a vertex in nearly one direction can be left crossing just beyond it. Cutting them
// there would only close the cusp again. So both are cut further out: the stubs merge in the next round,
// and the rest part at a wider angle.
#ifndef VESICA_NORMALIZE_CUSP_H
#define VESICA_NORMALIZE_CUSP_H

#include "builders/normalize/conflicts.h"

typedef struct {
    Index vertex; ///< NONE for an ordinary crossing.
    double stub;  ///< How far from it to cut.
} Cusp;

Cusp find_cusp(const EdgeSet *set, Crossing crossing);

/// Whether a curve is long enough to have a stub cut off.
bool cusp_has_room(Curve curve, double epsilon);

/// The share of its curve's way at which a stub ends. A cut next to the far end would merge back into that
/// end, so no stub is more than half.
double cusp_share(Spoke spoke, double stub);

#endif
