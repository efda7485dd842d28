// Estimating how deeply areas overlap, without building their map, which grows as the square of that.
#ifndef VESICA_OPS_CROWDING_H
#define VESICA_OPS_CROWDING_H

#include "map/box_tree.h"

/// Some areas, of which only their boxes are known, and the share of its box that each fills.
typedef struct {
    const Box *boxes;
    const float *fills;
    Index count;
    BoxTree tree;
} Crowd;

/// The share of a box that an area fills.
static inline float box_fill(Box box, double area)
{
    return area > 0 ? (float)lesser(area / (box.xmax - box.xmin) / (box.ymax - box.ymin), 1) : 0;
}

/// Makes the tree, of some members whose boxes are not empty. Only those count from then on.
Status crowd_index(Arena *arena, Crowd *crowd, List members);

/// Whether about `depth` areas or more lie over the middle of one. The estimate is near 1 in a partition,
/// however long and thin its parts.
bool crowd_is_deeper(const Crowd *crowd, Index member, double depth);

/// Replaces some members by the same along a Hilbert curve through their middles.
Status crowd_order(Arena *arena, const Crowd *crowd, Indices members);

#endif
