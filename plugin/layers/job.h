// A job is one operation on one or two layers, done batch by batch.
//
// Each piece is led by one feature, and each feature belongs to one batch. A batch builds the map of its
// own features and of what lies around them, and gives only the pieces that its own features lead.
#ifndef VESICA_LAYERS_JOB_H
#define VESICA_LAYERS_JOB_H

#include "layers/view.h"
#include "ops/sink.h"

typedef struct {
    List own;        ///< Its members, in rising order.
    Index strata[2]; ///< Which features of each layer it sees.
} Batch;

/// A finished piece.
typedef struct {
    const unsigned char *wkb;
    size_t size;
    const int64_t *parents; ///< Each counts within its own layer.
    size_t parent_count;
    const char *remark;
    Point place;
    Index batch; ///< Set on delivery.
} Product;

/// The products of a batch, in memory of their own, since they outlive its map.
typedef struct {
    Arena arena;
    ARRAY(Product) products;
    double error_bound;
} Crate;

typedef struct Job Job;

/// The features of both layers are a job's members, numbered through: the first layer, then the second.
struct Job {
    vesica_context *context;
    View views[2]; ///< The second may be of nothing.
    Precision precision;
    bool has_z, has_m; ///< Of the pieces.
    /// Whether each piece lies in both layers, so that nothing outside either matters.
    bool needs_both;
    ARRAY(Batch) batches;
    /// Runs on any thread.
    Status (*work)(const Job *job, Task *task, Batch batch, Crate *crate);
    const void *settings;
    /// Runs on the calling thread, in the order of the batches.
    Status (*deliver)(void *receiver, const Product *product);
    void *receiver;
    /// The share of the call's remaining work that this job is.
    double share;
};

/// Starts a job without batches.
Status job_init(vesica_context *context, View first, View second, Job *job);

/// Starts a job on all features of one layer.
Status job_on_layer(vesica_context *context, const vesica_layer *layer, Job *job);

static inline int member_side(const Job *job, Index member)
{
    return member >= job->views[0].layer->boxes.count;
}

static inline Index member_feature(const Job *job, Index member)
{
    return member_side(job, member) ? member - job->views[0].layer->boxes.count : member;
}

static inline Box member_box(const Job *job, Index member)
{
    return job->views[member_side(job, member)].layer->boxes.at[member_feature(job, member)];
}

static inline Index member_weight(const Job *job, Index member)
{
    return job->views[member_side(job, member)].layer->weights.at[member_feature(job, member)];
}

/// Appends the members on one side, and in one stratum, whose boxes meet a window.
Status job_find(const Job *job, Arena *arena, int side, Index stratum, Box window, Indices *members);

/// Adds a copy of a product.
Status crate_add(Crate *crate, Product product);

/// A user's callbacks, as a job's receiver. `deliver_to_user` hands them the products.
typedef struct {
    vesica_piece_fn piece, remarked_piece;
    vesica_fault_fn fault;
    void *user;
} Callbacks;

Status deliver_to_user(void *callbacks, const Product *product);

#endif
