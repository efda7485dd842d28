// The second step of a round of normalization: merging and cutting the edges that are in conflict.
#ifndef VESICA_NORMALIZE_REWRITE_H
#define VESICA_NORMALIZE_REWRITE_H

#include "builders/normalize/conflicts.h"

/// Each conflict is either resolved, or has one of its edges replaced, so that the
/// next search looks at that place again.
Status rewrite_edges(EdgeSet *set, Conflicts *conflicts);

#endif
