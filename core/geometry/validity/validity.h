// The validity of simple features, decided exactly on the doubles as written. Nothing is normalized
// here, since a fault may be a single unit in the last place deep.
#ifndef VESICA_VALIDITY_VALIDITY_H
#define VESICA_VALIDITY_VALIDITY_H

#include "curve/lens.h"
#include "geometry/geometry.h"

typedef struct {
    const char *reason; ///< A constant text.
    Point place;
} Fault;

typedef ARRAY(Fault) Faults;

/// Appends the faults of each feature, taken alone, until there are `most`. How a feature's rings nest
/// is judged only if none of them cross.
Status validity_check(Task *task, const Geometry *geometry, Index most, Faults *faults);

typedef ARRAY(Lens) Lenses;

/// The same, but the lenses within a tolerance are listed instead. In a feature that has any, it is left open
/// how the rings nest, and whether they cross where a lens starts.
Status validity_check_but_lenses(Task *task, const Geometry *geometry, double tolerance, Index most,
                                 Faults *faults, Lenses *lenses);

#endif
