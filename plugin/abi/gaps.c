// The call that says why linework does not close.
#include "ops/gaps.h"

#include "layers/layer.h"

/// About how many bytes a map takes for each point of its input.
enum { MAP_BYTES_PER_POINT = 256 };

static bool fits_in_one_map(const vesica_context *context, const vesica_layer *layer)
{
    uint64_t points = 0;
    for (Index i = 0; i < layer->weights.count; i++)
        points += layer->weights.at[i];
    return points <= context->memory / MAP_BYTES_PER_POINT;
}

static Status find_smallest_gap(vesica_context *context, const vesica_layer *layer, double *width,
                                double place[2])
{
    REQUIRE(context, layer);
    REQUIRE(context, width);
    REQUIRE(context, place);
    Task *task = &context->task;
    if (!fits_in_one_map(context, layer))
        return FAIL(task, STATUS_LIMIT, "the layer is too large to search for gaps: allow more memory");
    Geometry lines = {0};
    Bytes buffer = {0};
    for (Index i = 0; i < layer->boxes.count; i++) {
        geometry_begin_feature(&lines);
        TRY(layer_read(task, layer, i, &buffer, &lines));
    }
    Map map = {0};
    LineGap gap;
    TRY(normalize(task, &lines, context->precision, &map));
    TRY(map_find_smallest_gap(task, &map, &gap));
    *width = gap.width;
    place[0] = gap.place.x;
    place[1] = gap.place.y;
    return STATUS_OK;
}

vesica_status vesica_layer_find_smallest_gap(vesica_context *context, const vesica_layer *layer,
                                             double *width, double place[2])
{
    return CALL(context, find_smallest_gap(context, layer, width, place));
}
