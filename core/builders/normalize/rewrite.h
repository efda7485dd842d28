// The acting half of a round.
#ifndef VESICA_NORMALIZE_REWRITE_H
#define VESICA_NORMALIZE_REWRITE_H

#include "builders/normalize/conflicts.h"

/// Acts on the findings. Each finding is either resolved, or has one of its edges replaced, so that the
/// next search looks at that place again.
Status rewrite_edges(EdgeSet *set, Conflicts *conflicts);

#endif
