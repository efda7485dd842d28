// A batch must make each of its vertices exactly as any other batch would. Within the window around its
// own features it has everything. But a segment that leaves the window can be cracked or moved outside, which
// shifts its crossings inside by a rounding. So the features along such a segment come in too.
#include "layers/batch_input.h"

#include "base/shortcuts.h"
#include "prefilter/trim.h"

/// A long segment is followed in at most this many boxes.
enum { MAX_STRETCHES = 256 };

typedef struct {
    const BatchPlan *plan;
    Task *task;
    Batch batch;
    double reach;
    Box window; ///< Holds all the pieces of the batch.
    Box frame;  ///< Holds the segments that meet the window.
    Indices members;
    Geometry feature;
    Bytes buffer;
} Loader;

static Status find_members(Loader *loader, Box box)
{
    for (int side = 0; side < 2; side++)
        TRY(batch_plan_find(loader->plan, &loader->task->arena, side, loader->batch.tiers[side], box,
                            &loader->members));
    return STATUS_OK;
}

static Box box_of_members(const Loader *loader, List members)
{
    Box box = EMPTY_BOX;
    for (Index i = 0; i < members.count; i++)
        box = box_join(box, member_box(loader->plan, members.at[i]));
    return box_pad(box, loader->reach);
}

static Status find_window(Loader *loader)
{
    loader->window = box_of_members(loader, loader->batch.own);
    if (!loader->plan->needs_both)
        return STATUS_OK;
    Indices others = {0};
    TRY(batch_plan_find(loader->plan, &loader->task->arena, 1, loader->batch.tiers[1], loader->window,
                        &others));
    loader->window = box_common(loader->window, box_of_members(loader, list_of(others)));
    return STATUS_OK;
}

static Status read_member(Loader *loader, Index member, Geometry *geometry)
{
    const BatchPlan *plan = loader->plan;
    const LayerIndex *index = &plan->indexes[member_side(plan, member)];
    Index feature = member_feature(plan, member), first = geometry->paths.count;
    TRY(layer_read(loader->task, index->layer, feature, &loader->buffer, geometry));
    return plan->context->traces
               ? layer_trace(&loader->task->arena, index->layer, index->side, feature, first, geometry)
               : STATUS_OK;
}

/// Finds the features along a segment, without all those in the box of a long diagonal one.
static Status follow_segment(Loader *loader, Curve curve, Box box)
{
    Box window = loader->window;
    double size = greater(window.xmax - window.xmin, window.ymax - window.ymin);
    double length = curve_ops(curve)->length(curve);
    int count = (int)lesser(ceil(4 * length / size), MAX_STRETCHES);
    if (count <= 1)
        return find_members(loader, box_pad(box, loader->reach));
    double sagitta = length * fabs(arc_sweep(curve)) / (8.0 * count * count);
    for (int i = 0; i < count; i++) {
        Box stretch = box_of(curve_ops(curve)->point_at(curve, (double)i / count),
                             curve_ops(curve)->point_at(curve, (i + 1.0) / count));
        TRY(find_members(loader, box_pad(stretch, sagitta + loader->reach)));
    }
    return STATUS_OK;
}

static Status follow_leaving_segments(Loader *loader, Index member)
{
    const Geometry *geometry = &loader->feature;
    Scratch *scratch = loader->task->scratch;
    geometry_restart(&loader->feature);
    TRY(read_member(loader, member, &loader->feature));
    for (const Path *path = geometry->paths.at; path < geometry->paths.at + geometry->paths.count; path++) {
        for (Index segment = path->first; segment < path_last(*path);
             segment = segment_end(geometry, segment)) {
            Box box = segment_box(scratch, geometry, segment);
            if (!box_meets(loader->window, box) || box_contains(loader->window, box))
                continue;
            loader->frame = box_join(loader->frame, box_pad(box, loader->reach));
            TRY(follow_segment(loader, segment_curve(scratch, geometry, segment, &(Arc){0}), box));
        }
    }
    return STATUS_OK;
}

static Status gather_members(Loader *loader)
{
    TRY(find_window(loader));
    loader->frame = loader->window;
    TRY(find_members(loader, loader->window));
    for (Index i = 0, count = loader->members.count; i < count; i++) {
        if (!box_contains(loader->window, member_box(loader->plan, loader->members.at[i])))
            TRY(follow_leaving_segments(loader, loader->members.at[i]));
    }
    return indices_sort_unique(&loader->task->arena, &loader->members);
}

static Status load_members(Loader *loader, Geometry *geometry)
{
    size_t points = 0;
    for (Index i = 0; i < loader->members.count; i++)
        points += member_weight(loader->plan, loader->members.at[i]);
    TRY(geometry_reserve(&loader->task->arena, geometry, points));
    for (Index i = 0; i < loader->members.count; i++) {
        Index member = loader->members.at[i];
        geometry_begin_feature(geometry);
        if (box_contains(loader->frame, member_box(loader->plan, member)) ||
            !shortcut_is_on(loader->task, SHORTCUT_TRIM)) {
            TRY(read_member(loader, member, geometry));
        } else {
            geometry_restart(&loader->feature);
            TRY(read_member(loader, member, &loader->feature));
            Index untrimmed = geometry->points.count + loader->feature.points.count;
            TRY(trim_to_window(loader->task, &loader->feature, loader->frame, geometry));
            shortcut_note(loader->task, SHORTCUT_TRIM, geometry->points.count < untrimmed);
        }
    }
    return STATUS_OK;
}

static Status output_piece(void *user, Task *task, const Geometry *piece, List parents, const char *remark)
{
    BatchInput *input = user;
    input->parents.count = 0;
    for (Index i = 0; i < parents.count; i++)
        TRY(PUSH(&task->arena, input->parents,
                 parents.at[i] == NONE
                     ? -1
                     : (int64_t)member_feature(input->plan, input->members.at[parents.at[i]])));
    Geometry written = *piece;
    written.has_z &= input->plan->has_z;
    written.has_m &= input->plan->has_m;
    OutputPiece encoded = {.parents = input->parents.at,
                           .parent_count = parents.count,
                           .remark = remark,
                           .place = piece->points.at[0]};
    TRY(output_piece_encode(task, &written, &input->wkb, &encoded));
    return batch_output_add(input->output, encoded);
}

Status batch_input_load(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                        BatchInput *input)
{
    Loader loader = {.plan = plan, .task = task, .batch = batch, .reach = precision_reach(plan->precision)};
    *input = (BatchInput){.plan = plan, .output = output};
    TRY(gather_members(&loader));
    TRY(geometry_gain_ordinates(&task->arena, &input->geometry, plan->has_z, plan->has_m));
    TRY(load_members(&loader, &input->geometry));
    input->members = loader.members;
    TRY(ALLOC(&task->arena, input->is_own, input->members.count));
    for (Index i = 0, own = 0; i < input->members.count; i++) {
        while (own < batch.own.count && batch.own.at[own] < input->members.at[i])
            own++;
        input->is_own[i] = own < batch.own.count && batch.own.at[own] == input->members.at[i];
    }
    input->consumer = (PieceConsumer){output_piece, input, input->is_own};
    return STATUS_OK;
}

Status batch_input_label(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                         BatchInput *input, LabelledMap *labelled)
{
    TRY(batch_input_load(plan, task, batch, output, input));
    TRY(labelled_map_build_collapsed(task, &input->geometry, plan->precision, labelled));
    output->error_bound = labelled->map.error_bound;
    return STATUS_OK;
}
