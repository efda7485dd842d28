// Each pass drops the crowded polygons that are buried, and unites runs of the others along a Hilbert curve.
#include "ops/cascade.h"

#include "ops/bedrock.h"
#include "ops/boolean.h"
#include "ops/crowding.h"
#include "ops/measure.h"

/// How many polygons a pass unites into one, and the depth from which that costs less than it saves.
enum { FAN_IN = 4, CROWDED_DEPTH = 4 };

/// So few polygons are cheap however they overlap.
enum { FEW = 32 };

typedef struct {
    Task *task;
    Task *helper; ///< Its arena holds one union at a time.
    Precision precision;
    double margin; ///< How far inside a polygon nothing that the last map does can reach.
    const Heap *from;
    Heap to;
    Indices firsts; ///< The first path of each polygon, line and point, and then the number of paths.
} Pass;

static Index group_of_part(const Pass *pass, Index part)
{
    return pass->from->group_of.at[pass->from->drawing.paths.at[pass->firsts.at[part]].feature];
}

static Status survey_parts(Pass *pass, Crowd *crowd)
{
    const Drawing *drawing = &pass->from->drawing;
    Arena *arena = &pass->task->arena;
    for (Index path = 0; path <= drawing->paths.count; path++)
        if (path == drawing->paths.count || drawing->paths.at[path].role != ROLE_HOLE)
            TRY(PUSH(arena, pass->firsts, path));
    Box *boxes;
    float *fills;
    Index count = pass->firsts.count - 1;
    TRY(ALLOC(arena, boxes, count));
    TRY(ALLOC(arena, fills, count));
    for (Index part = 0; part < count; part++) {
        Index first = pass->firsts.at[part];
        boxes[part] = path_box(pass->task->scratch, drawing, drawing->paths.at[first]);
        fills[part] =
            box_fill(boxes[part], rough_area(pass->task->scratch, drawing, first, pass->firsts.at[part + 1]));
    }
    *crowd = (Crowd){.boxes = boxes, .fills = fills, .count = count};
    Index *all;
    TRY(indices_count_up(arena, count, &all));
    return crowd_index(arena, crowd, (List){all, count});
}

static Status copy_part(Arena *arena, const Pass *pass, Index part, Drawing *to)
{
    for (Index path = pass->firsts.at[part]; path < pass->firsts.at[part + 1]; path++)
        TRY(drawing_copy_path(arena, to, &pass->from->drawing, path));
    return STATUS_OK;
}

/// Makes the next feature from some parts of one group.
static Status unite_parts(Pass *pass, List parts)
{
    Arena *arena = &pass->task->arena;
    drawing_begin_feature(&pass->to.drawing);
    TRY(PUSH(arena, pass->to.group_of, group_of_part(pass, parts.at[0])));
    if (parts.count == 1)
        return copy_part(arena, pass, parts.at[0], &pass->to.drawing);
    Drawing input = {.feature_count = 1}, united = {.feature_count = 1};
    Chart chart;
    arena_reset(&pass->helper->arena);
    for (Index i = 0; i < parts.count; i++)
        TRY(copy_part(&pass->helper->arena, pass, parts.at[i], &input));
    TRY(chart_build(pass->helper, &input, pass->precision, &chart));
    TRY(boolean_sketch(pass->helper, &chart, BOOLEAN_UNION, &united));
    pass->to.error_bound = greater(pass->to.error_bound, pass->from->error_bound + chart.map.error_bound);
    for (Index path = 0; path < united.paths.count; path++)
        TRY(drawing_copy_path(arena, &pass->to.drawing, &united, path));
    return STATUS_OK;
}

static bool group_precedes(void *user, Index a, Index b)
{
    return group_of_part(user, a) < group_of_part(user, b);
}

/// Replaces most of one group's crowded parts by bedrock, if that buries most. `parts` keeps the others.
static Status bury_parts(Pass *pass, const Box *boxes, Indices *parts)
{
    Arena *arena = &pass->task->arena;
    Disk *disks;
    Bedrock bedrock;
    TRY(ALLOC(arena, disks, parts->count));
    for (Index i = 0; i < parts->count; i++)
        disks[i] = disk_inside(pass->task->scratch, &pass->from->drawing, pass->firsts.at[parts->at[i]],
                               boxes[parts->at[i]], pass->margin);
    TRY(bedrock_lay(arena, disks, parts->count, &bedrock));
    arena_release(arena, disks);
    Indices exposed = {0};
    for (Index i = 0; i < parts->count; i++)
        if (!bedrock_buries(&bedrock, boxes[parts->at[i]]))
            TRY(PUSH(arena, exposed, parts->at[i]));
    if (exposed.count > parts->count / 4 * 3)
        return STATUS_OK;
    drawing_begin_feature(&pass->to.drawing);
    TRY(PUSH(arena, pass->to.group_of, group_of_part(pass, parts->at[0])));
    *parts = exposed;
    return bedrock_draw(arena, &bedrock, &pass->to.drawing);
}

static Status thin_group(Pass *pass, const Box *boxes, Indices parts)
{
    if (parts.count > FEW)
        TRY(bury_parts(pass, boxes, &parts));
    for (Index first = 0; first < parts.count; first += FAN_IN)
        TRY(unite_parts(
            pass, (List){parts.at + first, parts.count - first < FAN_IN ? parts.count - first : FAN_IN}));
    return STATUS_OK;
}

static Status keep_the_rest(Pass *pass, List crowded)
{
    bool *is_crowded;
    TRY(ALLOC_ZERO(&pass->task->arena, is_crowded, pass->firsts.count));
    for (Index i = 0; i < crowded.count; i++)
        is_crowded[crowded.at[i]] = true;
    for (Index part = 0; part + 1 < pass->firsts.count; part++)
        if (!is_crowded[part])
            TRY(unite_parts(pass, (List){&part, 1}));
    return STATUS_OK;
}

/// Says whether the pass got rid of enough to be worth keeping.
static Status make_pass(Pass *pass, bool *has_thinned)
{
    Arena *arena = &pass->task->arena;
    Crowd crowd;
    Indices crowded = {0};
    *has_thinned = false;
    TRY(survey_parts(pass, &crowd));
    TRY(crowd_find_deep(arena, &crowd, CROWDED_DEPTH, &crowded));
    if (crowded.count <= FEW)
        return STATUS_OK;
    TRY(indices_sort(arena, crowded.at, crowded.count, group_precedes, pass));
    TRY(keep_the_rest(pass, list_of(crowded)));
    for (Index first = 0, end = 0; first < crowded.count; first = end) {
        while (end < crowded.count && !group_precedes(pass, crowded.at[first], crowded.at[end]))
            end++;
        TRY(thin_group(pass, crowd.boxes, (Indices){crowded.at + first, end - first, 0}));
    }
    Index parts = 0;
    for (Index path = 0; path < pass->to.drawing.paths.count; path++)
        parts += pass->to.drawing.paths.at[path].role != ROLE_HOLE;
    *has_thinned = parts < crowd.count - crowded.count / 8;
    return STATUS_OK;
}

static Status thin_out(Task *task, Task *helper, Precision precision, Heap *heap)
{
    if (precision.magnitude == 0 && heap->drawing.paths.count > FEW)
        precision.magnitude = box_magnitude(drawing_box(task->scratch, &heap->drawing));
    // Only the last map is rounded and flattened, so that those errors do not add up.
    Precision exact = {.magnitude = precision.magnitude};
    for (bool has_thinned = heap->drawing.paths.count > FEW; has_thinned;) {
        Pass pass = {task,  helper,
                     exact, precision_reach(precision) + 2 * precision.flattening,
                     heap,  {.error_bound = heap->error_bound},
                     {0}};
        TRY(drawing_gain_ordinates(&task->arena, &pass.to.drawing, heap->drawing.has_z, heap->drawing.has_m));
        TRY(make_pass(&pass, &has_thinned));
        if (has_thinned)
            *heap = pass.to;
    }
    return STATUS_OK;
}

Status cascade_thin_out(Task *task, Precision precision, Heap *heap)
{
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, thin_out(task, &helper, precision, heap));
}

Status cascade_each_feature(Task *task, Precision precision, Drawing *drawing, double *error_bound)
{
    *error_bound = 0;
    if (drawing->paths.count <= FEW)
        return STATUS_OK;
    Index count = drawing->feature_count;
    Heap heap = {*drawing, {NULL, count, count}, 0};
    TRY(indices_count_up(&task->arena, count, &heap.group_of.at));
    TRY(cascade_thin_out(task, precision, &heap));
    if (heap.drawing.points.at == drawing->points.at)
        return STATUS_OK;
    *error_bound = heap.error_bound;
    drawing_clear(drawing);
    for (Index feature = 0; feature < count; feature++) {
        drawing_begin_feature(drawing);
        for (Index path = 0; path < heap.drawing.paths.count; path++)
            if (heap.group_of.at[heap.drawing.paths.at[path].feature] == feature)
                TRY(drawing_copy_path(&task->arena, drawing, &heap.drawing, path));
    }
    return STATUS_OK;
}
