// The trapezoidal decomposition that a sweep leaves, and point location.
#ifndef VESICA_SWEEP_TRAPEZOIDS_H
#define VESICA_SWEEP_TRAPEZOIDS_H

#include "builders/method.h"
#include "index/box_tree.h"

/// The room between two edges, from the x of one vertex to that of another. It has no width if those
/// are equal.
typedef struct {
    Index left, right;
    Index floor, ceiling;
} Trapezoid;

typedef struct Trapezoids {
    ARRAY(Trapezoid) all;
    BoxTree *tree; ///< Made when it is first needed.
} Trapezoids;

/// The number of trapezoids that have a width.
Index trapezoids_count(const Trapezoids *trapezoids, const Map *map);

/// Finds the cell that holds a point, through the trapezoids if there are any. The first call makes an
/// index in `task`'s arena, and later ones change nothing.
Status arrangement_locate(Task *task, Arrangement *arrangement, Point point, Cell *cell);

#endif
