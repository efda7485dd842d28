// The calls of vesica_buffer.h.
#include "abi/operands.h"

#include "formats/wkb/wkb.h"
#include "layers/dissolve.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/buffer/buffer.h"

#define DEFAULT_MITRE_LIMIT 5

static Status choose_style(Task *task, vesica_join join, vesica_cap cap, double mitre_limit,
                           BufferStyle *style)
{
    if ((unsigned)join > VESICA_JOIN_BEVEL)
        return FAIL(task, STATUS_BAD_ARGUMENT, "there is no join %d", (int)join);
    if ((unsigned)cap > VESICA_CAP_SQUARE)
        return FAIL(task, STATUS_BAD_ARGUMENT, "there is no cap %d", (int)cap);
    if (mitre_limit != 0 && !(mitre_limit >= 1 && isfinite(mitre_limit)))
        return FAIL(task, STATUS_BAD_ARGUMENT, "the mitre limit must be finite and at least 1, not %g",
                    mitre_limit);
    *style = (BufferStyle){(Join)join, (Cap)cap, mitre_limit != 0 ? mitre_limit : DEFAULT_MITRE_LIMIT};
    return STATUS_OK;
}

static Status check_distance(Task *task, double distance)
{
    return isfinite(distance)
               ? STATUS_OK
               : FAIL(task, STATUS_BAD_ARGUMENT, "the distance must be finite, not %g", distance);
}

static Status buffer_geometry(vesica_context *context, const void *a, size_t a_size, double distance,
                              vesica_join join, vesica_cap cap, double mitre_limit, unsigned char **wkb,
                              size_t *size)
{
    Task *task = &context->task;
    BufferRequest request = {distance, .precision = context->precision};
    Geometry input = {0}, result = {.feature_count = 1};
    TRY(result_expect(context, wkb, size));
    TRY(choose_style(task, join, cap, mitre_limit, &request.style));
    TRY(check_distance(task, distance));
    TRY(operand_read(context, a, a_size, &input, NULL));
    TRY(buffer_extract(task, &input, request, &result, &context->error_bound));
    return result_hand_over(context, &result, 2, wkb, size);
}

vesica_status vesica_buffer(vesica_context *context, const void *a, size_t a_size, double distance,
                            vesica_join join, vesica_cap cap, double mitre_limit, unsigned char **wkb,
                            size_t *size)
{
    return CALL(context, buffer_geometry(context, a, a_size, distance, join, cap, mitre_limit, wkb, size));
}

// Layers ---------------------------------------------------------------------------------------

typedef struct {
    const double *distances;
    size_t distance_count;
    BufferStyle style;
} Settings;

static Status buffer_feature(const BatchPlan *plan, Task *task, int64_t feature, BatchOutput *output)
{
    const Settings *settings = ((const FeatureTool *)plan->settings)->settings;
    BufferRequest request = {settings->distances[settings->distance_count > 1 ? feature : 0], settings->style,
                             plan->precision};
    Geometry input = {.feature_count = 1}, result = {.feature_count = 1};
    Bytes wkb = {0};
    TRY(layer_read(task, plan->indexes[0].layer, (Index)feature, &(Bytes){0}, &input));
    TRY(buffer_extract(task, &input, request, &result, &output->error_bound));
    if (result.paths.count == 0)
        return STATUS_OK;
    TRY(wkb_write(task, &result, 2, &wkb));
    return batch_output_add(output, (OutputPiece){wkb.at, wkb.count, &feature, .parent_count = 1});
}

/// The buffers that are to be united, each at the index of its feature.
typedef struct {
    vesica_context *context;
    vesica_layer layer;
} Buffers;

static Status pad_buffers(Buffers *buffers, int64_t count)
{
    while (buffers->layer.boxes.count < count)
        TRY(layer_append_within(buffers->context, &buffers->layer, NULL, 0));
    return STATUS_OK;
}

static Status keep_buffer(void *receiver, const OutputPiece *piece)
{
    Buffers *buffers = receiver;
    TRY(pad_buffers(buffers, piece->parents[0]));
    return layer_append_within(buffers->context, &buffers->layer, piece->wkb, piece->size);
}

/// Only the union takes the context's precision and part, so all buffers are made, and made exactly.
static Status unite_buffers(BatchPlan *plan, Buffers *buffers, Callbacks callbacks)
{
    vesica_context *context = plan->context;
    int part = context->part, parts = context->parts;
    plan->precision = (Precision){0};
    plan->deliver = keep_buffer;
    plan->receiver = buffers;
    plan->share = 0.4;
    context->part = 0;
    context->parts = 1;
    Status planned = plan_by_index(plan);
    context->part = part;
    context->parts = parts;
    TRY(planned);
    TRY(batch_plan_run(plan));
    TRY(pad_buffers(buffers, plan->indexes[0].layer->boxes.count));
    double own_error = context->error_bound;
    context->error_bound = 0;
    bool traces = context->traces;
    context->traces = false; // It would lead to the buffers, which the user never sees.
    Status status = layer_dissolve(context, &buffers->layer, NULL, callbacks.piece, callbacks.user);
    context->traces = traces;
    context->error_bound += own_error;
    return status;
}

static Status buffer_layer(vesica_context *context, const vesica_layer *layer, const double *distances,
                           size_t distance_count, vesica_join join, vesica_cap cap, double mitre_limit,
                           int dissolve, vesica_piece_fn piece, void *user)
{
    Task *task = &context->task;
    REQUIRE(context, layer);
    REQUIRE(context, piece);
    if (distance_count != 1 && distance_count != layer->boxes.count)
        return FAIL(task, STATUS_BAD_ARGUMENT,
                    "give one distance, or one for each of the %lu features, not %lu",
                    (unsigned long)layer->boxes.count, (unsigned long)distance_count);
    for (size_t i = 0; i < distance_count; i++) {
        REQUIRE(context, distances);
        TRY(check_distance(task, distances[i]));
    }
    Settings settings = {distances, .distance_count = distance_count};
    TRY(choose_style(task, join, cap, mitre_limit, &settings.style));
    Callbacks callbacks = {.piece = piece, .user = user};
    FeatureTool tool = {buffer_feature, &settings};
    BatchPlan plan = batch_plan_by_feature(context, layer, &tool, &callbacks);
    if (!dissolve) {
        TRY(plan_by_index(&plan));
        return batch_plan_run(&plan);
    }
    Buffers buffers = {.context = context};
    Status status = unite_buffers(&plan, &buffers, callbacks);
    layer_clear(&buffers.layer);
    return status;
}

vesica_status vesica_layer_buffer(vesica_context *context, const vesica_layer *layer, const double *distances,
                                  size_t distance_count, vesica_join join, vesica_cap cap, double mitre_limit,
                                  int dissolve, vesica_piece_fn piece, void *user)
{
    return CALL(context, buffer_layer(context, layer, distances, distance_count, join, cap, mitre_limit,
                                      dissolve, piece, user));
}
