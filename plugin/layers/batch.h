// A plan is one operation on one or two layers, done batch by batch.
//
// Each piece is led by one feature, and each feature belongs to one batch. A batch builds the map of its
// own features and of what lies around them, and gives only the pieces that its own features lead.
#ifndef VESICA_LAYERS_BATCH_H
#define VESICA_LAYERS_BATCH_H

#include "layers/layer_index.h"
#include "ops/consumer.h"
#include "ops/repair.h"

typedef struct {
    List own;       ///< Its members, in rising order.
    Index tiers[2]; ///< Which features of each layer it sees.
} Batch;

/// Progress is reported, and a call can be cancelled, once in so many pieces.
enum { PIECES_PER_REPORT = 1024 };

/// A finished piece.
typedef struct {
    const unsigned char *wkb;
    size_t size;
    const int64_t *parents; ///< Each counts within its own layer.
    size_t parent_count;
    const char *remark;
    Point place;
    double area;            ///< Of a change that cleaning made.
    Provenances provenance; ///< By ordinals.
    Index batch;            ///< Set on delivery.
} OutputPiece;

/// The pieces of a batch, in memory of their own, since they outlive its map.
typedef struct {
    Arena arena;
    ARRAY(OutputPiece) pieces;
    double error_bound;
    Loss loss; ///< Of a repair.
} BatchOutput;

typedef struct BatchPlan BatchPlan;

/// The features of both layers are a plan's members, numbered through: the first layer, then the second.
struct BatchPlan {
    vesica_context *context;
    LayerIndex indexes[2]; ///< The second may be of nothing.
    Precision precision;
    bool has_z, has_m; ///< Of the pieces.
    /// Whether each piece lies in both layers, so that nothing outside either matters.
    bool needs_both;
    bool measures_edges; ///< Whether the work needs each edge of a map, so that no chain may be collapsed.
    ARRAY(Batch) batches;
    /// Runs on any thread.
    Status (*work)(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output);
    const void *settings;
    /// Runs on the calling thread, in the order of the batches.
    Status (*deliver)(void *receiver, const OutputPiece *piece);
    void *receiver;
    Loss *loss; ///< Unless NULL, it gains that of each batch.
    /// The share of the call's remaining work that this plan is.
    double share;
};

/// Starts a plan without batches.
Status batch_plan_init(vesica_context *context, LayerIndex first, LayerIndex second, BatchPlan *plan);

/// Starts a plan on all features of one layer.
Status batch_plan_on_layer(vesica_context *context, const vesica_layer *layer, BatchPlan *plan);

static inline int member_side(const BatchPlan *plan, Index member)
{
    return member >= plan->indexes[0].layer->boxes.count;
}

static inline Index member_feature(const BatchPlan *plan, Index member)
{
    return member_side(plan, member) ? member - plan->indexes[0].layer->boxes.count : member;
}

static inline Box member_box(const BatchPlan *plan, Index member)
{
    return plan->indexes[member_side(plan, member)].layer->boxes.at[member_feature(plan, member)];
}

static inline Index member_weight(const BatchPlan *plan, Index member)
{
    return plan->indexes[member_side(plan, member)].layer->weights.at[member_feature(plan, member)];
}

/// Appends the members on one side, and in one tier, whose boxes meet a window.
Status batch_plan_find(const BatchPlan *plan, Arena *arena, int side, Index tier, Box window,
                       Indices *members);

/// Gives a piece the WKB and the provenance of a geometry. They go into `wkb` and the piece's own array.
Status output_piece_encode(Task *task, const Geometry *geometry, Bytes *wkb, OutputPiece *piece);

/// Adds a copy of a piece.
Status batch_output_add(BatchOutput *output, OutputPiece piece);

/// A user's callbacks, as a plan's receiver. `deliver_to_user` hands them the pieces.
typedef struct {
    vesica_piece_fn piece, remarked_piece;
    vesica_fault_fn fault;
    void *user;
    /// If set, this gets the pieces, with `user`, for a later stage of the call.
    Status (*divert)(void *user, const OutputPiece *piece);
} Callbacks;

Status deliver_to_user(void *callbacks, const OutputPiece *piece);

/// Fails if the layer is NULL, or if there is no callback for pieces or faults.
Status require_arguments(vesica_context *context, const vesica_layer *layer, Callbacks callbacks);

/// The part of a call that the user asks for.
typedef struct {
    int part, parts;
} Portion;

/// Makes the plans from now on whole, for a call with a stage that needs all pieces of the one before. The
/// caller keeps to the portion that this returns, and restores it.
Portion portion_suspend(vesica_context *context);
void portion_restore(vesica_context *context, Portion portion);

/// Whether a portion has a piece, which goes by its leading parent.
bool portion_has(Portion portion, const OutputPiece *piece);

/// Work on one feature at a time, which needs no neighbours. The task's arena is emptied before each.
typedef struct {
    Status (*work)(const BatchPlan *plan, Task *task, int64_t feature, BatchOutput *output);
    const void *settings;
} FeatureTool;

/// Starts a plan, without batches, whose `settings` are the tool and whose pieces go to the user.
BatchPlan batch_plan_by_feature(vesica_context *context, const vesica_layer *layer, const FeatureTool *tool,
                                Callbacks *callbacks);

#endif
