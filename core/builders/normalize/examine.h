// Testing edges for conflicts, once a search has brought them together.
#ifndef VESICA_NORMALIZE_EXAMINE_H
#define VESICA_NORMALIZE_EXAMINE_H

#include "builders/normalize/conflicts.h"

/// Edges that are this many ε apart need no test. A cross product with a step v is off by less than ε |v| /
/// 8, since ε is 64 roundings of the largest coordinate. Another eighth leaves room for rounding a cut in
/// each.
#define CLEARANCE 1.25

typedef struct {
    EdgeSet *set;
    Conflicts *conflicts;
    const Families *families;
    Index close_looks; ///< Counts the pairs that the quick test has left open.
} Examiner;

/// 1 if one edge starts where the other ends, -1 if both start or both end at one vertex, and else 0.
static inline int edges_sense(Edge a, Edge b)
{
    return ((a.end == b.start) | (a.start == b.end)) - ((a.start == b.start) | (a.end == b.end));
}

/// Positive if straight edges with a common end, along the steps `u` and `v`, are clear of each other
/// elsewhere. Both are then longer than the clearance.
static inline double corner_leeway(Point u, Point v, double sense, double clearance)
{
    return greater(fabs(point_cross(u, v)), sense * point_dot(u, v)) -
           (clearance * point_taxicab(u) + clearance * point_taxicab(v));
}

/// Tests an edge against itself.
Status examine_alone(Examiner *examiner, Index edge);

/// Tests pairs of a live edge and any other. A retired one stands for its proven pieces, if it has any.
Status examine_pairs(Examiner *examiner, const Pair *pairs, int count);

#endif
