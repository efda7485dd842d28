// The named predicates, of plain and of prepared geometries.
#include "context/context.h"
#include "formats/wkb/wkb.h"
#include "ops/predicate.h"

#include <stdlib.h>

/// It is the start of a block from `operand_pack`.
struct vesica_prepared {
    Operand operand;
};

static Status read_operand(Task *task, const void *wkb, size_t size, Geometry *geometry, Operand *operand)
{
    *geometry = (Geometry){.feature_count = 1};
    TRY(wkb_read(task, wkb, size, geometry, NULL));
    *operand = (Operand){.locator = {.geometry = geometry, .box = geometry_box(task->scratch, geometry)}};
    return STATUS_OK;
}

/// Ends a call at once if a glance answers it, which takes less time than the frame of a call.
static inline bool is_answered_at_a_glance(vesica_context *context, vesica_predicate_op op,
                                           const vesica_prepared *a, Box b, bool is_point, int *holds)
{
    if (!context || !a || !holds || (unsigned)op > VESICA_EQUALS || context->task.progress)
        return false;
    Answer answer =
        predicate_glance(&context->task, context->precision, (Predicate)op, &a->operand, b, is_point);
    if (answer == ANSWER_OPEN)
        return false;
    context_begin(context);
    *holds = answer == ANSWER_YES;
    return true;
}

static Status decide(vesica_context *context, vesica_predicate_op op, const Operand *a, const Operand *b,
                     int *holds)
{
    REQUIRE(context, holds);
    if ((unsigned)op > VESICA_EQUALS)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no predicate %d", (int)op);
    if (context->task.progress)
        TRY(task_poll(&context->task));
    Decision decision;
    TRY(predicate_decide(&context->task, context->precision, (Predicate)op, a, b, &decision));
    context->error_bound = decision.error_bound;
    *holds = decision.holds;
    return STATUS_OK;
}

static Status decide_for_point(vesica_context *context, vesica_predicate_op op, const Operand *a, Point point,
                               int *holds)
{
    Geometry geometry = GEOMETRY_OF_POINT(&point);
    return decide(context, op, a, &(Operand){.locator = {.geometry = &geometry, .box = box_of(point, point)}},
                  holds);
}

static Status decide_for_wkb(vesica_context *context, vesica_predicate_op op, const Operand *a, const void *b,
                             size_t b_size, int *holds)
{
    REQUIRE(context, b);
    Geometry geometry;
    Operand second;
    TRY(read_operand(&context->task, b, b_size, &geometry, &second));
    return decide(context, op, a, &second, holds);
}

static Status test_plain(vesica_context *context, vesica_predicate_op op, const void *a, size_t a_size,
                         const void *b, size_t b_size, int *holds)
{
    REQUIRE(context, a);
    Geometry geometry;
    Operand first;
    TRY(read_operand(&context->task, a, a_size, &geometry, &first));
    return decide_for_wkb(context, op, &first, b, b_size, holds);
}

vesica_status vesica_predicate(vesica_context *context, vesica_predicate_op op, const void *a, size_t a_size,
                               const void *b, size_t b_size, int *holds)
{
    return CALL(context, test_plain(context, op, a, a_size, b, b_size, holds));
}

static Status prepare(vesica_context *context, const void *a, size_t a_size, vesica_prepared **prepared)
{
    REQUIRE(context, prepared);
    *prepared = NULL;
    REQUIRE(context, a);
    Geometry geometry;
    Operand operand;
    TRY(read_operand(&context->task, a, a_size, &geometry, &operand));
    if (!(box_magnitude(operand.locator.box) <= MAX_MAGNITUDE))
        return FAIL(&context->task, STATUS_LIMIT, "an arc bulges past the limit on coordinates, %g",
                    MAX_MAGNITUDE);
    TRY(operand_prepare(&context->task, &operand));
    *prepared = (vesica_prepared *)operand_pack(&operand);
    return *prepared ? STATUS_OK : STATUS_NO_MEMORY;
}

vesica_status vesica_prepared_new(vesica_context *context, const void *a, size_t a_size,
                                  vesica_prepared **prepared)
{
    return CALL(context, prepare(context, a, a_size, prepared));
}

void vesica_prepared_free(vesica_prepared *prepared)
{
    free(prepared);
}

static Status test_wkb(vesica_context *context, vesica_predicate_op op, const vesica_prepared *a,
                       const void *b, size_t b_size, int *holds)
{
    REQUIRE(context, a);
    return decide_for_wkb(context, op, &a->operand, b, b_size, holds);
}

vesica_status vesica_prepared_predicate(vesica_context *context, vesica_predicate_op op,
                                        const vesica_prepared *a, const void *b, size_t b_size, int *holds)
{
    Point point;
    if (b && wkb_is_plain_point(b, b_size, &point))
        return vesica_prepared_predicate_xy(context, op, a, point.x, point.y, holds);
    return CALL(context, test_wkb(context, op, a, b, b_size, holds));
}

static Status test_point(vesica_context *context, vesica_predicate_op op, const vesica_prepared *a,
                         Point point, int *holds)
{
    REQUIRE(context, a);
    if (!isfinite(point.x) || !isfinite(point.y))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the point %g %g is not finite", point.x, point.y);
    return decide_for_point(context, op, &a->operand, point, holds);
}

vesica_status vesica_prepared_predicate_xy(vesica_context *context, vesica_predicate_op op,
                                           const vesica_prepared *a, double x, double y, int *holds)
{
    if (!isnan(x + y) && is_answered_at_a_glance(context, op, a, (Box){x, y, x, y}, true, holds))
        return VESICA_OK;
    return CALL(context, test_point(context, op, a, (Point){x, y}, holds));
}

static Status test_pair(vesica_context *context, vesica_predicate_op op, const vesica_prepared *a,
                        const vesica_prepared *b, int *holds)
{
    REQUIRE(context, a);
    REQUIRE(context, b);
    return decide(context, op, &a->operand, &b->operand, holds);
}

vesica_status vesica_prepared_predicate_pair(vesica_context *context, vesica_predicate_op op,
                                             const vesica_prepared *a, const vesica_prepared *b, int *holds)
{
    if (b && is_answered_at_a_glance(context, op, a, b->operand.locator.box, false, holds))
        return VESICA_OK;
    return CALL(context, test_pair(context, op, a, b, holds));
}
