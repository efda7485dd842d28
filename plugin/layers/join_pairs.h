// Deciding a predicate for many pairs of features.
#ifndef VESICA_LAYERS_JOIN_PAIRS_H
#define VESICA_LAYERS_JOIN_PAIRS_H

#include "layers/batch.h"
#include "ops/relate.h"

/// Sets `holds` for each pair of an input and a method feature, both with points. The plan has its layers and
/// its share, and no batches. What this needs for a while, it takes from `arena`.
Status join_decide_pairs(BatchPlan plan, Arena *arena, Predicate predicate, Pairs pairs, bool *holds);

#endif
