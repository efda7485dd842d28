// Telling a curve's isolated points from places where it only has complex points within rounding of the
// plane.
#ifndef VESICA_EXACT_ISOLATED_POINTS_H
#define VESICA_EXACT_ISOLATED_POINTS_H

#include "algebraic/exact/bivariate.h"
#include "base/task.h"
#include "number/point.h"

/// Keeps those of `count` points that are rounded isolated points of a square-free polynomial, in which y
/// occurs in each factor. Their coordinates are from -1 to 1.
Status keep_isolated_points(Task *task, const Bivariate *f, Point *points, Index *count);

#endif
