// A batch must make each of its vertices exactly as any other batch would. Within the window around its
// own features it has everything. But a segment that leaves the window can be cracked or moved outside, which
// shifts its crossings inside by a rounding. So the features along such a segment come in too.
//
// A tolerance, a grid or flattening lets one change lead to the next, over any distance. There the map itself
// tells which segments the window depends on, and is built again until all that lies along those is in it.
#include "layers/batch_input.h"

#include "base/shortcuts.h"
#include "prefilter/trim.h"

/// A long segment is followed in at most this many boxes.
enum { MAX_STRETCHES = 256 };

/// The first guess at how far the dependence reaches, as a share of the window's size. It doubles each time
/// that it falls short.
#define FIRST_HALO (1.0 / 32)

/// Among long diagonals side by side, each segment leads to all the same features again. Once they have been
/// found this many times over, all that lies in their box is taken instead, if that is at most so many times
/// as much.
enum { MOST_REPEATS = 16, MOST_SURPLUS = 4, FEW_FINDS = 4096 };

typedef struct {
    const BatchPlan *plan;
    Task *task;
    Batch batch;
    double reach;
    Box window;     ///< Holds all the pieces of the batch.
    Box known;      ///< Holds the window. Each feature that meets it is a member.
    Box covered;    ///< Each feature that meets it is a member too, but its segments have not been followed.
    Index distinct; ///< The number of members when they were last sorted.
    Box frame;      ///< Holds the segments that have been followed. Nothing in it is trimmed.
    bool has_trimmed; ///< Whether the frame has cut anything off the members, as they were last loaded.
    Arena *lasting;   ///< For the members, which outlive a map that is built again.
    Indices members;
    Geometry feature;
    Bytes buffer;
} Loader;

static Status find_members(Loader *loader, Box box)
{
    for (int side = 0; side < 2; side++)
        TRY(batch_plan_find(loader->plan, loader->lasting, side, loader->batch.tiers[side], box,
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

static double window_size(const Loader *loader)
{
    return greater(loader->window.xmax - loader->window.xmin, loader->window.ymax - loader->window.ymin);
}

static Status sort_members(Loader *loader)
{
    TRY(indices_sort_unique(loader->lasting, &loader->members));
    loader->distinct = loader->members.count;
    return STATUS_OK;
}

static Status curb_repeats(Loader *loader)
{
    Index found = loader->members.count;
    if (found < FEW_FINDS || found / (2 * MOST_REPEATS) < loader->distinct)
        return STATUS_OK;
    TRY(sort_members(loader));
    if (found / MOST_REPEATS < loader->distinct)
        return STATUS_OK;
    Box box = box_of_members(loader, list_of(loader->members));
    TRY(find_members(loader, box));
    if (loader->members.count - loader->distinct > MOST_SURPLUS * (uint64_t)loader->distinct) {
        loader->members.count = loader->distinct;
        return STATUS_OK;
    }
    loader->covered = box;
    loader->frame = box_join(loader->frame, box); // Trimmed, paths that lie so close would cross each other.
    return STATUS_OK;
}

/// Finds the features within `reach` of a segment, without all those in the box of a long diagonal one.
static Status follow_segment(Loader *loader, Curve curve, double reach)
{
    Box box = box_pad(curve_ops(curve)->box(curve), reach);
    if (box_contains(loader->known, box))
        return STATUS_OK;
    loader->frame = box_join(loader->frame, box);
    TRY(curb_repeats(loader));
    if (box_contains(loader->covered, box))
        return STATUS_OK;
    double length = curve_ops(curve)->length(curve);
    int count = (int)lesser(ceil(4 * length / window_size(loader)), MAX_STRETCHES);
    if (count <= 1)
        return find_members(loader, box);
    double sagitta = length * fabs(arc_sweep(curve)) / (8.0 * count * count);
    for (int i = 0; i < count; i++) {
        Box stretch = box_of(curve_ops(curve)->point_at(curve, (double)i / count),
                             curve_ops(curve)->point_at(curve, (i + 1.0) / count));
        TRY(find_members(loader, box_pad(stretch, sagitta + reach)));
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
            if (box_meets(loader->known, box) && !box_contains(loader->known, box))
                TRY(follow_segment(loader, segment_curve(scratch, geometry, segment, &(Arc){0}),
                                   loader->reach));
        }
    }
    return STATUS_OK;
}

/// Finds the features within `halo` of the window, and those along the segments that leave there.
static Status gather_members(Loader *loader, double halo)
{
    loader->frame = loader->known = box_pad(loader->window, halo);
    TRY(find_members(loader, loader->known));
    Indices leaving = {0};
    for (Index i = 0; i < loader->members.count; i++)
        if (!box_contains(loader->known, member_box(loader->plan, loader->members.at[i])))
            TRY(PUSH(&loader->task->arena, leaving, loader->members.at[i]));
    loader->distinct = loader->members.count;
    for (Index i = 0; i < leaving.count; i++)
        TRY(follow_leaving_segments(loader, leaving.at[i]));
    return sort_members(loader);
}

/// A batch's features lie anywhere in their layer. `first_method` is the place of the first of the second
/// layer.
static void prefetch_after(const Loader *loader, Index place, Index first_method)
{
    const BatchPlan *plan = loader->plan;
    int side = place >= first_method;
    List rest = {loader->members.at + place, (side ? loader->members.count : first_method) - place};
    layer_prefetch(plan->indexes[side].layer, rest, side ? plan->indexes[0].layer->boxes.count : 0);
}

static Status load_members(Loader *loader, Geometry *geometry)
{
    size_t points = 0;
    Index first_method = 0;
    loader->has_trimmed = false;
    for (Index i = 0; i < loader->members.count; i++) {
        points += member_weight(loader->plan, loader->members.at[i]);
        first_method += !member_side(loader->plan, loader->members.at[i]);
    }
    TRY(geometry_reserve(&loader->task->arena, geometry, points));
    for (Index i = 0; i < loader->members.count; i++) {
        Index member = loader->members.at[i];
        prefetch_after(loader, i, first_method);
        geometry_begin_feature(geometry);
        if (box_contains(loader->frame, member_box(loader->plan, member)) ||
            !shortcut_is_on(loader->task, SHORTCUT_TRIM)) {
            TRY(read_member(loader, member, geometry));
        } else {
            loader->has_trimmed = true;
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

static Status loader_init(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output, Loader *loader)
{
    *loader = (Loader){.plan = plan,
                       .task = task,
                       .batch = batch,
                       .reach = precision_reach(plan->precision) + 2 * plan->precision.flattening,
                       .covered = EMPTY_BOX,
                       .lasting = &output->arena};
    return find_window(loader);
}

static Status fill_input(Loader *loader, BatchOutput *output, BatchInput *input)
{
    const BatchPlan *plan = loader->plan;
    Arena *arena = &loader->task->arena;
    List own = loader->batch.own;
    *input =
        (BatchInput){.plan = plan, .members = loader->members, .window = loader->window, .output = output};
    TRY(geometry_gain_ordinates(arena, &input->geometry, plan->has_z, plan->has_m));
    TRY(load_members(loader, &input->geometry));
    TRY(ALLOC(arena, input->is_own, input->members.count));
    for (Index i = 0, next = 0; i < input->members.count; i++) {
        while (next < own.count && own.at[next] < input->members.at[i])
            next++;
        input->is_own[i] = next < own.count && own.at[next] == input->members.at[i];
    }
    input->consumer = (PieceConsumer){output_piece, input, input->is_own};
    return STATUS_OK;
}

Status batch_input_load(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                        BatchInput *input)
{
    Loader loader;
    TRY(loader_init(plan, task, batch, output, &loader));
    TRY(gather_members(&loader, 0));
    return fill_input(&loader, output, input);
}

static Status follow_dependence(Loader *loader, const Dependence *dependence, double reach)
{
    for (Index i = 0; i < dependence->curves.count; i++)
        TRY(follow_segment(loader, dependence->curves.at[i], reach));
    return sort_members(loader);
}

/// Says whether the input lacks a feature along the curves that its window depends on, or was trimmed there.
static Status find_lack(Loader *loader, const BatchInput *input, const Dependence *dependence, double reach,
                        bool *lacks)
{
    Box frame = loader->frame;
    TRY(follow_dependence(loader, dependence, reach));
    *lacks = loader->members.count > input->members.count ||
             (loader->has_trimmed && !box_contains(frame, loader->frame));
    return STATUS_OK;
}

/// The members and the frame only grow, so this ends, at worst with the whole of both layers.
static Status label_until_complete(Loader *loader, BatchOutput *output, BatchInput *input,
                                   LabelledMap *labelled)
{
    double halo = FIRST_HALO * window_size(loader);
    TRY(gather_members(loader, halo));
    for (;;) {
        Dependence dependence = {.window = loader->window};
        bool lacks;
        TRY(fill_input(loader, output, input));
        TRY(labelled_map_build_traced(loader->task, &input->geometry, loader->plan->precision, &dependence,
                                      labelled));
        double reach =
            greater(loader->reach, 2 * labelled->map.error_bound); // Two edges may move towards each other.
        TRY(find_lack(loader, input, &dependence, reach, &lacks));
        input->members = loader->members;
        if (!lacks)
            return STATUS_OK;
        halo *= 2;
        TRY(follow_dependence(loader, &dependence, reach + halo));
        arena_reset(&loader->task->arena);
        loader->feature = (Geometry){0};
        loader->buffer = (Bytes){0};
    }
}

static bool sees_all(const Loader *loader)
{
    const LayerIndex *indexes = loader->plan->indexes;
    return box_contains(loader->window,
                        box_join(layer_extent(indexes[0].layer), layer_extent(indexes[1].layer)));
}

Status batch_input_label(const BatchPlan *plan, Task *task, Batch batch, BatchOutput *output,
                         BatchInput *input, LabelledMap *labelled)
{
    return batch_input_label_around(plan, task, batch, EMPTY_BOX, output, input, labelled);
}

Status batch_input_label_around(const BatchPlan *plan, Task *task, Batch batch, Box more, BatchOutput *output,
                                BatchInput *input, LabelledMap *labelled)
{
    Loader loader;
    TRY(loader_init(plan, task, batch, output, &loader));
    loader.window = box_join(loader.window, more);
    if (precision_is_full(plan->precision) || box_is_empty(loader.window) || sees_all(&loader)) {
        TRY(gather_members(&loader, 0));
        TRY(fill_input(&loader, output, input));
        TRY(plan->measures_edges
                ? labelled_map_build(task, &input->geometry, plan->precision, labelled)
                : labelled_map_build_collapsed(task, &input->geometry, plan->precision, labelled));
    } else {
        TRY(label_until_complete(&loader, output, input, labelled));
    }
    output->error_bound = labelled->map.error_bound;
    return STATUS_OK;
}
