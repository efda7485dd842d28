// An order of points that keeps near ones together.
#ifndef VESICA_INDEX_HILBERT_H
#define VESICA_INDEX_HILBERT_H

#include "base/lists.h"
#include "number/point.h"

/// Lists the indices of `points` along a Hilbert curve. A cluster is ordered on a curve of its own, so
/// an outlier does not blur the rest.
Status hilbert_order(Arena *arena, const Point *points, Index count, Index **order);

/// Puts items into that order, where `points` has one for each of them.
Status hilbert_arrange(Arena *arena, const Point *points, Index *items, Index count);

#endif
