// Regions: sets of cells of an arrangement, after Trac, "Robust Topologically Invariant Set Operations
// on 2D Semi-Algebraic Sets". A region lies wholly in the arena of the task that made it.
#ifndef VESICA_REGION_REGION_H
#define VESICA_REGION_REGION_H

#include "builders/method.h"
#include "ops/boolean.h"

typedef struct {
    Arrangement arrangement;
    bool *is_inside; ///< For each face.
    /// No later operation works more finely, since vertices may be this far from their curves.
    double resolution;
} Region;

static inline bool region_is_bounded(const Region *region)
{
    return !region->is_inside[OUTER_FACE];
}

/// The part of the problem's box where an expression holds. The problem has no input curves yet.
Status region_of_expression(Task *task, const char *text, size_t length, const char *method, Problem problem,
                            Region *region);

/// The cells of odd depth, within a box that the problem's input curves keep clear of.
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

/// Moves a region without intersecting any of its curves, and appends what changed.
Status region_transform(Task *task, const Region *region, Point turn, Point shift, Changes *changes,
                        Region *result);

/// Whether a cell of the map is in the region. On the boundary it may be either.
bool region_holds_cell(const Region *region, Cell cell);

/// The area within the true curves, which may be infinite.
double region_area(const Region *region);

/// Counts the connected parts of the interior.
Status region_count_cells(Arena *arena, const Region *region, Index *count);

#endif
