// Checking and repairing the features of a layer, each on its own.
#include "layers/plan.h"
#include "layers/run.h"
#include "layers/tools.h"
#include "ops/overlay.h"
#include "wkb.h"

/// The most faults that are reported of one feature.
enum { MAX_FAULTS = 1000 };

typedef Status (*FeatureFn)(Task *task, Product feature, Crate *crate);

static Status work_on_each(const Job *job, Task *task, Batch batch, Crate *crate)
{
    const FeatureFn *work = job->settings;
    const vesica_layer *layer = job->views[0].layer;
    for (Index i = 0; i < batch.own.count; i++) {
        int64_t feature = batch.own.at[i];
        Stored stored = layer->geometries.at[feature];
        Product product = {.size = stored.size, .parents = &feature, .parent_count = 1};
        arena_reset(&task->arena);
        TRY(store_get(task, &layer->store, stored, &(Bytes){0}, &product.wkb));
        TRY((*work)(task, product, crate));
    }
    return STATUS_OK;
}

static Status run_on_each(vesica_context *context, const vesica_layer *layer, FeatureFn work,
                          Callbacks callbacks)
{
    REQUIRE(context, layer);
    if (!callbacks.piece && !callbacks.fault)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the callback is NULL");
    Job job = {.context = context,
               .views = {{.layer = layer}},
               .work = work_on_each,
               .settings = &work,
               .deliver = deliver_to_user,
               .receiver = &callbacks,
               .share = 1};
    TRY(plan_by_index(&job));
    return job_run(&job);
}

static Status crate_drawing(Task *task, const Drawing *drawing, Product product, Crate *crate)
{
    Bytes wkb = {0};
    TRY(wkb_write(task, drawing, -1, &wkb));
    product.wkb = wkb.at;
    product.size = wkb.count;
    return crate_add(crate, product);
}

static Status check_feature(Task *task, Product feature, Crate *crate)
{
    Faults faults = {0};
    TRY(wkb_find_faults(task, feature.wkb, feature.size, MAX_FAULTS, &faults));
    for (Index i = 0; i < faults.count; i++) {
        Drawing place = {.feature_count = 1};
        feature.remark = faults.at[i].reason;
        feature.place = faults.at[i].place;
        TRY(drawing_begin_path(&task->arena, &place, ROLE_POINT));
        TRY(drawing_add_point(&task->arena, &place, feature.place, false));
        TRY(crate_drawing(task, &place, feature, crate));
    }
    return STATUS_OK;
}

vesica_status vesica_layer_check(vesica_context *context, const vesica_layer *layer, vesica_fault_fn fault,
                                 void *user)
{
    return CALL(context,
                run_on_each(context, layer, check_feature, (Callbacks){.fault = fault, .user = user}));
}

static Status repair_feature(Task *task, Product feature, Crate *crate)
{
    Faults faults = {0};
    TRY(wkb_find_faults(task, feature.wkb, feature.size, 1, &faults));
    if (!faults.count)
        return crate_add(crate, feature);
    Drawing input = {.feature_count = 1}, repaired = {.feature_count = 1};
    Sink sink = sink_into_drawing(&repaired);
    Chart chart;
    TRY(wkb_read(task, feature.wkb, feature.size, &input, NULL));
    TRY(chart_build(task, &input, (Precision){0}, &chart));
    TRY(repair_features(task, &chart, &sink));
    crate->error_bound = greater(crate->error_bound, chart.map.error_bound);
    return repaired.paths.count ? crate_drawing(task, &repaired, feature, crate) : STATUS_OK;
}

vesica_status vesica_layer_make_valid(vesica_context *context, const vesica_layer *layer,
                                      vesica_piece_fn piece, void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context, precision_is_full(context->precision)
                             ? run_on_each(context, layer, repair_feature, callbacks)
                             : run_tool(context, layer, (Tool){repair_features, NEEDS_STRATUM}, callbacks));
}
