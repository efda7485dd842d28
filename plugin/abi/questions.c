// The calls that measure, relate and validate single geometries.
#include "abi/operands.h"
#include "formats/wkb/wkb.h"
#include "geometry/measure.h"
#include "ops/cascade.h"
#include "ops/relate.h"

#include <string.h>

static Status measure_area(vesica_context *context, const void *a, size_t a_size, double *area)
{
    REQUIRE(context, area);
    Geometry input = {0};
    LabelledMap labelled;
    TRY(operand_read(context, a, a_size, &input, NULL));
    TRY(cascade_each_feature(&context->task, (Precision){0}, &input, &context->error_bound));
    TRY(labelled_map_build(&context->task, &input, (Precision){0}, &labelled));
    *area = labelled_map_area(&labelled);
    return STATUS_OK;
}

vesica_status vesica_area(vesica_context *context, const void *a, size_t a_size, double *area)
{
    return CALL(context, measure_area(context, a, a_size, area));
}

static Status measure_length(vesica_context *context, const void *a, size_t a_size, double *length)
{
    REQUIRE(context, length);
    Geometry input = {0};
    TRY(operand_read(context, a, a_size, &input, NULL));
    *length = geometry_length(context->task.scratch, &input);
    return STATUS_OK;
}

vesica_status vesica_length(vesica_context *context, const void *a, size_t a_size, double *length)
{
    return CALL(context, measure_length(context, a, a_size, length));
}

static Status count_arcs(vesica_context *context, const void *a, size_t a_size, size_t *count)
{
    REQUIRE(context, count);
    Geometry input = {0};
    TRY(operand_read(context, a, a_size, &input, NULL));
    *count = geometry_count_arcs(&input);
    return STATUS_OK;
}

vesica_status vesica_count_arcs(vesica_context *context, const void *a, size_t a_size, size_t *count)
{
    return CALL(context, count_arcs(context, a, a_size, count));
}

static Status count_segments(vesica_context *context, const void *a, size_t a_size, size_t *count)
{
    REQUIRE(context, count);
    Geometry input = {0};
    TRY(operand_read(context, a, a_size, &input, NULL));
    *count = input.points.count - input.paths.count - geometry_count_arcs(&input);
    return STATUS_OK;
}

vesica_status vesica_count_segments(vesica_context *context, const void *a, size_t a_size, size_t *count)
{
    return CALL(context, count_segments(context, a, a_size, count));
}

static Status measure_extent(vesica_context *context, const void *a, size_t a_size, double box[4])
{
    REQUIRE(context, box);
    Geometry input = {0};
    TRY(operand_read(context, a, a_size, &input, NULL));
    Box extent = geometry_box(context->task.scratch, &input);
    memcpy(box, (const double[]){extent.xmin, extent.ymin, extent.xmax, extent.ymax}, 4 * sizeof *box);
    return STATUS_OK;
}

vesica_status vesica_extent(vesica_context *context, const void *a, size_t a_size, double box[4])
{
    return CALL(context, measure_extent(context, a, a_size, box));
}

static Status spell_matrix(vesica_context *context, const void *a, size_t a_size, const void *b,
                           size_t b_size, char matrix[10])
{
    REQUIRE(context, matrix);
    Geometry input = {0};
    LabelledMap labelled;
    TRY(operand_read(context, a, a_size, &input, NULL));
    TRY(operand_read(context, b, b_size, &input, NULL));
    TRY(operands_label_quickly(context, &input, &labelled));
    Matrix found;
    TRY(relate(&context->task, &labelled, &found));
    for (int i = 0; i < 9; i++)
        matrix[i] = "F012"[found.dimensions[i / 3][i % 3] + 1];
    matrix[9] = '\0';
    return STATUS_OK;
}

vesica_status vesica_relate(vesica_context *context, const void *a, size_t a_size, const void *b,
                            size_t b_size, char matrix[10])
{
    return CALL(context, spell_matrix(context, a, a_size, b, b_size, matrix));
}

static Status validate(vesica_context *context, const void *a, size_t a_size, int *valid, const char **reason,
                       double place[2])
{
    REQUIRE(context, a);
    REQUIRE(context, valid);
    Faults faults = {0};
    TRY(wkb_find_faults(&context->task, a, a_size, context->overlap_tolerance, 1, &faults));
    *valid = !faults.count;
    if (reason)
        *reason = faults.count ? faults.at[0].reason : NULL;
    if (place && faults.count)
        memcpy(place, (const double[]){faults.at[0].place.x, faults.at[0].place.y}, 2 * sizeof *place);
    return STATUS_OK;
}

vesica_status vesica_is_valid(vesica_context *context, const void *a, size_t a_size, int *valid,
                              const char **reason, double place[2])
{
    return CALL(context, validate(context, a, a_size, valid, reason, place));
}
