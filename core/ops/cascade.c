// Each pass unites runs of crowded polygons along a Hilbert curve.
#include "ops/cascade.h"

#include "ops/boolean.h"
#include "ops/crowding.h"
#include "ops/measure.h"

/// How many polygons a pass unites into one, and the depth from which that costs less than it saves.
enum { FAN_IN = 8, CROWDED_DEPTH = 4 };

/// So few polygons are cheap however they overlap.
enum { FEW = 32 };

typedef struct {
    Task *task;
    Task *helper; ///< Its arena holds one union at a time.
    Precision precision;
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

/// Says whether the pass got rid of enough to be worth keeping.
static Status make_pass(Pass *pass, bool *has_thinned)
{
    Arena *arena = &pass->task->arena;
    Crowd crowd;
    Indices crowded = {0}, others = {0};
    *has_thinned = false;
    TRY(survey_parts(pass, &crowd));
    for (Index part = 0; part < crowd.count; part++)
        TRY(crowd_is_deeper(&crowd, part, CROWDED_DEPTH) ? PUSH(arena, crowded, part)
                                                         : PUSH(arena, others, part));
    if (crowded.count <= FEW)
        return STATUS_OK;
    TRY(crowd_order(arena, &crowd, crowded));
    TRY(indices_sort(arena, crowded.at, crowded.count, group_precedes, pass));
    for (Index i = 0; i < others.count; i++)
        TRY(unite_parts(pass, (List){others.at + i, 1}));
    for (Index first = 0, end = 0; first < crowded.count; first = end) {
        while (end < crowded.count && end - first < FAN_IN &&
               !group_precedes(pass, crowded.at[first], crowded.at[end]))
            end++;
        TRY(unite_parts(pass, (List){crowded.at + first, end - first}));
    }
    Index parts = 0;
    for (Index path = 0; path < pass->to.drawing.paths.count; path++)
        parts += pass->to.drawing.paths.at[path].role != ROLE_HOLE;
    *has_thinned = parts < crowd.count - crowded.count / 8;
    return STATUS_OK;
}

static Status thin_out(Task *task, Task *helper, Precision precision, Heap *heap)
{
    // Only the last map is rounded and flattened, so that those errors do not add up.
    Precision exact = {.magnitude = precision.magnitude};
    for (bool has_thinned = heap->drawing.paths.count > FEW; has_thinned;) {
        Pass pass = {task, helper, exact, heap, {.error_bound = heap->error_bound}, {0}};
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
