// Each pass is a plan of its own, on the features of which the pass before left something. So the memory is
// that of one pass, however many there are.
#include "layers/buffer.h"

#include "formats/wkb/wkb.h"
#include "layers/dissolve.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/buffer/offset_curve.h"
#include "ops/buffer/one_side.h"

typedef struct {
    vesica_context *context;
    const vesica_layer *layer;
    const LayerBuffering *buffering;
    vesica_pass_fn piece;
    void *user;
    int64_t number;
    Arena arena;              ///< Of the two lists.
    Indices features, onward; ///< Those of this pass, unless it is the first, and those of the next.
    vesica_layer buffers;     ///< Those that are to be united, each at the index of its feature.
    ProgressFn progress;      ///< The user's.
    void *progress_user;
    double expected; ///< The most passes that there can be.
} Pass;

static double distance_of(const LayerBuffering *buffering, int64_t feature)
{
    return buffering->distances[buffering->distance_count > 1 ? feature : 0];
}

static Status buffer_feature(const BatchPlan *plan, Task *task, int64_t feature, BatchOutput *output)
{
    const Pass *pass = ((const FeatureTool *)plan->settings)->settings;
    const LayerBuffering *buffering = pass->buffering;
    BufferRequest request = {(double)pass->number * distance_of(buffering, feature), buffering->style,
                             plan->precision};
    if (isnan(request.distance))
        return STATUS_OK;
    Geometry input = {.feature_count = 1}, result = {.feature_count = 1};
    Bytes wkb = {0};
    TRY(layer_read(task, pass->layer, (Index)feature, &(Bytes){0}, &input));
    TRY(buffering->gives_curves
            ? offset_curve_extract(task, &input, request, &result, &output->error_bound)
            : one_side_extract(task, &input, request, buffering->side, &result, &output->error_bound));
    if (result.paths.count == 0)
        return STATUS_OK;
    TRY(wkb_write(task, &result, -1, &wkb));
    return batch_output_add(output, (OutputPiece){wkb.at, wkb.count, &feature, .parent_count = 1});
}

static int give_to_user(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count)
{
    const Pass *pass = user;
    return pass->piece(pass->user, wkb, size, parents, count, pass->number);
}

static Status pad_buffers(Pass *pass, int64_t count)
{
    while (pass->buffers.boxes.count < count)
        TRY(layer_append_within(pass->context, &pass->buffers, NULL, 0));
    return STATUS_OK;
}

static Status take_buffer(void *user, const OutputPiece *piece)
{
    Pass *pass = user;
    int64_t feature = piece->parents[0];
    if (pass->number < pass->buffering->passes && distance_of(pass->buffering, feature) != 0)
        TRY(PUSH(&pass->arena, pass->onward, (Index)feature));
    if (!pass->buffering->dissolves)
        return give_to_user(pass, piece->wkb, piece->size, &feature, 1) ? STATUS_CANCELLED : STATUS_OK;
    TRY(pad_buffers(pass, feature));
    return layer_append_within(pass->context, &pass->buffers, piece->wkb, piece->size);
}

static Status plan_pass(const Pass *pass, BatchPlan *plan)
{
    return pass->number == 1 ? plan_by_index(plan) : plan_by_list(plan, list_of(pass->features));
}

/// Only the union takes the context's precision and part, so all buffers are made, and made exactly.
static Status unite_buffers(Pass *pass, BatchPlan *plan)
{
    vesica_context *context = pass->context;
    plan->precision = (Precision){0};
    plan->share = 0.4;
    Portion portion = portion_suspend(context);
    Status planned = plan_pass(pass, plan);
    portion_restore(context, portion);
    TRY(planned);
    TRY(batch_plan_run(plan));
    TRY(pad_buffers(pass, pass->layer->boxes.count));
    double own_error = context->error_bound;
    context->error_bound = 0;
    bool traces = context->traces;
    context->traces = false; // It would lead to the buffers, which the user never sees.
    Status status = layer_dissolve(context, &pass->buffers, NULL, give_to_user, pass);
    context->traces = traces;
    context->error_bound += own_error;
    return status;
}

static Status run_pass(Pass *pass)
{
    Callbacks callbacks = {.divert = take_buffer, .user = pass};
    FeatureTool tool = {buffer_feature, pass};
    BatchPlan plan = batch_plan_by_feature(pass->context, pass->layer, &tool, &callbacks);
    if (pass->buffering->dissolves)
        return unite_buffers(pass, &plan);
    TRY(plan_pass(pass, &plan));
    return batch_plan_run(&plan);
}

static Status run_passes(Pass *pass)
{
    vesica_context *context = pass->context;
    double error_bound = 0;
    do {
        pass->number++;
        Indices spent = pass->features;
        pass->features = pass->onward;
        pass->onward = (Indices){spent.at, 0, spent.capacity};
        context->task.done = context->error_bound = 0;
        TRY(run_pass(pass));
        context->error_bound = error_bound = greater(error_bound, context->error_bound);
        layer_clear(&pass->buffers);
        arena_reset(&context->task.arena);
    } while (pass->onward.count > 0);
    return STATUS_OK;
}

// Progress -------------------------------------------------------------------------------------

/// Nothing is left of an area once it has shrunk by half its width.
static double expect_passes(const vesica_layer *layer, const LayerBuffering *buffering)
{
    double most = 1, asked = (double)buffering->passes;
    for (Index feature = 0; feature < layer->boxes.count && most < asked; feature++) {
        Box box = layer->boxes.at[feature];
        double distance = distance_of(buffering, feature),
               width = lesser(box.xmax - box.xmin, box.ymax - box.ymin);
        if (distance < 0 && buffering->side == LINE_BOTH_SIDES)
            most = greater(most, ceil(width / (-2 * distance)));
        else if (fabs(distance) > 0)
            most = asked;
    }
    return lesser(most, asked);
}

static int report_pass(void *user, double done)
{
    const Pass *pass = user;
    return pass->progress(pass->progress_user, lesser(((double)pass->number - 1 + done) / pass->expected, 1));
}

Status layer_buffer(vesica_context *context, const vesica_layer *layer, const LayerBuffering *buffering,
                    vesica_pass_fn piece, void *user)
{
    Task *task = &context->task;
    Pass pass = {context,
                 layer,
                 buffering,
                 piece,
                 user,
                 .progress = task->progress,
                 .progress_user = task->progress_user,
                 .expected = expect_passes(layer, buffering)};
    if (task->progress) {
        task->progress = report_pass;
        task->progress_user = &pass;
    }
    Status status = run_passes(&pass);
    task->progress = pass.progress;
    task->progress_user = pass.progress_user;
    layer_clear(&pass.buffers);
    arena_free(&pass.arena);
    return status == STATUS_OK ? task_progress(task, 1) : status;
}
