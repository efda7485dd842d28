// Which rings of a feature lie around each of its rings, given that none cross.
#ifndef VESICA_VALIDITY_ENCLOSURES_H
#define VESICA_VALIDITY_ENCLOSURES_H

#include "geometry/validity/inspection.h"

/// Whether an odd number of each kind of other ring lies around a ring.
typedef struct {
    bool in_own_shell, in_own_hole, in_other_polygon;
} Enclosures;

/// Finds those of all rings in n log n, and lists them in the order of the rings. `found` gets NULL in the
/// rare case that two sides touch just where they are compared, which takes a ring a few roundings wide.
Status sweep_for_enclosures(Inspection *inspection, Enclosures **found);

#endif
