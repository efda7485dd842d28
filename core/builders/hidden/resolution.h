// Line resolution (section 6.4 of the paper): the arrangement of hidden xy-monotonic curves, one
// next to each line, vertex by vertex from left to right.
//
// The paper keeps a table of which side of each line each vertex is on. A sweep holds the same in the
// order of the lines: a vertex is right of those above it and left of those below, so the logical
// conditions cannot fail. Two neighbours that must change places are the paper's intersection
// condition, and an intersection that is calculated behind the sweep moves up to it, as in figure 16.
#ifndef VESICA_HIDDEN_RESOLUTION_H
#define VESICA_HIDDEN_RESOLUTION_H

#include "base/lists.h"
#include "number/double_double.h"
#include "number/point.h"

/// The line y = slope x + intercept.
typedef struct {
    double slope, intercept;
} Graph;

/// When the lines on both sides of a gap are to cross. Gap `i` is above the line of rank `i`.
typedef struct {
    DoubleDouble x;
    Index gap;
} Due;

typedef struct {
    const Graph *lines;
    Index count;
    Index *order; ///< The lines from the bottom up,
    Index *rank;  ///< and each one's place among them.
    /// Where the sweep stands. Errors in it may add up over all lines, so it has twice the precision.
    DoubleDouble x;
    Due *tournament; ///< The gaps from `count` on. Each earlier node has the sooner of its two children.
} Resolution;

/// Orders the lines, of which there are at least two, at `x`.
Status resolution_start(Arena *arena, const Graph *lines, Index count, double x, Resolution *resolution);

/// Goes on to the next vertex before `end` and returns the gap that closed there, or NONE. The lines on
/// its two sides have changed places, and the steeper one is now above.
Index resolution_advance(Resolution *resolution, double end);

/// The point of a line where the sweep stands.
Point resolution_point(const Resolution *resolution, Index line);

#endif
