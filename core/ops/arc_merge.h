// Finding the one line or arc that a chain of edges is.
#ifndef VESICA_OPS_ARC_MERGE_H
#define VESICA_OPS_ARC_MERGE_H

#include "curve/arc.h"
#include "map/map.h"

typedef struct {
    Point start, end; ///< In the order of `point_precedes`.
    bool is_arc;
    Arc arc;
    double error_bound;
} ArcMerge;

/// Says whether half-edges that follow each other stay within `epsilon` of one curve between their two
/// ends. An arc's through point is one that the chain already has, so it is on any grid that they are on.
bool arc_merge_chain(Scratch *scratch, const Map *map, List halves, double epsilon, ArcMerge *merge);

static inline Curve arc_merge_curve(const ArcMerge *merge)
{
    return (Curve){merge->start, merge->end, merge->is_arc ? &merge->arc.shape : &LINE};
}

#endif
