// What acted on what during normalization, and so which input the map within a window depends on.
//
// Under a tolerance that reaches arbitrarily far: a vertex stays because its older neighbour moved, which
// moved because its own older neighbour stayed, and so on along a chain.
#ifndef VESICA_NORMALIZE_HISTORY_H
#define VESICA_NORMALIZE_HISTORY_H

#include "builders/normalize/conflicts.h"
#include "builders/normalize/normalize.h"

typedef struct {
    Pairs close_vertices; ///< A younger and an older one, with the youngest last.
    Pairs cracks;         ///< An edge, and a vertex next to it.
    Pairs crossings;      ///< Two edges.
    Pairs pieces;         ///< An edge, and a vertex of what replaced it.
} RoundRecord;

/// A zeroed history is empty. An edge set that has none records nothing.
struct History {
    ARRAY(RoundRecord) rounds;
    Index parent; ///< The edge that is being replaced.
};

/// Starts the record of a round, with the conflicts that it is to resolve.
Status history_begin_round(EdgeSet *set, const Conflicts *conflicts);

/// Records the round's pairs of close vertices, in the given order.
Status history_note_close_vertices(EdgeSet *set, Pairs close, const Index *order);

/// Says that the edges added from now on are the pieces of `parent`.
static inline void history_replace(EdgeSet *set, Index parent)
{
    if (set->history)
        set->history->parent = parent;
}

/// Records a piece of the edge that is being replaced. The set must have a history.
Status history_note_piece(EdgeSet *set, Index start, Index end);

/// Follows the rounds backwards from the edges that meet the window, and lists the input that they lead to.
Status history_trace(const EdgeSet *set, Dependence *dependence);

#endif
