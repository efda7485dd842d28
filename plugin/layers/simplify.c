// Fitting arcs to a layer, and simplifying it. A batch needs all of each chain that comes near its own
// features, so it widens its window until it lacks none.
#include "ops/simplify/simplify.h"

#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/simplify/redraw.h"

enum { DEFAULT_MIN_VERTICES = 4, FEWEST_VERTICES = 3, DEFAULT_MAX_STEP = 20, LARGEST_STEP = 120 };

/// Where no arcs are wanted, they are first flattened within this share of the error.
#define FLATTENING_SHARE (1.0 / 32)

/// This many allowances for rounding are kept back from the error, for the map and for measuring.
enum { ROUNDING_ALLOWANCES = 8 };

/// The first window is wider than the batch's own features by at most this share of their size. That grows
/// by the factor each time that the window lacks something.
#define FIRST_GROWTH 0.25
enum { GROWTH_FACTOR = 4 };

/// A window is wider than it seems to need by this share of its size.
#define MARGIN_SHARE (1.0 / 32)

/// Where a window reaches beyond the layer, nothing is missing at any distance.
static Box open_at_extent(Box window, Box extent)
{
    return (Box){window.xmin < extent.xmin ? -INFINITY : window.xmin,
                 window.ymin < extent.ymin ? -INFINITY : window.ymin,
                 window.xmax > extent.xmax ? INFINITY : window.xmax,
                 window.ymax > extent.ymax ? INFINITY : window.ymax};
}

static Box box_of_members(const BatchPlan *plan, List members)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < members.count; i++)
        box = box_join(box, member_box(plan, members.at[i]));
    return box;
}

/// A guess at what a batch needs: the features near its own, and a margin around those.
static Status guess_needs(const BatchPlan *plan, Task *task, Box own, Box *needs)
{
    const Style *style = &((const Simplification *)plan->settings)->style;
    double margin = 3 * style->distance + 2 * precision_reach(plan->precision);
    Indices near = {0};
    TRY(batch_plan_find(plan, &task->arena, 0, ALL_TIERS, box_pad(own, margin), &near));
    *needs = box_pad(box_of_members(plan, list_of(near)), margin + MARGIN_SHARE * box_size(own));
    return STATUS_OK;
}

static Status simplify_batch(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    Simplification how = *(const Simplification *)plan->settings;
    Box own = box_of_members(plan, batch.own), extent = layer_extent(plan->indexes[0].layer), needs;
    TRY(guess_needs(plan, task, own, &needs));
    // A chain that leaves the window looks longer than it is, for want of its nodes. So the window grows by
    // steps.
    double growth =
        FIRST_GROWTH * box_size(own) + 8 * (how.style.distance + precision_reach(plan->precision));
    for (;;) {
        BatchInput input;
        LabelledMap labelled;
        Outcome outcome;
        arena_reset(&task->arena);
        TRY(batch_input_label_around(plan, task, batch, box_common(needs, box_pad(own, growth)), output,
                                     &input, &labelled));
        how.window = open_at_extent(input.window, extent);
        TRY(simplify_features(task, &labelled, how, &input.consumer, &outcome));
        output->error_bound = outcome.error_bound;
        if (box_is_empty(outcome.lack))
            return STATUS_OK;
        needs = box_join(needs, box_pad(outcome.lack, MARGIN_SHARE * box_size(outcome.lack)));
        growth *= GROWTH_FACTOR;
    }
}

static Status run_style(BatchPlan *plan, Style style, double straightening, Callbacks callbacks)
{
    style.grid = grid_of(plan->precision.grid);
    Simplification how = {style, straightening, plan->precision, EMPTY_BOX};
    TRY(plan_by_place(plan, (Index[]){ALL_TIERS, ALL_TIERS}, (bool[]){true, false}, true));
    plan->measures_edges = true;
    plan->work = simplify_batch;
    plan->settings = &how;
    plan->deliver = deliver_to_user;
    plan->receiver = &callbacks;
    return batch_plan_run(plan);
}

static Status fit_arcs(vesica_context *context, const vesica_layer *layer, double max_offset,
                       int min_vertices, double max_step, Callbacks callbacks)
{
    Task *task = &context->task;
    TRY(require_arguments(context, layer, callbacks));
    TRY(context_check_distance(task, "maximum offset", max_offset));
    if (min_vertices != 0 && min_vertices < FEWEST_VERTICES)
        return FAIL(task, STATUS_BAD_ARGUMENT, "the minimum number of vertices must be %d or more, not %d",
                    FEWEST_VERTICES, min_vertices);
    if (!(max_step >= 0 && max_step <= LARGEST_STEP))
        return FAIL(task, STATUS_BAD_ARGUMENT,
                    "the maximum step must be an angle of up to %d degrees, not %g", LARGEST_STEP, max_step);
    BatchPlan plan;
    TRY(batch_plan_on_layer(context, layer, &plan));
    Style style = {.aim = AIM_TRUE_ARCS,
                   .distance = greater(max_offset, redrawing_allowance(plan.precision)),
                   .has_no_arcs = plan.precision.flattening > 0,
                   .min_links = (Index)(min_vertices ? min_vertices : DEFAULT_MIN_VERTICES) - 1,
                   .max_step = (max_step > 0 ? max_step : DEFAULT_MAX_STEP) * PI / 180};
    if (style.has_no_arcs)
        TRY(context_warn(context, "no arcs were fitted, since the result is flattened: write a format with "
                                  "curves, such as GeoPackage"));
    return run_style(&plan, style, 0, callbacks);
}

vesica_status vesica_layer_fit_arcs(vesica_context *context, const vesica_layer *layer, double max_offset,
                                    int min_vertices, double max_step, vesica_piece_fn piece, void *user)
{
    return CALL(context, fit_arcs(context, layer, max_offset, min_vertices, max_step,
                                  (Callbacks){.piece = piece, .user = user}));
}

static Status choose_flattening(vesica_context *context, double max_error, double *flattening)
{
    double share = FLATTENING_SHARE * max_error, asked = context->precision.flattening;
    *flattening = share > 0 && asked > 0 ? lesser(share, asked) : greater(share, asked);
    if (*flattening == 0)
        return FAIL(
            &context->task, STATUS_BAD_ARGUMENT,
            "the layer's arcs cannot be made straight within a maximum error of 0: allow a larger one");
    return STATUS_OK;
}

static Status simplify(vesica_context *context, const vesica_layer *layer, Style style, Callbacks callbacks)
{
    TRY(require_arguments(context, layer, callbacks));
    TRY(context_check_distance(&context->task, "maximum error", style.distance));
    BatchPlan plan;
    TRY(batch_plan_on_layer(context, layer, &plan));
    Precision *precision = &plan.precision;
    double flattening = 0;
    style.has_no_arcs |= precision->flattening > 0;
    if (style.has_no_arcs && layer->arc_count)
        TRY(choose_flattening(context, style.distance, &flattening));
    // The map's own rounding comes out of the error too.
    style.distance =
        greater(style.distance - flattening - ROUNDING_ALLOWANCES * redrawing_allowance(*precision), 0);
    // Under a tolerance or a grid, only the builder of the map can tell what its chords depend on.
    precision->flattening = precision->tolerance > 0 || precision->grid > 0 ? flattening : 0;
    return run_style(&plan, style, flattening - precision->flattening, callbacks);
}

vesica_status vesica_layer_simplify(vesica_context *context, const vesica_layer *layer, double max_error,
                                    int no_arcs, int preserve_boundary, vesica_piece_fn piece, void *user)
{
    Style style = {.aim = AIM_FEW_POINTS,
                   .distance = max_error,
                   .has_no_arcs = no_arcs,
                   .keeps_boundary = preserve_boundary,
                   .min_links = 2};
    return CALL(context, simplify(context, layer, style, (Callbacks){.piece = piece, .user = user}));
}
