// What all jobs share.
#include "layers/job.h"

#include <string.h>

Status job_init(vesica_context *context, const vesica_layer *first, const vesica_layer *second, Job *job)
{
    *job = (Job){.context = context, .layers = {first, second}, .precision = context->precision, .share = 1};
    job->has_z = first->has_z || (second && second->has_z);
    job->has_m = first->has_m || (second && second->has_m);
    // All batches must have one epsilon.
    job->precision.magnitude = box_magnitude(box_join(layer_extent(first), layer_extent(second)));
    TRY(precision_check(&context->task, job->precision));
    TRY(layer_index(first));
    return second ? layer_index(second) : STATUS_OK;
}

Status job_find(const Job *job, Arena *arena, int side, Index stratum, Box window, Indices *members)
{
    const vesica_layer *layer = job->layers[side];
    if (!layer || box_is_empty(window))
        return STATUS_OK;
    Index kept = members->count, offset = side ? job->layers[0]->boxes.count : 0;
    TRY(box_tree_collect(arena, &layer->index.crowd.tree, window, members));
    for (Index i = kept; i < members->count; i++) {
        Index feature = members->at[i];
        if ((stratum == ALL_STRATA || layer->index.stratum_of[feature] == stratum) &&
            box_meets(window, layer->boxes.at[feature]))
            members->at[kept++] = offset + feature;
    }
    members->count = kept;
    return STATUS_OK;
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
