// Cutting straight edges where they plainly cross, with a proof that the pieces have no conflicts.
//
// A rounded crossing is within ε/45 of both edges. So their pieces can only have a conflict if that vertex is
// near a third edge, and that shows in the order of the cuts along the two. Pieces between vertices that are
// clear of all else are *proven*: no search starts from them. Where edges cross often, that is nearly all.
#ifndef VESICA_NORMALIZE_CLEAR_CUTS_H
#define VESICA_NORMALIZE_CLEAR_CUTS_H

#include "builders/normalize/edge_set.h"

/// A retired edge, and the run of edges that are its pieces, in their order along it.
typedef struct {
    Index parent, first, end;
} Family;

typedef ARRAY(Family) Families; ///< By rising parents.

/// For the first round that cuts, when the search has found nothing but crossings. Cuts each edge that is not
/// crowded, and keeps of the `plain` crossings those at which another edge is still to be cut.
Status cut_clear_crossings(EdgeSet *set, Pairs *plain, Families *families);

#endif
