// Estimating how deeply areas overlap, without building their map, which grows as the square of that.
#ifndef VESICA_INDEX_OVERLAP_DEPTH_H
#define VESICA_INDEX_OVERLAP_DEPTH_H

#include "index/box_tree.h"

/// Some areas, of which only their boxes are known, and the share of its box that each fills.
typedef struct {
    const Box *boxes;
    const float *fills;
    Index count;
    Indices order; ///< The members, along a Hilbert curve through their middles.
    BoxTree tree;
} OverlapDepth;

/// The share of a box that an area fills.
static inline float box_fill(Box box, double area)
{
    return area > 0 ? (float)lesser(area / (box.xmax - box.xmin) / (box.ymax - box.ymin), 1) : 0;
}

/// Makes the tree, of some members whose boxes are not empty. Only those count from then on.
Status overlap_depth_index(Arena *arena, OverlapDepth *overlap, List members);

/// Appends, in `order`, the members over whose middles lie about `depth` areas or more. The estimate is near
/// 1 in a partition, however long and thin its parts.
Status overlap_depth_find_deep(Arena *arena, const OverlapDepth *overlap, double depth, Indices *deep);

#endif
