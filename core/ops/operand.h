// A geometry as one side of a predicate. Preparing it does beforehand what does not depend on the other side.
#ifndef VESICA_OPS_OPERAND_H
#define VESICA_OPS_OPERAND_H

#include "geometry/locator.h"
#include "ops/corners.h"

/// Only `locator.geometry` and `locator.box` must be set. Questions do not change an operand.
typedef struct {
    Locator locator;
    const Box *run_boxes; ///< For trimming, or NULL.
    Corners corners;
    /// Some points are known to lie in its area, this far from its paths at least. It is 0 if none is.
    double inner_clearance;
    Point inner;   ///< One of those points.
    Box inner_box; ///< The box of all of them, which is nearly that of the area.
} Operand;

static inline bool operand_has_corner(const Operand *operand, Point point, double clearance)
{
    return corners_hold(&operand->corners, operand->locator.geometry, point, clearance);
}

/// Indexes the segments of an operand, for locating and for trimming.
Status operand_index(Task *task, Operand *operand);

/// Indexes an operand, and finds its corners and points in its area.
Status operand_prepare(Task *task, Operand *operand);

/// Copies a prepared operand and its geometry into one block from `malloc`, which starts with the operand.
/// Returns NULL if there is no memory.
Operand *operand_pack(const Operand *operand);

/// Two points that lie beside the point at `share` of a curve with some length, one on each side.
void curve_flanks(Curve curve, double share, double distance, Point flanks[2]);

#endif
