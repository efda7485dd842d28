// Rigid motions of single geometries.
#include "abi/operands.h"

#include "geometry/move.h"
#include "ops/overlay.h"

static Status transform(vesica_context *context, const void *a, size_t a_size, double degrees, Point shift,
                        unsigned char **wkb, size_t *size)
{
    Task *task = &context->task;
    TRY(result_expect(context, wkb, size));
    if (!isfinite(degrees) || !(fabs(shift.x) <= MAX_MAGNITUDE && fabs(shift.y) <= MAX_MAGNITUDE))
        return FAIL(task, STATUS_BAD_ARGUMENT,
                    "cannot turn by %g degrees and move by %g %g: the angle must be finite, and the move "
                    "within %g",
                    degrees, shift.x, shift.y, MAX_MAGNITUDE);
    Geometry input = {0}, moved, result = {.feature_count = 1};
    LabelledMap labelled;
    int dimension;
    double error;
    TRY(operand_read(context, a, a_size, &input, &dimension));
    TRY(geometry_move(task, &input, degrees, shift, &moved, &error));
    TRY(operands_label(context, &moved, &labelled));
    context->error_bound += error;
    PieceConsumer consumer = consumer_into_geometry(&result);
    TRY(repair_features(task, &labelled, &consumer));
    return result_hand_over(context, &result, dimension, wkb, size);
}

vesica_status vesica_transform(vesica_context *context, const void *a, size_t a_size, double degrees,
                               double dx, double dy, unsigned char **wkb, size_t *size)
{
    return CALL(context, transform(context, a, a_size, degrees, (Point){dx, dy}, wkb, size));
}
