// The ways to read the rings of an invalid polygon. A map reads them in one way only, so each of the others
// redraws the geometry as one that means the same to a map.
#ifndef VESICA_OPS_REPAIR_H
#define VESICA_OPS_REPAIR_H

#include "geometry/geometry.h"

/// The values are those of `vesica_repair_method`.
typedef enum { REPAIR_WINDING, REPAIR_STRUCTURE, REPAIR_LINEWORK } RepairMethod;

/// Redraws each feature of `from` on its own, and adds them all to the current feature of `to`. That moves
/// no boundary by more than the error bound, which rises if need be.
Status repair_redraw(Task *task, const Geometry *from, RepairMethod method, Geometry *to,
                     double *error_bound);

/// The holes that lie outside their shells, as far as nothing else covers them. Zeros are none.
typedef struct {
    uint64_t rings;
    double area;
    Point place; ///< On the first.
} Loss;

static inline Loss loss_add(Loss a, Loss b)
{
    return (Loss){a.rings + b.rings, a.area + b.area, a.rings ? a.place : b.place};
}

/// Adds what REPAIR_WINDING drops of a geometry.
Status repair_measure_loss(Task *task, const Geometry *geometry, Loss *loss);

#endif
