// The calls that reproject, and measure a layer.
#include "abi/operands.h"
#include "layers/layer.h"
#include "ops/reproject.h"

#include <string.h>

void vesica_layer_extent(const vesica_layer *layer, double box[4])
{
    Box extent = layer_extent(layer);
    if (box)
        memcpy(box, (const double[]){extent.xmin, extent.ymin, extent.xmax, extent.ymax}, 4 * sizeof *box);
}

static Status reproject_operand(vesica_context *context, const void *a, size_t a_size, Mapping mapping,
                                unsigned char **wkb, size_t *size)
{
    TRY(result_expect(context, wkb, size));
    REQUIRE(context, mapping.image);
    if (!(mapping.max_error >= MIN_MAGNITUDE && mapping.max_error <= MAX_MAGNITUDE))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the largest error must be above 0, not %g",
                    mapping.max_error);
    Geometry input = {0}, image = {.feature_count = 1};
    int dimension;
    TRY(operand_read(context, a, a_size, &input, &dimension));
    TRY(reproject(&context->task, mapping, &input, &image, &context->error_bound));
    return result_hand_over(context, &image, dimension, wkb, size);
}

vesica_status vesica_reproject(vesica_context *context, const void *a, size_t a_size, vesica_point_fn image,
                               void *user, double max_error, const double globe[4], unsigned char **wkb,
                               size_t *size)
{
    Mapping mapping = {image, user, max_error,
                       globe ? (Box){globe[0], globe[1], globe[2], globe[3]} : EMPTY_BOX};
    return CALL(context, reproject_operand(context, a, a_size, mapping, wkb, size));
}
