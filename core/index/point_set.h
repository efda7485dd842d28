// A set of points, which is filled, sorted, and then asked.
#ifndef VESICA_INDEX_POINT_SET_H
#define VESICA_INDEX_POINT_SET_H

#include "base/arena.h"
#include "number/point.h"

typedef ARRAY(Point) PointSet;

void point_set_sort(PointSet set);

/// The set must be sorted.
bool point_set_holds(PointSet set, Point point);

#endif
