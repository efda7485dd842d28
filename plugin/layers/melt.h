// Jobs that unite the features of each group within each batch.
#ifndef VESICA_LAYERS_MELT_H
#define VESICA_LAYERS_MELT_H

#include "layers/job.h"

typedef struct {
    /// For each feature, the first feature of its group. NULL makes each feature a group.
    const Index *leader_of;
    bool is_partial; ///< As `dissolve` takes it.
} Grouping;

/// Runs a planned job. The parent of each product is a feature of its group.
Status melt_run(Job *job, Grouping grouping, Status (*deliver)(void *, const Product *), void *receiver);

/// The products of a job, kept as the features of a layer.
typedef struct {
    vesica_context *context;
    vesica_layer layer;
    Indices parents, batches; ///< For each.
} Stash;

/// A `deliver` for a stash.
Status stash_product(void *stash, const Product *product);

/// Fills an empty stash with a few features that together cover what a view does, and overlap little.
/// That is `share` of the call's remaining work.
Status melt_view(View view, double share, Stash *stash);

#endif
