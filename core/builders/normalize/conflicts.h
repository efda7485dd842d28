// The first step of a round of normalization: finding the edges and vertices that are too close, or meet.
#ifndef VESICA_NORMALIZE_CONFLICTS_H
#define VESICA_NORMALIZE_CONFLICTS_H

#include "builders/normalize/clear_cuts.h"
#include "index/box_tree.h"

/// The most crossings in one map.
enum { MAX_CROSSINGS = 20000000 };

/// Two edges meet at a point, rounded, that is not an end of both.
typedef struct {
    Index edges[2];
    Point point;
} Crossing;

typedef struct {
    Pairs close_vertices;
    Pairs close_edges; ///< With the same ends.
    Pairs cracks;      ///< An edge, and a vertex next to its interior, or NONE if it is to be halved first.
    Pairs plain_crossings;     ///< Straight edges, each with its ends well to both sides of the other.
    ARRAY(Crossing) crossings; ///< All others.
} Conflicts;

/// The edges that have been looked at, with an index for each round's. Start from one with only a frame.
typedef struct {
    Frame frame;
    ARRAY(BoxTree) trees;
    Families families;
    Index edge_count;
} ConflictSearch;

/// Finds the conflicts among the edges added since the last call, and between them and the rest. Of the
/// earlier conflicts, only the crossings of live edges stay. A pair of edges without a conflict meets only
/// end to end, exactly.
Status find_conflicts(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts);

static inline bool conflicts_have_near_misses(const Conflicts *conflicts)
{
    return conflicts->close_vertices.count || conflicts->close_edges.count || conflicts->cracks.count;
}

static inline bool conflicts_are_empty(const Conflicts *conflicts)
{
    return !conflicts_have_near_misses(conflicts) && !conflicts->plain_crossings.count &&
           !conflicts->crossings.count;
}

#endif
