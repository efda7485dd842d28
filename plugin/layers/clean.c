// Cleaning a layer. Usually that is one stage. Priorities put one before it, a grid can put one after it, and
// a minimum area comes last.
#include "layers/clean_stage.h"
#include "layers/sliver_stage.h"

/// The usual snapping distance, as a share of the extent's diameter. It is that of GEOS.
#define USUAL_SNAPPING 1e-8

/// The share of the remaining work that a stage before the main one counts for, and that the main one counts
/// for if another follows.
#define SHARE_OF_PREPARING 0.2
#define SHARE_OF_CLEANING 0.6

typedef struct {
    CleanStage stage;
    vesica_merge_strategy strategy;
    vesica_piece_fn piece;
    vesica_area_change_fn change;
    void *user;
    Portion portion; ///< What the last delivery keeps to.
    TempLayer ranked, unrounded;
    SliverStage slivers;
} CleanCall;

static Status deliver_result(void *user, const OutputPiece *piece)
{
    const CleanCall *call = user;
    if (!portion_has(call->portion, piece))
        return STATUS_OK;
    int cancel = piece->remark ? call->change(call->user, piece->parents[0], piece->area,
                                              piece->size ? piece->wkb : NULL, piece->size)
                               : call->piece(call->user, piece->wkb, piece->size, piece->parents, 1);
    return cancel ? STATUS_CANCELLED : STATUS_OK;
}

static Status deliver_cleaned(void *user, const OutputPiece *piece)
{
    CleanCall *call = user;
    return piece->remark || call->stage.context->minimum_area == 0 ? deliver_result(call, piece)
                                                                   : sliver_stage_hold(&call->slivers, piece);
}

static Status deliver_unrounded(void *user, const OutputPiece *piece)
{
    CleanCall *call = user;
    return piece->remark ? deliver_result(call, piece) : temp_layer_add(&call->unrounded, piece);
}

/// A sliver never goes to a feature of lower priority, and to one of higher priority only if it must.
static Affinity affinity_by_priority(const void *user, Index from, Index into)
{
    const CleanCall *call = user;
    const double *priorities = call->stage.priorities;
    if (!priorities)
        return AFFINITY_STRONG;
    double own = priorities[sliver_stage_parent(&call->slivers, from)];
    double other = priorities[sliver_stage_parent(&call->slivers, into)];
    return other == own ? AFFINITY_STRONG : other > own ? AFFINITY_WEAK : AFFINITY_NONE;
}

/// Copies the priorities without NaN, or drops them if they are all the same.
static Status take_priorities(CleanStage *stage)
{
    double *copy;
    bool differ = false;
    if (!stage->priorities)
        return STATUS_OK;
    TRY(ALLOC(&stage->context->task.arena, copy, stage->given->boxes.count));
    for (Index i = 0; i < stage->given->boxes.count; i++) {
        copy[i] = isnan(stage->priorities[i]) ? -INFINITY : stage->priorities[i];
        differ |= copy[i] != copy[0];
    }
    stage->priorities = differ ? copy : NULL;
    return STATUS_OK;
}

static Status find_scores(CleanCall *call)
{
    double *scores;
    if (call->strategy == VESICA_MERGE_LONGEST_BORDER)
        return STATUS_OK;
    TRY(ALLOC_ZERO(&call->stage.context->task.arena, scores, call->stage.given->boxes.count));
    call->stage.scores = scores;
    if (call->strategy != VESICA_MERGE_MIN_INDEX)
        TRY(clean_stage_measure(&call->stage, scores));
    for (Index i = 0; i < call->stage.given->boxes.count && call->strategy == VESICA_MERGE_MIN_AREA; i++)
        scores[i] = -scores[i];
    return STATUS_OK;
}

static bool is_of_higher_priority(void *priorities, Index a, Index b)
{
    return ((const double *)priorities)[a] > ((const double *)priorities)[b];
}

static Status go_on_with(CleanStage *stage, TempLayer *temp)
{
    TRY(temp_layer_sort(temp, stage->priorities ? is_of_higher_priority : NULL, (void *)stage->priorities));
    stage->layer = &temp->layer;
    stage->originals = temp->parents.at;
    return STATUS_OK;
}

/// Of two vertices that merge, that of the earlier feature stays. So the features are put in order of
/// priority.
static Status prepare(CleanCall *call)
{
    CleanStage *stage = &call->stage;
    stage->share = SHARE_OF_PREPARING;
    TRY(take_priorities(stage));
    TRY(find_scores(call));
    if (!stage->priorities)
        return STATUS_OK;
    stage->deliver = temp_layer_add;
    stage->receiver = &call->ranked;
    TRY(clean_stage_snap(stage));
    return go_on_with(stage, &call->ranked);
}

/// The cuts across gaps do not lie on a grid, so the coverage is then put on it afterwards. That can close
/// the mouth of a narrow inlet, which is a gap from then on.
static bool rounds_afterwards(const CleanStage *stage)
{
    return stage->precision.grid > 0 && stage->gap_width > 0;
}

static Status clean_and_round(CleanCall *call)
{
    CleanStage *stage = &call->stage;
    Precision given = stage->precision;
    stage->receiver = call;
    if (rounds_afterwards(stage)) {
        stage->precision = (Precision){.tolerance = given.tolerance};
        stage->deliver = deliver_unrounded;
        stage->share = SHARE_OF_CLEANING;
        TRY(clean_stage_run(stage));
        TRY(go_on_with(stage, &call->unrounded));
        stage->precision = (Precision){.grid = given.grid, .flattening = given.flattening};
        stage->is_rounding = true;
    }
    stage->deliver = deliver_cleaned;
    stage->share = 1;
    return clean_stage_run(stage);
}

static Status clean_in_stages(CleanCall *call)
{
    vesica_context *context = call->stage.context;
    Portion portion = portion_suspend(context);
    call->portion = portion;
    Status status = prepare(call);
    if (context->minimum_area == 0 && !rounds_afterwards(&call->stage)) {
        portion_restore(context, portion);
        call->portion = (Portion){0, 1};
    }
    if (status == STATUS_OK)
        status = clean_and_round(call);
    portion_restore(context, portion);
    layer_clear(&call->ranked.layer);
    layer_clear(&call->unrounded.layer);
    return sliver_stage_finish(&call->slivers, status);
}

static Status clean_call(CleanCall call, double snapping_distance)
{
    CleanStage *stage = &call.stage;
    vesica_context *context = stage->context;
    TRY(require_arguments(context, stage->given, (Callbacks){.piece = call.piece}));
    TRY(context_check_distance(&context->task, "snapping distance", snapping_distance));
    TRY(context_check_distance(&context->task, "maximum gap width", stage->gap_width));
    if ((unsigned)call.strategy > VESICA_MERGE_MIN_INDEX)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no merge strategy %d", (int)call.strategy);
    if (stage->given->dimensions & ~(1 << 2))
        return FAIL(&context->task, STATUS_BAD_INPUT, "only areas can be cleaned, and the layer has %s",
                    stage->given->dimensions & (1 << 1) ? "lines: polygonize those first"
                                                        : "points: leave those out");
    stage->precision = context->precision;
    stage->precision.tolerance = greater(stage->precision.tolerance, snapping_distance);
    call.ranked.context = call.unrounded.context = context;
    call.slivers = (SliverStage){.pieces.context = context,
                                 .affinity = affinity_by_priority,
                                 .affinity_user = &call,
                                 .tells_changes = stage->tells_changes,
                                 .deliver = deliver_result,
                                 .receiver = &call,
                                 .portion = {0, 1}};
    return clean_in_stages(&call);
}

vesica_status vesica_layer_clean(vesica_context *context, const vesica_layer *layer, double snapping_distance,
                                 double maximum_gap_width, vesica_merge_strategy strategy,
                                 const double *priorities, vesica_piece_fn piece,
                                 vesica_area_change_fn change, void *user)
{
    CleanStage stage = {context,
                        layer,
                        layer,
                        .priorities = priorities,
                        .gap_width = maximum_gap_width,
                        .tells_changes = change != NULL};
    return CALL(context,
                clean_call((CleanCall){stage, strategy, piece, change, .user = user}, snapping_distance));
}

double vesica_layer_snapping_distance(const vesica_layer *layer)
{
    Box extent = layer_extent(layer);
    double diameter = box_is_empty(extent) ? 0
                                           : point_distance((Point){extent.xmin, extent.ymin},
                                                            (Point){extent.xmax, extent.ymax});
    return USUAL_SNAPPING * diameter >= MIN_MAGNITUDE ? USUAL_SNAPPING * diameter : 0;
}
