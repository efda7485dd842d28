// The first step of a round of normalization: finding the edges and vertices that are too close, or meet.
#ifndef VESICA_NORMALIZE_CONFLICTS_H
#define VESICA_NORMALIZE_CONFLICTS_H

#include "builders/normalize/edge_set.h"
#include "index/box_tree.h"

/// The most crossings in one map.
enum { MAX_CROSSINGS = 20000000 };

/// Two edges meet at a point, rounded, that is not an end of both.
typedef struct {
    Index edges[2];
    Point point; ///< NaN for straight edges that clearly cross: it is found once it is needed.
} Crossing;

typedef struct {
    Pairs close_vertices;
    Pairs close_edges; ///< With the same ends.
    Pairs cracks;      ///< An edge, and a vertex next to its interior, or NONE if it is to be halved first.
    ARRAY(Crossing) crossings;
} Conflicts;

/// The edges that have been looked at, with an index for each round's. Start from one with only a frame.
typedef struct {
    Frame frame;
    ARRAY(BoxTree) trees;
    Index edge_count;
} ConflictSearch;

/// Replaces `conflicts` by those among the edges added since the last call, and between them and the
/// rest. A pair of edges without a conflict meets only end to end, exactly.
Status find_conflicts(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts);

static inline bool conflicts_are_empty(const Conflicts *conflicts)
{
    return !conflicts->close_vertices.count && !conflicts->close_edges.count && !conflicts->cracks.count &&
           !conflicts->crossings.count;
}

#endif
