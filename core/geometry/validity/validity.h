// The validity of simple features, decided exactly on the doubles as written. Nothing is normalized
// here, since a fault may be a single unit in the last place deep.
#ifndef VESICA_VALIDITY_VALIDITY_H
#define VESICA_VALIDITY_VALIDITY_H

#include "geometry/geometry.h"

typedef struct {
    const char *reason; ///< A constant text.
    Point place;
} Fault;

typedef ARRAY(Fault) Faults;

/// Appends the faults of each feature, taken alone, until there are `most`. How a feature's rings nest
/// is judged only if none of them cross.
Status validity_check(Task *task, const Geometry *geometry, Index most, Faults *faults);

#endif
