// The tools that ask one question of one layer's map.
#include "layers/tools.h"

#include "layers/plan.h"
#include "layers/run.h"
#include "layers/scene.h"
#include "ops/faces.h"
#include "ops/linework.h"

static Status work_on_map(const Job *job, Task *task, Batch batch, Crate *crate)
{
    const Tool *tool = job->settings;
    Scene scene;
    Chart chart;
    TRY(scene_chart(job, task, batch, crate, &scene, &chart));
    TRY(tool->give(task, &chart, &scene.sink));
    if (tool->scope != NEEDS_WHOLE_LAYER)
        return STATUS_OK;
    Index kept = 0; // Each part has made all the pieces, and keeps its share.
    for (Index i = (Index)job->context->part; i < crate->products.count; i += (Index)job->context->parts)
        crate->products.at[kept++] = crate->products.at[i];
    crate->products.count = kept;
    return STATUS_OK;
}

Status run_tool(vesica_context *context, const vesica_layer *layer, Tool tool, Callbacks callbacks)
{
    REQUIRE(context, layer);
    if (!callbacks.piece && !callbacks.fault)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the callback is NULL");
    Job job;
    TRY(job_on_layer(context, layer, &job));
    bool by_strata = tool.scope == NEEDS_STRATUM;
    for (Index stratum = 0; stratum < (by_strata ? job.views[0].strata.count : 1); stratum++)
        TRY(tool.scope == NEEDS_WHOLE_LAYER
                ? plan_whole(&job)
                : plan_by_place(&job, (Index[]){by_strata ? stratum : ALL_STRATA, ALL_STRATA},
                                (bool[]){true, false}, true));
    job.work = work_on_map;
    job.settings = &tool;
    job.deliver = deliver_to_user;
    job.receiver = &callbacks;
    return job_run(&job);
}

vesica_status vesica_layer_planarize(vesica_context *context, const vesica_layer *layer,
                                     vesica_piece_fn piece, void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context, run_tool(context, layer, (Tool){planarize, NEEDS_NEIGHBOURS}, callbacks));
}

vesica_status vesica_layer_node(vesica_context *context, const vesica_layer *layer, vesica_piece_fn piece,
                                void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context, run_tool(context, layer, (Tool){node_linework, NEEDS_NEIGHBOURS}, callbacks));
}

static Status give_faces_and_dangles(Task *task, const Chart *chart, const Sink *sink)
{
    TRY(polygonize(task, chart, sink));
    return find_dangles(task, chart, sink);
}

vesica_status vesica_layer_polygonize(vesica_context *context, const vesica_layer *layer,
                                      vesica_piece_fn piece, vesica_piece_fn dangle, void *user)
{
    Callbacks callbacks = {.piece = piece, .remarked_piece = dangle, .user = user};
    return CALL(context,
                run_tool(context, layer, (Tool){give_faces_and_dangles, NEEDS_WHOLE_LAYER}, callbacks));
}

vesica_status vesica_layer_check_coverage(vesica_context *context, const vesica_layer *layer,
                                          vesica_fault_fn fault, void *user)
{
    Callbacks callbacks = {.fault = fault, .user = user};
    return CALL(context, run_tool(context, layer, (Tool){check_coverage, NEEDS_WHOLE_LAYER}, callbacks));
}
