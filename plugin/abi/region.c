// Regions behind handles.
#include "abi/arrangement.h"
#include "abi/operands.h"
#include "builders/sweep/network.h"
#include "number/angle.h"
#include "ops/region/boundary.h"

#include <stdatomic.h>

struct vesica_region {
    Arena arena; ///< It holds the handle too.
    Region region;
    double area;
    Index cells;
    /// A moved region shares the map of the one that holds it, which lives until all its users are freed.
    vesica_region *holder;
    atomic_size_t users;
};

/// Checks the argument that will get a region, and empties it.
static Status expect_region(vesica_context *context, vesica_region **region)
{
    REQUIRE(context, region);
    *region = NULL;
    return STATUS_OK;
}

/// Makes a handle of a region and of the call's memory, in which it lies.
static Status hand_over(vesica_context *context, Region made, vesica_region **result)
{
    Task *task = &context->task;
    vesica_region *handle;
    bool unused;
    TRY(ALLOC_ZERO(&task->arena, handle, 1));
    TRY(region_count_cells(&task->arena, &made, &handle->cells));
    // This makes the index, so that nothing changes a region later.
    TRY(region_holds(task, &made, (Point){0, 0}, &unused));
    TRY(task_progress(task, 1));
    handle->region = made;
    handle->area = region_area(&made);
    handle->holder = handle;
    atomic_init(&handle->users, 1);
    context->error_bound = region_error_bound(&made);
    arena_swap(&task->arena, &handle->arena);
    *result = handle;
    return STATUS_OK;
}

void vesica_region_free(vesica_region *region)
{
    if (!region)
        return;
    vesica_region *holder = region->holder;
    if (holder != region)
        handle_free(&region->arena);
    if (atomic_fetch_sub(&holder->users, 1) == 1)
        handle_free(&holder->arena);
}

// Making regions -------------------------------------------------------------------------------

static Status from_expression(vesica_context *context, const char *text, size_t length, const double *box,
                              const char *method, vesica_region **region)
{
    TRY(expect_region(context, region));
    REQUIRE(context, text);
    REQUIRE(context, box);
    Problem problem = {.box = {box[0], box[1], box[2], box[3]},
                       .options = context->method_options,
                       .works_locally = true,
                       .wants_certificate = true};
    Region made = {0};
    TRY(region_of_expression(&context->task, text, length, method, problem, &made));
    return hand_over(context, made, region);
}

vesica_status vesica_region_from_expression(vesica_context *context, const char *text, size_t length,
                                            const double box[4], const char *method, vesica_region **region)
{
    return CALL(context, from_expression(context, text, length, box, method, region));
}

static Status from_curves(vesica_context *context, const vesica_curves *curves, int64_t first, int64_t count,
                          vesica_region **region)
{
    TRY(expect_region(context, region));
    REQUIRE(context, curves);
    if (first < 0 || count < 0 || count > curves->count - first)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "a set of %lu curves has no %.0f from index %.0f on",
                    (unsigned long)curves->count, (double)count, (double)first);
    Problem problem;
    Region made = {0};
    TRY(curves_problem(context, curves, (Index)first, (Index)count, NULL, &problem));
    problem.tolerance = context->precision.tolerance;
    problem.box = box_pad(problem.box, LEAST_EXTENT * problem.tolerance);
    problem.wants_certificate = true;
    TRY(region_of_loops(&context->task, &problem, &made));
    return hand_over(context, made, region);
}

vesica_status vesica_region_from_curves(vesica_context *context, const vesica_curves *curves, int64_t first,
                                        int64_t count, vesica_region **region)
{
    return CALL(context, from_curves(context, curves, first, count, region));
}

static Status from_wkb(vesica_context *context, const void *wkb, size_t size, vesica_region **region)
{
    TRY(expect_region(context, region));
    Geometry input = {0};
    LabelledMap labelled;
    Region made = {0};
    TRY(operand_read(context, wkb, size, &input, NULL));
    Precision precision = context->precision;
    precision.flattening = 0; // That is for results.
    TRY(labelled_map_build(&context->task, &input, precision, &labelled));
    TRY(region_of_labelled_map(&context->task, &labelled, &made));
    return hand_over(context, made, region);
}

vesica_status vesica_region_from_wkb(vesica_context *context, const void *wkb, size_t size,
                                     vesica_region **region)
{
    return CALL(context, from_wkb(context, wkb, size, region));
}

// Operations -----------------------------------------------------------------------------------

static Status combine(vesica_context *context, vesica_boolean_op op, const vesica_region *const *regions,
                      size_t count, vesica_region **result)
{
    TRY(expect_region(context, result));
    REQUIRE(context, regions);
    if ((unsigned)op > VESICA_SYM_DIFFERENCE)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "there is no Boolean operation %d", (int)op);
    if (count == 0 || count > MAX_COUNT)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "a Boolean takes from 1 to %lu regions",
                    (unsigned long)MAX_COUNT);
    const Region **operands;
    TRY(ALLOC(&context->task.arena, operands, count));
    for (size_t i = 0; i < count; i++) {
        REQUIRE(context, regions[i]);
        operands[i] = &regions[i]->region;
    }
    Region made = {0};
    TRY(region_boolean(&context->task, (Boolean)op, operands, (Index)count, &made));
    return hand_over(context, made, result);
}

vesica_status vesica_region_boolean(vesica_context *context, vesica_boolean_op op,
                                    const vesica_region *const *regions, size_t count, vesica_region **result)
{
    return CALL(context, combine(context, op, regions, count, result));
}

static Status complement(vesica_context *context, const vesica_region *region, vesica_region **result)
{
    TRY(expect_region(context, result));
    REQUIRE(context, region);
    Region made = {0};
    TRY(region_complement(&context->task, &region->region, &made));
    return hand_over(context, made, result);
}

vesica_status vesica_region_complement(vesica_context *context, const vesica_region *region,
                                       vesica_region **result)
{
    return CALL(context, complement(context, region, result));
}

static Status transform(vesica_context *context, const vesica_region *region, double degrees, Point shift,
                        vesica_change_fn changed, void *user, vesica_region **result)
{
    TRY(expect_region(context, result));
    REQUIRE(context, region);
    TRY(context_check_place(context, shift));
    if (!isfinite(degrees))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the angle %g is not finite", degrees);
    Region made = {0};
    Changes changes = {0};
    TRY(region_transform(&context->task, &region->region, direction_of_degrees(degrees), shift, &changes,
                         &made));
    for (Index i = 0; changed && i < changes.count; i++)
        changed(user, changes.at[i].kind == CHANGE_VFV ? "VFV" : "VEV", changes.at[i].place.x,
                changes.at[i].place.y);
    TRY(hand_over(context, made, result));
    if (made.is_inside == region->region.is_inside) {
        (*result)->holder = region->holder;
        atomic_fetch_add(&region->holder->users, 1);
    }
    return STATUS_OK;
}

vesica_status vesica_region_transform(vesica_context *context, const vesica_region *region, double degrees,
                                      double dx, double dy, vesica_change_fn changed, void *user,
                                      vesica_region **result)
{
    return CALL(context, transform(context, region, degrees, (Point){dx, dy}, changed, user, result));
}

// Questions ------------------------------------------------------------------------------------

double vesica_region_area(const vesica_region *region)
{
    return region ? region->area : NAN;
}

int64_t vesica_region_cells(const vesica_region *region)
{
    return region ? (int64_t)region->cells : -1;
}

int vesica_region_certified(const vesica_region *region)
{
    return region && region->region.arrangement.is_certified;
}

static Status give_doubts(vesica_context *context, const vesica_region *region, vesica_place_fn place,
                          void *user)
{
    REQUIRE(context, region);
    return arrangement_give_doubts(context, &region->region.arrangement, region->region.placement, place,
                                   user);
}

vesica_status vesica_region_doubts(vesica_context *context, const vesica_region *region,
                                   vesica_place_fn place, void *user)
{
    return CALL(context, give_doubts(context, region, place, user));
}

static Status contains(vesica_context *context, const vesica_region *region, Point place, int *inside)
{
    REQUIRE(context, region);
    REQUIRE(context, inside);
    TRY(context_check_place(context, place));
    Region indexed = region->region;
    bool holds;
    TRY(region_holds(&context->task, &indexed, place, &holds));
    *inside = holds;
    return STATUS_OK;
}

vesica_status vesica_region_contains(vesica_context *context, const vesica_region *region, double x, double y,
                                     int *inside)
{
    return CALL(context, contains(context, region, (Point){x, y}, inside));
}

static Status find_boundary(vesica_context *context, const vesica_region *region, Boundary *boundary)
{
    REQUIRE(context, region);
    if (!region_is_bounded(&region->region))
        return FAIL(&context->task, STATUS_BAD_ARGUMENT,
                    "the region is unbounded, so it has no geometry: intersect it with a bounded one first");
    return region_boundary(&context->task, &region->region, boundary);
}

static Status give_boundary(vesica_context *context, const vesica_region *region, vesica_stretch_fn stretch,
                            void *user)
{
    REQUIRE(context, stretch);
    Boundary boundary;
    TRY(find_boundary(context, region, &boundary));
    for (Index i = 0; i < boundary.loops.count; i++) {
        Ring loop = boundary.loops.at[i];
        for (const BoundaryEdge *edge = boundary.edges.at + loop.first;
             edge < boundary.edges.at + loop.first + loop.count; edge++) {
            const Track *track = edge->stretch.track;
            Point start = region_vertex(&region->region, edge->start),
                  end = region_vertex(&region->region, edge->end);
            if (stretch(user, i, !loop.is_shell, track->curve == NONE ? -1 : (int64_t)track->curve,
                        track_own_parameter(track, edge->stretch.from),
                        track_own_parameter(track, edge->stretch.to),
                        (double[]){start.x, start.y, end.x, end.y}))
                return STATUS_CANCELLED;
        }
    }
    return STATUS_OK;
}

vesica_status vesica_region_boundary(vesica_context *context, const vesica_region *region,
                                     vesica_stretch_fn stretch, void *user)
{
    return CALL(context, give_boundary(context, region, stretch, user));
}

static Status to_wkb(vesica_context *context, const vesica_region *region, double max_error,
                     unsigned char **wkb, size_t *size)
{
    TRY(result_expect(context, wkb, size));
    Boundary boundary;
    Fidelity fit;
    Geometry fitted = {.feature_count = 1}, result = {.feature_count = 1};
    LabelledMap labelled;
    TRY(find_boundary(context, region, &boundary));
    Box extent = isometry_box(region->region.placement, boundary.extent);
    TRY(context_fidelity(context, max_error, extent, region_error_bound(&region->region), &fit));
    TRY(boundary_fit(&context->task, &region->region, &boundary, fit, &fitted));
    TRY(context_certify(context, &fitted, &labelled));
    TRY(boolean_extract(&context->task, &labelled, BOOLEAN_UNION, &result));
    return result_hand_over(context, &result, 2, wkb, size);
}

vesica_status vesica_region_to_wkb(vesica_context *context, const vesica_region *region, double max_error,
                                   unsigned char **wkb, size_t *size)
{
    return CALL(context, to_wkb(context, region, max_error, wkb, size));
}
