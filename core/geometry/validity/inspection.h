// What the steps of checking one feature share.
#ifndef VESICA_VALIDITY_INSPECTION_H
#define VESICA_VALIDITY_INSPECTION_H

#include "geometry/validity/validity.h"
#include "index/box_tree.h"

/// A segment of a ring that has some length.
typedef struct {
    Curve curve;
    Index ring;     ///< Its path.
    Index previous; ///< The side before it in its ring.
} RingSegment;

/// A point at which two rings meet without crossing.
typedef struct {
    Point point;
    Index rings[2];
} Touch;

typedef struct {
    Task *task;
    const Geometry *geometry;
    Faults *faults;
    Index most_faults;
    double tolerance; ///< Of lenses.
    Lenses *lenses;
    ARRAY(Point) junctions;   ///< Vertices at which rings cross, unless a lens has only swapped their edges.
    ARRAY(RingSegment) sides; ///< Ring after ring.
    BoxTree tree;             ///< Of the sides.
    Allowance allowance;      ///< Of the search by that tree.
    ARRAY(Touch) touches;     ///< Between rings of one polygon.
    Indices found;            ///< Room for searches of the tree.
} Inspection;

/// Records a fault. Once there are enough, this cancels the inspection.
Status inspection_report(Inspection *inspection, const char *reason, Point place);

/// Finds where sides cross or overlap, and where a ring touches itself. Lists the other touches, and the
/// lenses.
Status inspect_intersections(Inspection *inspection);

/// Finds rings that lie in the wrong rings, and touches that cut an interior. No rings may cross.
Status inspect_nesting(Inspection *inspection);

#endif
