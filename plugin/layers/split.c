// Splitting a layer. A feature needs a vertex wherever its neighbour is cut, and whether that is cut may
// depend on what lies far from the feature's batch. So a first run of the batches only finds those nodes.
#include "ops/split/split.h"

#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"

#include <string.h>

typedef struct {
    vesica_context *context;
    Callbacks callbacks;
    PointSet nodes;
    bool finds_own_nodes; ///< Whether one batch has all features, and needs no first run.
    int64_t last_parent;
    uint64_t given; ///< How many features have had a piece.
} SplitCall;

static Status label_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                          BatchInput *input, LabelledMap *labelled, Index *first_method)
{
    TRY(batch_input_label(plan, task, batch, output, input, labelled));
    *first_method = keys_lower_bound(input->members.at, sizeof(Index), input->members.count,
                                     plan->indexes[0].layer->boxes.count);
    return STATUS_OK;
}

static Status find_blades(const BatchPlan *plan, Task *task, Batch batch, bool *has_any)
{
    Indices blades = {0};
    for (Index i = 0; i < batch.own.count && !blades.count; i++)
        TRY(batch_plan_find(plan, &task->arena, 1, ALL_TIERS,
                            box_pad(member_box(plan, batch.own.at[i]), precision_reach(plan->precision)),
                            &blades));
    *has_any = blades.count > 0;
    return STATUS_OK;
}

/// The batch's one piece holds its nodes in place of WKB.
static Status find_nodes(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    BatchInput input;
    LabelledMap labelled;
    Index first_method;
    PointSet nodes = {0};
    bool has_blades;
    TRY(find_blades(plan, task, batch, &has_blades));
    if (!has_blades)
        return STATUS_OK;
    TRY(label_batch(plan, task, batch, output, &input, &labelled, &first_method));
    TRY(split_find_nodes(task, &labelled, first_method, &input.consumer, &nodes));
    OutputPiece piece = {.wkb = (const unsigned char *)nodes.at, .size = nodes.count * sizeof *nodes.at};
    return nodes.count ? batch_output_add(output, piece) : STATUS_OK;
}

static Status keep_nodes(void *user, const OutputPiece *piece)
{
    SplitCall *call = user;
    Index count = (Index)(piece->size / sizeof(Point));
    TRY(RESERVE(&call->context->task.arena, call->nodes, count));
    memcpy(call->nodes.at + call->nodes.count, piece->wkb, piece->size);
    call->nodes.count += count;
    return STATUS_OK;
}

static Status split_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const SplitCall *call = plan->settings;
    Split split = {.precision = plan->precision, .nodes = call->nodes};
    BatchInput input;
    LabelledMap labelled;
    double error_bound;
    TRY(label_batch(plan, task, batch, output, &input, &labelled, &split.first_method));
    if (call->finds_own_nodes) {
        TRY(split_find_nodes(task, &labelled, split.first_method, &input.consumer, &split.nodes));
        point_set_sort(split.nodes);
    }
    TRY(split_features(task, &labelled, split, &input.consumer, &error_bound));
    output->error_bound += error_bound;
    return STATUS_OK;
}

static Status deliver_piece(void *user, const OutputPiece *piece)
{
    SplitCall *call = user;
    call->given += piece->parents[0] != call->last_parent;
    call->last_parent = piece->parents[0];
    return deliver_to_user(&call->callbacks, piece);
}

static Status plan_tiers(BatchPlan *plan, bool is_shared_out)
{
    for (Index tier = 0; tier < plan->indexes[0].tiers.count; tier++)
        TRY(plan_by_place(plan, (Index[]){tier, ALL_TIERS}, (bool[]){true, false}, is_shared_out));
    return STATUS_OK;
}

/// Takes a plan without batches. Each part needs the nodes of all parts.
static Status gather_nodes(SplitCall *call, BatchPlan plan)
{
    TRY(plan_tiers(&plan, false));
    call->finds_own_nodes = plan.batches.count == 1 && call->context->parts == 1;
    if (call->finds_own_nodes)
        return STATUS_OK;
    plan.work = find_nodes;
    plan.deliver = keep_nodes;
    plan.share = 0.5;
    TRY(batch_plan_run(&plan));
    point_set_sort(call->nodes);
    return STATUS_OK;
}

static Status warn_of_vanished(const SplitCall *call, const BatchPlan *plan)
{
    unsigned long long count = 0;
    for (Index i = 0; i < plan->batches.count; i++)
        count += plan->batches.at[i].own.count;
    count -= call->given;
    return count ? context_warn(call->context, "%llu %s no area, and so no piece", count,
                                count == 1 ? "polygon has" : "polygons have")
                 : STATUS_OK;
}

static Status split_call(vesica_context *context, const vesica_layer *input, const vesica_layer *method,
                         vesica_piece_fn piece, void *user)
{
    REQUIRE(context, input);
    REQUIRE(context, method);
    REQUIRE(context, piece);
    SplitCall call = {.context = context, .callbacks = {.piece = piece, .user = user}, .last_parent = -1};
    LayerIndex indexes[2];
    BatchPlan plan;
    TRY(layer_index_make(context, input, EVERYWHERE, &indexes[0]));
    TRY(layer_index_make_flat(&context->task, method, &indexes[1]));
    indexes[1].side = 1;
    TRY(layer_index_warn_of_tiers(context, indexes));
    TRY(batch_plan_init(context, indexes[0], indexes[1], &plan));
    plan.has_z = input->has_z;
    plan.has_m = input->has_m;
    plan.settings = plan.receiver = &call;
    if (precision_is_full(plan.precision))
        TRY(gather_nodes(&call, plan));
    TRY(plan_tiers(&plan, true));
    plan.work = split_batch;
    plan.deliver = deliver_piece;
    TRY(batch_plan_run(&plan));
    return warn_of_vanished(&call, &plan);
}

vesica_status vesica_layer_split(vesica_context *context, const vesica_layer *input,
                                 const vesica_layer *method, vesica_piece_fn piece, void *user)
{
    return CALL(context, split_call(context, input, method, piece, user));
}
