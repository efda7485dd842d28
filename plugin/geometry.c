// The calls that make one geometry from others.
#include "geometry.h"

#include "ops/boolean.h"
#include "ops/cascade.h"
#include "ops/overlay.h"
#include "wkb.h"

Status geometry_read(vesica_context *context, const void *wkb, size_t size, Drawing *drawing, int *dimension)
{
    REQUIRE(context, wkb);
    drawing_begin_feature(drawing);
    return wkb_read(&context->task, wkb, size, drawing, dimension);
}

Status geometry_chart(vesica_context *context, const Drawing *input, Chart *chart)
{
    TRY(task_poll(&context->task));
    TRY(chart_build(&context->task, input, context->precision, chart));
    context->error_bound = chart->map.error_bound;
    return STATUS_OK;
}

Status geometry_quick_chart(vesica_context *context, Drawing *input, Chart *chart)
{
    TRY(task_poll(&context->task));
    TRY(cascade_each_feature(&context->task, context->precision, input, &context->error_bound));
    TRY(chart_build_abridged(&context->task, input, context->precision, chart));
    context->error_bound += chart->map.error_bound;
    return STATUS_OK;
}

Status geometry_expect_result(vesica_context *context, unsigned char **wkb, size_t *size)
{
    REQUIRE(context, wkb);
    REQUIRE(context, size);
    *wkb = NULL;
    *size = 0;
    return STATUS_OK;
}

Status geometry_hand_over(vesica_context *context, const Drawing *result, int dimension, unsigned char **wkb,
                          size_t *size)
{
    Bytes bytes = {0};
    TRY(wkb_write(&context->task, result, dimension, &bytes));
    TRY(task_progress(&context->task, 1));
    return context_hand_over(bytes, wkb, size);
}

static Status combine(vesica_context *context, vesica_boolean_op op, const void *a, size_t a_size,
                      const void *b, size_t b_size, unsigned char **wkb, size_t *size)
{
    TRY(geometry_expect_result(context, wkb, size));
    if ((unsigned)op > VESICA_SYM_DIFFERENCE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no Boolean operation %d", (int)op);
    Drawing input = {0}, result = {.feature_count = 1};
    Chart chart;
    int a_dimension, b_dimension;
    if (a && b && a_size <= MAX_COUNT && b_size <= MAX_COUNT) // so that reading `b` does not move `a`
        TRY(drawing_reserve(&context->task.arena, &input, (a_size + b_size) / sizeof(Point)));
    TRY(geometry_read(context, a, a_size, &input, &a_dimension));
    TRY(geometry_read(context, b, b_size, &input, &b_dimension));
    TRY(geometry_quick_chart(context, &input, &chart));
    TRY(boolean_sketch(&context->task, &chart, (Boolean)op, &result));
    return geometry_hand_over(context, &result,
                              boolean_empty_dimension((Boolean)op, a_dimension, b_dimension), wkb, size);
}

vesica_status vesica_boolean(vesica_context *context, vesica_boolean_op op, const void *a, size_t a_size,
                             const void *b, size_t b_size, unsigned char **wkb, size_t *size)
{
    return CALL(context, combine(context, op, a, a_size, b, b_size, wkb, size));
}

static Status unite(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb, size_t *size)
{
    TRY(geometry_expect_result(context, wkb, size));
    Drawing input = {0}, result = {.feature_count = 1};
    Chart chart;
    int dimension;
    TRY(geometry_read(context, a, a_size, &input, &dimension));
    TRY(geometry_quick_chart(context, &input, &chart));
    TRY(boolean_sketch(&context->task, &chart, BOOLEAN_UNION, &result));
    return geometry_hand_over(context, &result, dimension, wkb, size);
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
    TRY(geometry_expect_result(context, wkb, size));
    Drawing input = {0}, result = {.feature_count = 1};
    int dimension;
    TRY(geometry_read(context, a, a_size, &input, &dimension));
    if (precision_is_full(context->precision)) {
        Faults faults = {0};
        TRY(wkb_find_faults(task, a, a_size, 1, &faults));
        if (!faults.count)
            return context_hand_over((Bytes){(unsigned char *)a, (Index)a_size, 0}, wkb, size);
    }
    Chart chart;
    TRY(geometry_quick_chart(context, &input, &chart));
    Sink sink = sink_into_drawing(&result);
    TRY(repair_features(task, &chart, &sink));
    return geometry_hand_over(context, &result, dimension, wkb, size);
}

vesica_status vesica_make_valid(vesica_context *context, const void *a, size_t a_size, unsigned char **wkb,
                                size_t *size)
{
    return CALL(context, make_valid(context, a, a_size, wkb, size));
}
