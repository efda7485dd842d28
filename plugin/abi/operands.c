// The calls that make one geometry from others.
#include "abi/operands.h"

#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"
#include "layers/repair.h"
#include "ops/boolean.h"
#include "ops/cascade.h"
#include "ops/overlay.h"

Status operand_read(vesica_context *context, const void *wkb, size_t size, Geometry *geometry, int *dimension)
{
    REQUIRE(context, wkb);
    geometry_begin_feature(geometry);
    Index first = geometry->paths.count;
    TRY(wkb_read(&context->task, wkb, size, geometry, dimension));
    return context->traces
               ? provenance_begin(&context->task.arena, geometry, first, geometry->feature_count - 1, 0)
               : STATUS_OK;
}

Status operands_label(vesica_context *context, const Geometry *input, LabelledMap *labelled)
{
    TRY(task_poll(&context->task));
    TRY(labelled_map_build(&context->task, input, context->precision, labelled));
    context->error_bound = labelled->map.error_bound;
    return STATUS_OK;
}

Status operands_label_quickly(vesica_context *context, Geometry *input, LabelledMap *labelled)
{
    TRY(task_poll(&context->task));
    TRY(cascade_each_feature(&context->task, context->precision, input, &context->error_bound));
    TRY(labelled_map_build_collapsed(&context->task, input, context->precision, labelled));
    context->error_bound += labelled->map.error_bound;
    return STATUS_OK;
}

Status result_expect(vesica_context *context, unsigned char **wkb, size_t *size)
{
    REQUIRE(context, wkb);
    REQUIRE(context, size);
    *wkb = NULL;
    *size = 0;
    return STATUS_OK;
}

static Status show_provenance(vesica_context *context, const Geometry *result)
{
    Provenances by_ordinal = {0};
    TRY(provenance_export(&context->task.arena, result, &by_ordinal));
    return context_show_provenance(context, by_ordinal);
}

Status result_hand_over(vesica_context *context, const Geometry *result, int dimension, unsigned char **wkb,
                        size_t *size)
{
    TRY(task_progress(&context->task, 1));
    TRY(show_provenance(context, result));
    return wkb_write_anew(&context->task, result, dimension, wkb, size);
}

static Status combine(vesica_context *context, vesica_boolean_op op, const void *a, size_t a_size,
                      const void *b, size_t b_size, unsigned char **wkb, size_t *size)
{
    TRY(result_expect(context, wkb, size));
    if ((unsigned)op > VESICA_SYM_DIFFERENCE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no Boolean operation %d", (int)op);
    Geometry input = {0}, result = {.feature_count = 1};
    LabelledMap labelled;
    int a_dimension, b_dimension;
    if (a && b && a_size <= MAX_COUNT && b_size <= MAX_COUNT) // so that reading `b` does not move `a`
        TRY(geometry_reserve(&context->task.arena, &input, (a_size + b_size) / sizeof(Point)));
    TRY(operand_read(context, a, a_size, &input, &a_dimension));
    TRY(operand_read(context, b, b_size, &input, &b_dimension));
    TRY(operands_label_quickly(context, &input, &labelled));
    TRY(boolean_extract_last(&context->task, &labelled, (Boolean)op, &result));
    return result_hand_over(context, &result, boolean_empty_dimension((Boolean)op, a_dimension, b_dimension),
                            wkb, size);
}

vesica_status vesica_boolean(vesica_context *context, vesica_boolean_op op, const void *a, size_t a_size,
                             const void *b, size_t b_size, unsigned char **wkb, size_t *size)
{
    return CALL(context, combine(context, op, a, a_size, b, b_size, wkb, size));
}

static Status unite(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb, size_t *size)
{
    TRY(result_expect(context, wkb, size));
    Geometry input = {0}, result = {.feature_count = 1};
    LabelledMap labelled;
    int dimension;
    TRY(operand_read(context, a, a_size, &input, &dimension));
    TRY(operands_label_quickly(context, &input, &labelled));
    TRY(boolean_extract_last(&context->task, &labelled, BOOLEAN_UNION, &result));
    return result_hand_over(context, &result, dimension, wkb, size);
}

vesica_status vesica_unary_union(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb,
                                 size_t *size)
{
    return CALL(context, unite(context, a, a_size, wkb, size));
}

static Status make_valid(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb,
                         size_t *size)
{
    Task *task = &context->task;
    TRY(result_expect(context, wkb, size));
    REQUIRE(context, a);
    Reading reading;
    TRY(repair_read(task, context, a, a_size, 0, NULL, &reading));
    if (reading.is_valid && precision_is_full(context->precision)) {
        context->error_bound = reading.error_bound;
        if (reading.is_rerouted)
            return result_hand_over(context, &reading.geometry, reading.dimension, wkb, size);
        TRY(show_provenance(context, &reading.geometry));
        return context_hand_over((Bytes){(unsigned char *)a, (Index)a_size, 0}, wkb, size);
    }
    Geometry result = {.feature_count = 1};
    PieceConsumer consumer = consumer_into_geometry(&result);
    LabelledMap labelled;
    TRY(operands_label_quickly(context, &reading.geometry, &labelled));
    TRY(repair_features(task, &labelled, &consumer));
    context->error_bound += reading.error_bound;
    TRY(repair_warn(context, reading.loss));
    return result_hand_over(context, &result, reading.dimension, wkb, size);
}

vesica_status vesica_make_valid(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb,
                                size_t *size)
{
    return CALL(context, make_valid(context, a, a_size, wkb, size));
}
