// Overlaying layers. Usually that is one job. Where a layer overlaps itself heavily, pairs are made
// stratum by stratum, and the other pieces against the union of that layer.
#include "ops/overlay.h"

#include "layers/melt.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "layers/scene.h"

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
    View views[2];
    Stash melted;
} Call;

static Status overlay_batch(const Job *job, Task *task, Batch batch, Crate *crate)
{
    Overlay overlay = *(const Overlay *)job->settings;
    Scene scene;
    Chart chart;
    TRY(scene_chart(job, task, batch, crate, &scene, &chart));
    while (overlay.first_method < scene.members.count &&
           !member_side(job, scene.members.at[overlay.first_method]))
        overlay.first_method++;
    return overlay_layers(task, &chart, overlay, &scene.sink);
}

/// `is_whole` says of each layer whether a batch must see all its strata.
static Status run_overlay(Call *call, unsigned kinds, const View views[2], const bool is_whole[2],
                          double share)
{
    Job job;
    TRY(job_init(call->context, views[0], views[1], &job));
    job.needs_both = !(kinds & ~IN_BOTH);
    if (!(call->kinds & ~OF_INPUT_ALONE)) { // The method only cuts, and passes nothing on.
        job.has_z = views[0].layer->has_z;
        job.has_m = views[0].layer->has_m;
    }
    const bool leads[] = {kinds & ~OF_METHOD_ALONE, kinds & OF_METHOD_ALONE};
    for (Index i = 0; i < (is_whole[0] ? 1 : views[0].strata.count); i++)
        for (Index j = 0; j < (is_whole[1] ? 1 : views[1].strata.count); j++)
            TRY(plan_by_place(&job, (Index[]){is_whole[0] ? ALL_STRATA : i, is_whole[1] ? ALL_STRATA : j},
                              leads, true));
    job.work = overlay_batch;
    job.settings = &(Overlay){kinds, 0, call->context->keep_lower_dimensions};
    job.deliver = deliver_to_user;
    job.receiver = &call->callbacks;
    job.share = share;
    return job_run(&job);
}

/// Gives the pieces that have one parent, on the given side.
static Status run_one_side(Call *call, int side, double share)
{
    vesica_context *context = call->context;
    unsigned kinds = call->kinds & (side ? OF_METHOD_ALONE : OF_INPUT_ALONE);
    View views[] = {call->views[0], call->views[1]};
    if (!kinds)
        return STATUS_OK;
    double earlier_error = context->error_bound;
    context->error_bound = 0;
    if (view_is_heavy(&views[!side])) {
        layer_clear(&call->melted.layer);
        TRY(melt_view(views[!side], share / 2, &call->melted));
        TRY(view_make(&context->task.arena, &call->melted.layer, EVERYWHERE, &views[!side]));
    }
    double melting_error = context->error_bound;
    TRY(run_overlay(call, kinds, views, (bool[]){side, !side}, share));
    context->error_bound = greater(earlier_error, context->error_bound + melting_error);
    return STATUS_OK;
}

/// A feature matters if it has pieces of its own, or is near the other layer.
static Status make_views(Call *call, const vesica_layer *input, const vesica_layer *method)
{
    Arena *arena = &call->context->task.arena;
    Precision precision = call->context->precision;
    precision.magnitude = box_magnitude(box_join(layer_extent(input), layer_extent(method)));
    Box near_method = box_pad(layer_extent(method), precision_reach(precision));
    Box near_input = box_pad(layer_extent(input), precision_reach(precision));
    TRY(view_make(arena, input, call->kinds & KEEP_LONE_INPUT ? EVERYWHERE : near_method, &call->views[0]));
    return view_make(arena, method, call->kinds & OF_METHOD_ALONE ? EVERYWHERE : near_input, &call->views[1]);
}

static Status overlay_in_stages(Call *call)
{
    if (!view_is_heavy(&call->views[0]) && !view_is_heavy(&call->views[1]))
        return run_overlay(call, call->kinds, call->views, (bool[]){true, true}, 1);
    if (call->kinds & KEEP_PAIRS)
        TRY(run_overlay(call, KEEP_PAIRS, call->views, (bool[]){false, false},
                        call->kinds == KEEP_PAIRS ? 1 : 0.5));
    TRY(run_one_side(call, 0, call->kinds & OF_METHOD_ALONE ? 0.5 : 1));
    return run_one_side(call, 1, 1);
}

static Status overlay_call(vesica_context *context, vesica_overlay_op op, const vesica_layer *input,
                           const vesica_layer *method, vesica_piece_fn piece, void *user)
{
    REQUIRE(context, input);
    REQUIRE(context, method);
    REQUIRE(context, piece);
    if ((unsigned)op > VESICA_OVERLAY_ERASE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no overlay operation %d", (int)op);
    Call call = {.context = context,
                 .callbacks = {.piece = piece, .user = user},
                 .kinds = KINDS[op],
                 .melted.context = context};
    TRY(make_views(&call, input, method));
    Status status = overlay_in_stages(&call);
    layer_clear(&call.melted.layer);
    return status;
}

vesica_status vesica_layer_overlay(vesica_context *context, vesica_overlay_op op, const vesica_layer *input,
                                   const vesica_layer *method, vesica_piece_fn piece, void *user)
{
    return CALL(context, overlay_call(context, op, input, method, piece, user));
}
