// Finding the lines and arcs that come near each other, however their boxes lie.
//
// A line or a circle that is taken from the curves parts them into those on its left, those on its right and
// the rest, and the parts are parted again. So parallel lines, concentric circles and edges at one vertex all
// take n log n. Where nothing parts the curves, most of them meet.
#ifndef VESICA_INDEX_PARTITION_H
#define VESICA_INDEX_PARTITION_H

#include "curve/arc.h"
#include "index/box_tree.h"

/// A line or an arc, under the caller's name for it.
typedef struct {
    Curve curve;
    Box box;
    Index item;
} Strand;

typedef ARRAY(Strand) Strands;

static inline Status strands_add(Arena *arena, Strands *strands, Curve curve, Index item)
{
    return PUSH(arena, *strands, (Strand){curve, curve_ops(curve)->box(curve), item});
}

/// A search gives each pair once, unless the two are further apart than `clearance`. It may also leave out a
/// pair that meets only at one common end, if the other end of each is that far from the other curve.
typedef struct {
    Task *task;
    double clearance;
    PairsFn found;
    void *user;
} Partition;

/// Both reorder the strands.
Status partition_find_within(Partition partition, Strands strands);
Status partition_find_between(Partition partition, Strands first, Strands second);

#endif
