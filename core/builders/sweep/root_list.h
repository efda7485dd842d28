// Root lists: the vertical order of two segments, and where it changes.
#ifndef VESICA_SWEEP_ROOT_LIST_H
#define VESICA_SWEEP_ROOT_LIST_H

#include "builders/sweep/network.h"

/// Two segments are apart where they are further than this many resolutions from each other. Each may
/// be one resolution from a node that they share.
enum { CLEARANCE = 2 };

typedef struct {
    Point place;
    double reach; ///< About how far from there the segments stay together.
    int order;    ///< From here on: 1 if the first segment is above, and -1 if below. A touch keeps it.
} Root;

typedef ARRAY(Root) Roots;

/// Whether a node lies above a segment that spans its x, and that it does not end.
bool node_is_above(const Network *network, Index node, const MonotoneSegment *segment);

/// The order of two segments where their common range of x starts, or 0 if they are nowhere apart.
int segments_order(const Network *network, const MonotoneSegment *a, const MonotoneSegment *b);

/// A point with the x of `guess` for two segments to meet in: the guess itself, or else the point of either
/// segment, whichever is nearest to both.
Point segments_meeting_place(const Network *network, const MonotoneSegment *a, const MonotoneSegment *b,
                             Point guess);

/// Gives that order, and appends the roots from left to right. A common end is no root.
Status segments_roots(Arena *arena, const Network *network, const MonotoneSegment *a,
                      const MonotoneSegment *b, int *order, Roots *roots);

#endif
