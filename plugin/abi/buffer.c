// The calls of vesica_buffer.h.
#include "abi/operands.h"

#include "layers/buffer.h"
#include "ops/buffer/offset_curve.h"
#include "ops/buffer/one_side.h"

#define DEFAULT_MITRE_LIMIT 5

/// What the calls take beside geometry and distances, unchecked.
typedef struct {
    vesica_side side;
    vesica_join join;
    vesica_cap cap;
    double mitre_limit;
    bool gives_curves;
} Manner;

static Status choose_style(vesica_context *context, Manner manner, BufferStyle *style)
{
    Task *task = &context->task;
    double limit = manner.mitre_limit;
    if ((unsigned)manner.side > VESICA_SIDE_RIGHT)
        return FAIL(task, STATUS_BAD_ARGUMENT, "there is no side %d", (int)manner.side);
    if ((unsigned)manner.join > VESICA_JOIN_BEVEL)
        return FAIL(task, STATUS_BAD_ARGUMENT, "there is no join %d", (int)manner.join);
    if ((unsigned)manner.cap > VESICA_CAP_SQUARE)
        return FAIL(task, STATUS_BAD_ARGUMENT, "there is no cap %d", (int)manner.cap);
    if (limit != 0 && !(limit >= 1 && isfinite(limit)))
        return FAIL(task, STATUS_BAD_ARGUMENT, "the mitre limit must be finite and at least 1, not %g",
                    limit);
    *style = (BufferStyle){(Join)manner.join, (Cap)manner.cap, limit != 0 ? limit : DEFAULT_MITRE_LIMIT,
                           context->has_rounded_input};
    return STATUS_OK;
}

static Status check_distance(Task *task, double distance)
{
    return isfinite(distance)
               ? STATUS_OK
               : FAIL(task, STATUS_BAD_ARGUMENT, "the distance must be finite, not %g", distance);
}

static Status buffer_geometry(vesica_context *context, const void *a, size_t a_size, double distance,
                              Manner manner, unsigned char **wkb, size_t *size)
{
    Task *task = &context->task;
    BufferRequest request = {distance, .precision = context->precision};
    Geometry input = {0}, result = {.feature_count = 1};
    TRY(result_expect(context, wkb, size));
    TRY(choose_style(context, manner, &request.style));
    TRY(check_distance(task, distance));
    TRY(operand_read(context, a, a_size, &input, NULL));
    TRY(manner.gives_curves
            ? offset_curve_extract(task, &input, request, &result, &context->error_bound)
            : one_side_extract(task, &input, request, (LineSide)manner.side, &result, &context->error_bound));
    return result_hand_over(context, &result, manner.gives_curves ? 1 : 2, wkb, size);
}

vesica_status vesica_buffer(vesica_context *context, const void *a, size_t a_size, double distance,
                            vesica_join join, vesica_cap cap, double mitre_limit, unsigned char **wkb,
                            size_t *size)
{
    return vesica_buffer_side(context, a, a_size, distance, VESICA_SIDE_BOTH, join, cap, mitre_limit, wkb,
                              size);
}

vesica_status vesica_buffer_side(vesica_context *context, const void *a, size_t a_size, double distance,
                                 vesica_side side, vesica_join join, vesica_cap cap, double mitre_limit,
                                 unsigned char **wkb, size_t *size)
{
    Manner manner = {side, join, cap, .mitre_limit = mitre_limit};
    return CALL(context, buffer_geometry(context, a, a_size, distance, manner, wkb, size));
}

vesica_status vesica_offset(vesica_context *context, const void *a, size_t a_size, double distance,
                            vesica_join join, double mitre_limit, unsigned char **wkb, size_t *size)
{
    Manner manner = {.join = join, .mitre_limit = mitre_limit, .gives_curves = true};
    return CALL(context, buffer_geometry(context, a, a_size, distance, manner, wkb, size));
}

// Layers ---------------------------------------------------------------------------------------

/// Checks what the calls on layers share, and completes `buffering` with the manner.
static Status check_buffering(vesica_context *context, const vesica_layer *layer, Manner manner,
                              bool takes_nan, LayerBuffering *buffering)
{
    Task *task = &context->task;
    const double *distances = buffering->distances;
    size_t count = buffering->distance_count;
    REQUIRE(context, layer);
    if (count != 1 && count != layer->boxes.count)
        return FAIL(task, STATUS_BAD_ARGUMENT,
                    "give one distance, or one for each of the %lu features, not %lu",
                    (unsigned long)layer->boxes.count, (unsigned long)count);
    for (size_t i = 0; i < count; i++) {
        REQUIRE(context, distances);
        if (!(takes_nan && isnan(distances[i])))
            TRY(check_distance(task, distances[i]));
    }
    buffering->side = (LineSide)manner.side;
    buffering->gives_curves = manner.gives_curves;
    return choose_style(context, manner, &buffering->style);
}

/// A callback that takes no pass.
typedef struct {
    vesica_piece_fn piece;
    void *user;
} Receiver;

static int drop_pass(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count,
                     int64_t pass)
{
    const Receiver *receiver = user;
    (void)pass;
    return receiver->piece(receiver->user, wkb, size, parents, count);
}

static Status make_one_pass(vesica_context *context, const vesica_layer *layer, Manner manner,
                            LayerBuffering buffering, vesica_piece_fn piece, void *user)
{
    TRY(check_buffering(context, layer, manner, manner.gives_curves, &buffering));
    REQUIRE(context, piece);
    return layer_buffer(context, layer, &buffering, drop_pass, &(Receiver){piece, user});
}

static Status make_passes(vesica_context *context, const vesica_layer *layer, Manner manner,
                          LayerBuffering buffering, vesica_pass_fn piece, void *user)
{
    TRY(check_buffering(context, layer, manner, true, &buffering));
    REQUIRE(context, piece);
    if (buffering.passes < 1)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there must be at least 1 pass, not %.0f",
                    (double)buffering.passes);
    return layer_buffer(context, layer, &buffering, piece, user);
}

vesica_status vesica_layer_buffer(vesica_context *context, const vesica_layer *layer, const double *distances,
                                  size_t distance_count, vesica_join join, vesica_cap cap, double mitre_limit,
                                  int dissolve, vesica_piece_fn piece, void *user)
{
    Manner manner = {.join = join, .cap = cap, .mitre_limit = mitre_limit};
    LayerBuffering buffering = {distances, distance_count, .dissolves = dissolve, .passes = 1};
    return CALL(context, make_one_pass(context, layer, manner, buffering, piece, user));
}

vesica_status vesica_layer_buffer_passes(vesica_context *context, const vesica_layer *layer,
                                         const double *distances, size_t distance_count, vesica_side side,
                                         vesica_join join, vesica_cap cap, double mitre_limit, int64_t passes,
                                         int dissolve, vesica_pass_fn piece, void *user)
{
    Manner manner = {side, join, cap, .mitre_limit = mitre_limit};
    LayerBuffering buffering = {distances, distance_count, .dissolves = dissolve, .passes = passes};
    return CALL(context, make_passes(context, layer, manner, buffering, piece, user));
}

vesica_status vesica_layer_offset(vesica_context *context, const vesica_layer *layer, const double *distances,
                                  size_t distance_count, vesica_join join, double mitre_limit,
                                  vesica_piece_fn piece, void *user)
{
    Manner manner = {.join = join, .mitre_limit = mitre_limit, .gives_curves = true};
    LayerBuffering buffering = {distances, distance_count, .passes = 1};
    return CALL(context, make_one_pass(context, layer, manner, buffering, piece, user));
}

void vesica_context_set_rounded_input(vesica_context *context, int is_rounded)
{
    if (context)
        context->has_rounded_input = is_rounded != 0;
}
