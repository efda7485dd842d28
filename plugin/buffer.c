// The calls of vesica_buffer.h.
#include "geometry.h"

#include "buffer/buffer.h"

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
    Drawing input = {0}, result = {.feature_count = 1};
    TRY(geometry_expect_result(context, wkb, size));
    TRY(choose_style(task, join, cap, mitre_limit, &request.style));
    TRY(check_distance(task, distance));
    TRY(geometry_read(context, a, a_size, &input, NULL));
    TRY(buffer_sketch(task, &input, request, &result, &context->error_bound));
    return geometry_hand_over(context, &result, 2, wkb, size);
}

vesica_status vesica_buffer(vesica_context *context, const void *a, size_t a_size, double distance,
                            vesica_join join, vesica_cap cap, double mitre_limit, unsigned char **wkb,
                            size_t *size)
{
    return CALL(context, buffer_geometry(context, a, a_size, distance, join, cap, mitre_limit, wkb, size));
}
