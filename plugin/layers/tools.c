// The tools that ask one question of one layer's map.
#include "layers/tools.h"

#include "layers/batch_input.h"
#include "layers/plan.h"
#include "layers/run.h"
#include "ops/faces.h"
#include "ops/linework.h"

static Status work_on_map(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const MapTool *tool = plan->settings;
    BatchInput input;
    LabelledMap labelled;
    TRY(batch_input_label(plan, task, batch, output, &input, &labelled));
    TRY(tool->give ? tool->give(task, &labelled, &input.consumer)
                   : tool->give_within(task, &labelled, plan->context->overlap_tolerance, &input.consumer));
    if (tool->scope != NEEDS_WHOLE_LAYER)
        return STATUS_OK;
    Index kept = 0; // Each part has made all the pieces, and keeps its share.
    for (Index i = (Index)plan->context->part; i < output->pieces.count; i += (Index)plan->context->parts)
        output->pieces.at[kept++] = output->pieces.at[i];
    output->pieces.count = kept;
    return STATUS_OK;
}

Status run_tool(vesica_context *context, const vesica_layer *layer, MapTool tool, Callbacks callbacks)
{
    TRY(require_arguments(context, layer, callbacks));
    BatchPlan plan;
    TRY(batch_plan_on_layer(context, layer, &plan));
    bool by_tiers = tool.scope == NEEDS_TIER;
    if (by_tiers)
        TRY(layer_index_warn_of_tiers(context, plan.indexes));
    for (Index tier = 0; tier < (by_tiers ? plan.indexes[0].tiers.count : 1); tier++)
        TRY(tool.scope == NEEDS_WHOLE_LAYER
                ? plan_whole(&plan)
                : plan_by_place(&plan, (Index[]){by_tiers ? tier : ALL_TIERS, ALL_TIERS},
                                (bool[]){true, false}, true));
    plan.work = work_on_map;
    plan.settings = &tool;
    plan.deliver = deliver_to_user;
    plan.receiver = &callbacks;
    return batch_plan_run(&plan);
}

vesica_status vesica_layer_planarize(vesica_context *context, const vesica_layer *layer,
                                     vesica_piece_fn piece, void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context,
                run_tool(context, layer, (MapTool){.give = planarize, .scope = NEEDS_NEIGHBOURS}, callbacks));
}

vesica_status vesica_layer_node(vesica_context *context, const vesica_layer *layer, vesica_piece_fn piece,
                                void *user)
{
    Callbacks callbacks = {.piece = piece, .user = user};
    return CALL(context, run_tool(context, layer, (MapTool){.give = node_linework, .scope = NEEDS_NEIGHBOURS},
                                  callbacks));
}

static Status give_faces_and_dangles(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer)
{
    TRY(polygonize(task, labelled, consumer));
    return find_dangles(task, labelled, consumer);
}

vesica_status vesica_layer_polygonize(vesica_context *context, const vesica_layer *layer,
                                      vesica_piece_fn piece, vesica_piece_fn dangle, void *user)
{
    Callbacks callbacks = {.piece = piece, .remarked_piece = dangle, .user = user};
    return CALL(context,
                run_tool(context, layer,
                         (MapTool){.give = give_faces_and_dangles, .scope = NEEDS_WHOLE_LAYER}, callbacks));
}

vesica_status vesica_layer_check_coverage(vesica_context *context, const vesica_layer *layer,
                                          vesica_fault_fn fault, void *user)
{
    Callbacks callbacks = {.fault = fault, .user = user};
    return CALL(context,
                run_tool(context, layer, (MapTool){.give_within = check_coverage, .scope = NEEDS_WHOLE_LAYER},
                         callbacks));
}
