// Checking and repairing the features of a layer, each on its own.
#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"
#include "layers/partial_union.h"
#include "layers/plan.h"
#include "layers/repair.h"
#include "layers/rerouting.h"
#include "layers/run.h"
#include "layers/tools.h"
#include "ops/overlay.h"

/// The most faults that are reported of one feature.
enum { MAX_FAULTS = 1000 };

/// Makes a piece of a feature, as it is stored.
static Status load_feature(const BatchPlan *plan, Task *task, const int64_t *feature, OutputPiece *piece)
{
    const vesica_layer *layer = plan->indexes[0].layer;
    Stored stored = layer->geometries.at[*feature];
    *piece = (OutputPiece){.size = stored.size, .parents = feature, .parent_count = 1};
    return store_get(task, &layer->store, stored, &(Bytes){0}, &piece->wkb);
}

static Status run_on_each(vesica_context *context, const vesica_layer *layer, FeatureTool tool,
                          Callbacks callbacks)
{
    TRY(require_arguments(context, layer, callbacks));
    BatchPlan plan = batch_plan_by_feature(context, layer, &tool, &callbacks);
    Loss loss = {0};
    plan.loss = &loss;
    TRY(plan_by_index(&plan));
    TRY(batch_plan_run(&plan));
    return repair_warn(context, loss);
}

static Status output_geometry(Task *task, const Geometry *geometry, OutputPiece piece, BatchOutput *output)
{
    TRY(output_piece_encode(task, geometry, &(Bytes){0}, &piece));
    return batch_output_add(output, piece);
}

/// A fault is shown as a point, so a coordinate that is not finite gives way to that of the feature's middle.
static Point place_to_show(Fault fault, Box feature)
{
    Point middle = box_is_empty(feature) ? (Point){0, 0} : box_middle(feature);
    return (Point){isfinite(fault.place.x) ? fault.place.x : middle.x,
                   isfinite(fault.place.y) ? fault.place.y : middle.y};
}

static Status check_feature(const BatchPlan *plan, Task *task, int64_t index, BatchOutput *output)
{
    OutputPiece feature;
    TRY(load_feature(plan, task, &index, &feature));
    Faults faults = {0};
    TRY(wkb_find_faults(task, feature.wkb, feature.size, plan->context->overlap_tolerance, MAX_FAULTS,
                        &faults));
    for (Index i = 0; i < faults.count; i++) {
        Geometry place = {.feature_count = 1};
        feature.remark = faults.at[i].reason;
        feature.place = place_to_show(faults.at[i], member_box(plan, (Index)index));
        TRY(geometry_begin_path(&task->arena, &place, ROLE_POINT));
        TRY(geometry_add_point(&task->arena, &place, feature.place, false));
        TRY(output_geometry(task, &place, feature, output));
    }
    return STATUS_OK;
}

vesica_status vesica_layer_check(vesica_context *context, const vesica_layer *layer, vesica_fault_fn fault,
                                 void *user)
{
    return CALL(context, run_on_each(context, layer, (FeatureTool){check_feature, NULL},
                                     (Callbacks){.fault = fault, .user = user}));
}

static Status repair_feature(const BatchPlan *plan, Task *task, int64_t index, BatchOutput *output)
{
    OutputPiece feature;
    Reading reading;
    TRY(load_feature(plan, task, &index, &feature));
    TRY(repair_read(task, plan->context, feature.wkb, feature.size, (Index)index,
                    ((const FeatureTool *)plan->settings)->settings, &reading));
    output->error_bound = greater(output->error_bound, reading.error_bound);
    if (reading.is_valid && reading.is_rerouted)
        return output_geometry(task, &reading.geometry, feature, output);
    if (reading.is_valid) {
        TRY(provenance_export(&task->arena, &reading.geometry, &feature.provenance));
        return batch_output_add(output, feature);
    }
    Geometry repaired = {.feature_count = 1};
    PieceConsumer consumer = consumer_into_geometry(&repaired);
    LabelledMap labelled;
    TRY(labelled_map_build(task, &reading.geometry, (Precision){0}, &labelled));
    TRY(repair_features(task, &labelled, &consumer));
    output->error_bound = greater(output->error_bound, reading.error_bound + labelled.map.error_bound);
    output->loss = loss_add(output->loss, reading.loss);
    return repaired.paths.count ? output_geometry(task, &repaired, feature, output) : STATUS_OK;
}

/// A layer as the method of repair reads it.
typedef struct {
    TempLayer redrawn; ///< Each feature at its own index. It is empty if none is redrawn.
    Rerouting rerouting;
    double error_bound;
    Loss loss;
} LayerReading;

static Status read_feature(Task *task, const vesica_layer *layer, Index index, LayerReading *all)
{
    const vesica_context *context = all->redrawn.context;
    bool redraws = context->repair_method != VESICA_REPAIR_WINDING || all->rerouting.count;
    Stored stored = layer->geometries.at[index];
    OutputPiece piece = {.size = stored.size, .parents = &(int64_t){index}};
    if (stored.size && (redraws || layer->has_holes.at[index])) {
        Reading reading;
        TRY(store_get(task, &layer->store, stored, &(Bytes){0}, &piece.wkb));
        TRY(repair_read(task, context, piece.wkb, piece.size, index, &all->rerouting, &reading));
        all->error_bound = greater(all->error_bound, reading.error_bound);
        all->loss = loss_add(all->loss, reading.loss);
        if (redraws)
            TRY(output_piece_encode(task, &reading.geometry, &(Bytes){0}, &piece));
    }
    return redraws ? temp_layer_add(&all->redrawn, &piece) : STATUS_OK;
}

/// Sends all features through one map, so that neighbours still match.
static Status repair_together(const vesica_layer *layer, Callbacks callbacks, LayerReading *all)
{
    vesica_context *context = all->redrawn.context;
    for (Index index = 0; index < layer->boxes.count; index++) {
        Task helper = task_helper(&context->task);
        TRY(task_dismiss(&context->task, &helper, read_feature(&helper, layer, index, all)));
    }
    TRY(run_tool(context, all->redrawn.parents.count ? &all->redrawn.layer : layer,
                 (MapTool){.give = repair_features, .scope = NEEDS_TIER}, callbacks));
    context->error_bound += all->error_bound;
    return repair_warn(context, all->loss);
}

static Status repair_layer(vesica_context *context, const vesica_layer *layer, Callbacks callbacks)
{
    LayerReading all = {.redrawn.context = context};
    TRY(require_arguments(context, layer, callbacks));
    TRY(layer_plan_rerouting(context, layer, &all.rerouting));
    if (precision_is_full(context->precision))
        return run_on_each(context, layer, (FeatureTool){repair_feature, &all.rerouting}, callbacks);
    Status status = repair_together(layer, callbacks, &all);
    layer_clear(&all.redrawn.layer);
    return status;
}

vesica_status vesica_layer_make_valid(vesica_context *context, const vesica_layer *layer,
                                      vesica_piece_fn piece, void *user)
{
    return CALL(context, repair_layer(context, layer, (Callbacks){.piece = piece, .user = user}));
}
