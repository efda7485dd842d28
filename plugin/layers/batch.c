// What all plans share.
#include "layers/batch.h"

#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"

#include <string.h>

Status batch_plan_init(vesica_context *context, LayerIndex first, LayerIndex second, BatchPlan *plan)
{
    *plan = (BatchPlan){
        .context = context, .indexes = {first, second}, .precision = context->precision, .share = 1};
    plan->has_z = first.layer->has_z || (second.layer && second.layer->has_z);
    plan->has_m = first.layer->has_m || (second.layer && second.layer->has_m);
    // All batches must have one epsilon.
    plan->precision.magnitude =
        box_magnitude(box_join(layer_extent(first.layer), layer_extent(second.layer)));
    return precision_check(&context->task, plan->precision);
}

Status batch_plan_on_layer(vesica_context *context, const vesica_layer *layer, BatchPlan *plan)
{
    LayerIndex index;
    TRY(layer_index_make(context, layer, EVERYWHERE, &index));
    return batch_plan_init(context, index, (LayerIndex){0}, plan);
}

Status batch_plan_find(const BatchPlan *plan, Arena *arena, int side, Index tier, Box window,
                       Indices *members)
{
    return layer_index_find(&plan->indexes[side], arena, tier, window,
                            side ? plan->indexes[0].layer->boxes.count : 0, members);
}

Status output_piece_encode(Task *task, const Geometry *geometry, Bytes *wkb, OutputPiece *piece)
{
    TRY(wkb_write(task, geometry, -1, wkb));
    piece->wkb = wkb->at;
    piece->size = wkb->count;
    return provenance_export(&task->arena, geometry, &piece->provenance);
}

Status batch_output_add(BatchOutput *output, OutputPiece piece)
{
    int64_t *parents;
    TRY(ALLOC(&output->arena, parents, piece.parent_count + piece.size / sizeof *parents + 1));
    for (size_t i = 0; i < piece.parent_count; i++)
        parents[i] = piece.parents[i];
    piece.parents = parents;
    piece.wkb = memcpy(parents + piece.parent_count, piece.wkb, piece.size);
    if (piece.provenance.count) {
        const Provenance *given = piece.provenance.at;
        TRY(ALLOC(&output->arena, piece.provenance.at, piece.provenance.count));
        memcpy(piece.provenance.at, given, piece.provenance.count * sizeof *given);
    }
    return PUSH(&output->arena, output->pieces, piece);
}

Status deliver_to_user(void *callbacks, const OutputPiece *p)
{
    const Callbacks *to = callbacks;
    if (to->divert)
        return to->divert(to->user, p);
    vesica_piece_fn piece = p->remark ? to->remarked_piece : to->piece;
    int cancel = to->fault ? to->fault(to->user, p->remark, p->place.x, p->place.y, p->wkb, p->size,
                                       p->parents, p->parent_count)
                           : piece && piece(to->user, p->wkb, p->size, p->parents, p->parent_count);
    return cancel ? STATUS_CANCELLED : STATUS_OK;
}

Status require_arguments(vesica_context *context, const vesica_layer *layer, Callbacks callbacks)
{
    REQUIRE(context, layer);
    if (!callbacks.piece && !callbacks.fault)
        return FAIL(&context->task, STATUS_BAD_ARGUMENT, "the callback is NULL");
    return STATUS_OK;
}

Portion portion_suspend(vesica_context *context)
{
    Portion portion = {context->part, context->parts};
    portion_restore(context, (Portion){0, 1});
    return portion;
}

void portion_restore(vesica_context *context, Portion portion)
{
    context->part = portion.part;
    context->parts = portion.parts;
}

bool portion_has(Portion portion, const OutputPiece *piece)
{
    return piece->parents[piece->parents[0] < 0] % portion.parts == portion.part;
}

static Status work_on_each(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output)
{
    const FeatureTool *tool = plan->settings;
    for (Index i = 0; i < batch.own.count; i++) {
        arena_reset(&task->arena);
        TRY(tool->work(plan, task, batch.own.at[i], output));
    }
    return STATUS_OK;
}

BatchPlan batch_plan_by_feature(vesica_context *context, const vesica_layer *layer, const FeatureTool *tool,
                                Callbacks *callbacks)
{
    return (BatchPlan){.context = context,
                       .indexes = {{.layer = layer}},
                       .precision = context->precision,
                       .work = work_on_each,
                       .settings = tool,
                       .deliver = deliver_to_user,
                       .receiver = callbacks,
                       .share = 1};
}
