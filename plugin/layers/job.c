// What all jobs share.
#include "layers/job.h"

#include <string.h>

Status job_init(vesica_context *context, View first, View second, Job *job)
{
    *job = (Job){.context = context, .views = {first, second}, .precision = context->precision, .share = 1};
    job->has_z = first.layer->has_z || (second.layer && second.layer->has_z);
    job->has_m = first.layer->has_m || (second.layer && second.layer->has_m);
    // All batches must have one epsilon.
    job->precision.magnitude = box_magnitude(box_join(layer_extent(first.layer), layer_extent(second.layer)));
    return precision_check(&context->task, job->precision);
}

Status job_on_layer(vesica_context *context, const vesica_layer *layer, Job *job)
{
    View view;
    TRY(view_make(&context->task.arena, layer, EVERYWHERE, &view));
    return job_init(context, view, (View){0}, job);
}

Status job_find(const Job *job, Arena *arena, int side, Index stratum, Box window, Indices *members)
{
    return view_find(&job->views[side], arena, stratum, window, side ? job->views[0].layer->boxes.count : 0,
                     members);
}

Status crate_add(Crate *crate, Product product)
{
    int64_t *parents;
    TRY(ALLOC(&crate->arena, parents, product.parent_count + product.size / sizeof *parents + 1));
    for (size_t i = 0; i < product.parent_count; i++)
        parents[i] = product.parents[i];
    product.parents = parents;
    product.wkb = memcpy(parents + product.parent_count, product.wkb, product.size);
    return PUSH(&crate->arena, crate->products, product);
}

Status deliver_to_user(void *callbacks, const Product *p)
{
    const Callbacks *to = callbacks;
    vesica_piece_fn piece = p->remark ? to->remarked_piece : to->piece;
    int cancel = to->fault ? to->fault(to->user, p->remark, p->place.x, p->place.y, p->wkb, p->size,
                                       p->parents, p->parent_count)
                           : piece && piece(to->user, p->wkb, p->size, p->parents, p->parent_count);
    return cancel ? STATUS_CANCELLED : STATUS_OK;
}
