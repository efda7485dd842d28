// Overlaying layers. Usually that is one plan. Where a layer overlaps itself heavily, pairs are made
// tier by tier, and the other pieces against that layer with its heavy features united. A layer of
// points is first located, and only what is left of it goes into the plans.
#include "ops/overlay.h"

#include "layers/batch_input.h"
#include "layers/partial_union.h"
#include "layers/plan.h"
#include "layers/point_stage.h"
#include "layers/run.h"
#include "layers/sliver_stage.h"

static const unsigned KINDS[] = {
    [VESICA_OVERLAY_INTERSECTION] = KEEP_PAIRS,
    [VESICA_OVERLAY_UNION] = KEEP_PAIRS | KEEP_LONE_INPUT | KEEP_LONE_METHOD,
    [VESICA_OVERLAY_SYM_DIFFERENCE] = KEEP_LONE_INPUT | KEEP_LONE_METHOD,
    [VESICA_OVERLAY_IDENTITY] = KEEP_PAIRS | KEEP_LONE_INPUT,
    [VESICA_OVERLAY_UPDATE] = KEEP_LONE_INPUT | KEEP_WHOLE_METHOD,
    [VESICA_OVERLAY_CLIP] = KEEP_COVERED_INPUT,
    [VESICA_OVERLAY_ERASE] = KEEP_LONE_INPUT,
};

enum {
    IN_BOTH = KEEP_PAIRS | KEEP_COVERED_INPUT,
    OF_INPUT_ALONE = KEEP_LONE_INPUT | KEEP_COVERED_INPUT,
    OF_METHOD_ALONE = KEEP_LONE_METHOD | KEEP_WHOLE_METHOD,
};

typedef struct {
    vesica_context *context;
    Callbacks callbacks;
    unsigned kinds;
    LayerIndex indexes[2];
    TempLayer united;
    BatchOutput held; ///< Pieces of located points, which wait for their turn among those of the map.
    Index released;   ///< How many of them have had it.
} OverlayCall;

static Status hold_piece(void *call, const OutputPiece *piece)
{
    return batch_output_add(&((OverlayCall *)call)->held, *piece);
}

/// The order of a batch's pieces, in which no parent comes last.
static Pair key_of(const OutputPiece *piece)
{
    return pair_of((Index)piece->parents[0], (Index)piece->parents[1]);
}

static Status release_pieces(OverlayCall *call, Pair end)
{
    const OutputPiece *pieces = call->held.pieces.at;
    TRY(context_show_provenance(call->context, (Provenances){0}));
    while (call->released < call->held.pieces.count && key_of(&pieces[call->released]) < end)
        TRY(deliver_to_user(&call->callbacks, &pieces[call->released++]));
    return STATUS_OK;
}

static Status deliver_in_turn(void *user, const OutputPiece *piece)
{
    OverlayCall *call = user;
    if (call->released < call->held.pieces.count) {
        TRY(release_pieces(call, key_of(piece)));
        TRY(context_show_provenance(call->context, piece->provenance));
    }
    return deliver_to_user(&call->callbacks, piece);
}

/// A method that only cuts passes on no Z or M.
static void choose_ordinates(const OverlayCall *call, BatchPlan *plan)
{
    if (!(call->kinds & ~OF_INPUT_ALONE)) {
        plan->has_z = plan->indexes[0].layer->has_z;
        plan->has_m = plan->indexes[0].layer->has_m;
    }
}

static Status overlay_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    Overlay overlay = *(const Overlay *)plan->settings;
    BatchInput input;
    LabelledMap labelled;
    TRY(batch_input_label(plan, task, batch, output, &input, &labelled));
    while (overlay.first_method < input.members.count &&
           !member_side(plan, input.members.at[overlay.first_method]))
        overlay.first_method++;
    return overlay_layers(task, &labelled, overlay, &input.consumer);
}

/// `is_whole` says of each layer whether a batch must see all its tiers.
static Status run_overlay(OverlayCall *call, unsigned kinds, const LayerIndex indexes[2],
                          const bool is_whole[2], double share)
{
    BatchPlan plan;
    TRY(batch_plan_init(call->context, indexes[0], indexes[1], &plan));
    plan.needs_both = !(kinds & ~IN_BOTH);
    choose_ordinates(call, &plan);
    const bool leads[] = {kinds & ~OF_METHOD_ALONE, kinds & OF_METHOD_ALONE};
    for (Index i = 0; i < (is_whole[0] ? 1 : indexes[0].tiers.count); i++)
        for (Index j = 0; j < (is_whole[1] ? 1 : indexes[1].tiers.count); j++)
            TRY(plan_by_place(&plan, (Index[]){is_whole[0] ? ALL_TIERS : i, is_whole[1] ? ALL_TIERS : j},
                              leads, true));
    plan.work = overlay_batch;
    plan.settings = &(Overlay){kinds, 0, call->context->keep_lower_dimensions};
    plan.deliver = deliver_in_turn;
    plan.receiver = call;
    plan.share = share;
    return batch_plan_run(&plan);
}

/// Gives the pieces that have one parent, on the given side.
static Status run_one_side(OverlayCall *call, int side, double share)
{
    vesica_context *context = call->context;
    unsigned kinds = call->kinds & (side ? OF_METHOD_ALONE : OF_INPUT_ALONE);
    LayerIndex indexes[] = {call->indexes[0], call->indexes[1]};
    if (!kinds)
        return STATUS_OK;
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    if (layer_index_is_heavy(&indexes[!side])) {
        layer_clear(&call->united.layer);
        TRY(partial_union_of(indexes[!side], share / 2, &call->united));
        TRY(layer_index_make_flat(&context->task, &call->united.layer, &indexes[!side]));
    }
    double union_error = context->error_bound;
    TRY(run_overlay(call, kinds, indexes, (bool[]){side, !side}, share));
    context->error_bound = greater(earlier_error, context->error_bound + union_error);
    return STATUS_OK;
}

/// A feature matters if it has pieces of its own, or is near the other layer.
static Status make_indexes(OverlayCall *call, const vesica_layer *const layers[2], bool *const is_left[2])
{
    const vesica_layer *input = layers[0], *method = layers[1];
    Precision precision = call->context->precision;
    precision.magnitude = box_magnitude(box_join(layer_extent(input), layer_extent(method)));
    Box near_method = box_pad(layer_extent(method), precision_reach(precision));
    Box near_input = box_pad(layer_extent(input), precision_reach(precision));
    TRY(layer_index_make_of_some(call->context, input,
                                 call->kinds & KEEP_LONE_INPUT ? EVERYWHERE : near_method, is_left[0],
                                 &call->indexes[0]));
    TRY(layer_index_make_of_some(call->context, method,
                                 call->kinds & OF_METHOD_ALONE ? EVERYWHERE : near_input, is_left[1],
                                 &call->indexes[1]));
    call->indexes[1].side = 1;
    return STATUS_OK;
}

static Status overlay_in_stages(OverlayCall *call)
{
    if (!layer_index_is_heavy(&call->indexes[0]) && !layer_index_is_heavy(&call->indexes[1]))
        return run_overlay(call, call->kinds, call->indexes, (bool[]){true, true}, 1);
    TRY(layer_index_warn_of_tiers(call->context, call->indexes));
    if (call->kinds & KEEP_PAIRS)
        TRY(run_overlay(call, KEEP_PAIRS, call->indexes, (bool[]){false, false},
                        call->kinds == KEEP_PAIRS ? 1 : 0.5));
    TRY(run_one_side(call, 0, call->kinds & OF_METHOD_ALONE ? 0.5 : 1));
    return run_one_side(call, 1, 1);
}

/// Input that is one batch has all its pieces in the order of their parents, whichever stage made them.
static Status locate_points(OverlayCall *call, const vesica_layer *const layers[2], int side,
                            PointStage *stage)
{
    TRY(point_stage_plan(call->context, call->kinds, layers, side, stage));
    choose_ordinates(call, &stage->plan);
    bool is_held = stage->plan.batches.count == 1;
    stage->plan.deliver = is_held ? hold_piece : deliver_to_user;
    stage->plan.receiver = is_held ? (void *)call : &call->callbacks;
    return point_stage_run(stage);
}

static Status overlay_all(OverlayCall *call, const vesica_layer *const layers[2])
{
    PointStage stage = {.needs_map = true};
    int side = point_stage_side(call->context, call->kinds, layers);
    if (side >= 0)
        TRY(locate_points(call, layers, side, &stage));
    if (stage.needs_map) {
        TRY(make_indexes(call, layers, stage.is_left));
        TRY(overlay_in_stages(call));
    }
    TRY(release_pieces(call, pair_of(NONE, NONE)));
    return task_progress(&call->context->task, 1);
}

/// A sliver stays in its input feature if it can, so that the pieces of that still add up to it.
static Affinity affinity_by_input(const void *stage, Index from, Index into)
{
    Index input = sliver_stage_parent(stage, from);
    return input != NONE && input == sliver_stage_parent(stage, into) ? AFFINITY_STRONG : AFFINITY_WEAK;
}

static Status overlay_without_slivers(OverlayCall *call, const vesica_layer *const layers[2])
{
    Callbacks user = call->callbacks;
    SliverStage stage = {.pieces.context = call->context,
                         .affinity = affinity_by_input,
                         .affinity_user = &stage,
                         .deliver = deliver_to_user,
                         .receiver = &user,
                         .portion = portion_suspend(call->context)};
    call->callbacks = (Callbacks){.user = &stage, .divert = sliver_stage_hold};
    Status status = overlay_all(call, layers);
    portion_restore(call->context, stage.portion);
    return sliver_stage_finish(&stage, status);
}

static Status overlay_call(vesica_context *context, vesica_overlay_op op, const vesica_layer *input,
                           const vesica_layer *method, vesica_piece_fn piece, void *user)
{
    REQUIRE(context, input);
    REQUIRE(context, method);
    REQUIRE(context, piece);
    if ((unsigned)op > VESICA_OVERLAY_ERASE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no overlay operation %d", (int)op);
    OverlayCall call = {.context = context,
                        .callbacks = {.piece = piece, .user = user},
                        .kinds = KINDS[op],
                        .united.context = context};
    const vesica_layer *layers[] = {input, method};
    Status status =
        context->minimum_area > 0 ? overlay_without_slivers(&call, layers) : overlay_all(&call, layers);
    arena_free(&call.held.arena);
    layer_clear(&call.united.layer);
    return status;
}

vesica_status vesica_layer_overlay(vesica_context *context, vesica_overlay_op op, const vesica_layer *input,
                                   const vesica_layer *method, vesica_piece_fn piece, void *user)
{
    return CALL(context, overlay_call(context, op, input, method, piece, user));
}
