// Regions: sets of cells of an arrangement, after Trac, "Robust Topologically Invariant Set Operations
// on 2D Semi-Algebraic Sets". A region lies in the arena of the task that made it, but one that was moved
// shares the map of the original.
#ifndef VESICA_REGION_REGION_H
#define VESICA_REGION_REGION_H

#include "builders/method.h"
#include "number/isometry.h"
#include "ops/boolean.h"

typedef struct {
    Arrangement arrangement;
    bool *is_inside; ///< For each face.
    /// Takes the map's coordinates to the user's. A move changes only this, and so keeps the topology.
    Isometry placement;
} Region;

static inline bool region_is_bounded(const Region *region)
{
    return !region->is_inside[OUTER_FACE];
}

/// The part of the problem's box where an expression holds. The problem has no input curves yet.
Status region_of_expression(Task *task, const char *text, size_t length, const char *method, Problem problem,
                            Region *region);

/// The cells of odd depth, within a box that the problem's input curves keep clear of. It fails if a loop
/// is left open by more than the problem's tolerance.
Status region_of_loops(Task *task, const Problem *problem, Region *region);

/// The faces of a labelled map that anything covers.
Status region_of_labelled_map(Task *task, const LabelledMap *labelled, Region *region);

/// A Boolean of the first region with all others, in one overlay that intersects no region with itself.
Status region_boolean(Task *task, Boolean op, const Region *const *operands, Index count, Region *result);

Status region_complement(Task *task, const Region *region, Region *result);

/// A change of topology that rounding forced.
typedef struct {
    enum { CHANGE_VFV, CHANGE_VEV } kind;
    Point place;
} Change;

typedef ARRAY(Change) Changes;

/// Moves a region. Only where it goes so far from the origin that doubles cannot hold its gaps there, those
/// are closed and appended to `changes`.
Status region_transform(Task *task, const Region *region, Point turn, Point shift, Changes *changes,
                        Region *result);

/// Whether a point is in the region. On the boundary it may be either. The first call makes an index.
Status region_holds(Task *task, Region *region, Point point, bool *holds);

/// A box around the map, in its own coordinates.
Box region_map_box(const Region *region);

/// How far the region may lie from its curves, where it is placed.
double region_error_bound(const Region *region);

/// The area within the true curves, which may be infinite.
double region_area(const Region *region);

/// Counts the connected parts of the interior.
Status region_count_cells(Arena *arena, const Region *region, Index *count);

#endif
