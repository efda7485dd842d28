// Dividing a plan into batches. A plan depends on the memory budget but never on the number of threads,
// so neither does the order of the pieces.
#ifndef VESICA_LAYERS_PLAN_H
#define VESICA_LAYERS_PLAN_H

#include "layers/batch.h"

/// Adds batches of features that lie together, from one tier of each layer. `leads` says which layers'
/// features lead pieces. With `is_shared_out`, only the context's part of them is planned.
Status plan_by_place(BatchPlan *plan, const Index tiers[2], const bool leads[2], bool is_shared_out);

/// Adds batches of consecutive features of the first layer, for work that needs no neighbours.
Status plan_by_index(BatchPlan *plan);

/// The same for some features that have a geometry, whatever the context's part. The list must last.
Status plan_by_list(BatchPlan *plan, List features);

/// Adds one batch of all features of the first layer.
Status plan_whole(BatchPlan *plan);

/// The features of a layer from `first` up to `end`.
typedef struct {
    Index first, end;
} FeatureRun;

static inline bool feature_run_holds(FeatureRun run, Index feature)
{
    return run.first <= feature && feature < run.end;
}

/// The context's part of a layer, for results that keep the order of its features.
FeatureRun plan_own_run(const vesica_context *context, const vesica_layer *layer);

/// The most points of its own that a batch should have.
uint64_t plan_batch_points(const BatchPlan *plan);

/// How many batches fit into the memory budget at a time.
int plan_batches_at_once(const BatchPlan *plan);

#endif
