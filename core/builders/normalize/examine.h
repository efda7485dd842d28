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
} Examiner;

/// Tests an edge against itself.
Status examine_short_edge(Examiner *examiner, Index edge);

/// Tests pairs of a live edge and any other. A retired one stands for its proven pieces, if it has any.
Status examine_pairs(Examiner *examiner, const Pair *pairs, int count);

#endif
