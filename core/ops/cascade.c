// Each pass takes the polygons that overlap deeply. It drops those that the interior mask covers, and unites
// the others a few at a time, in the order of a Hilbert curve.
#include "ops/cascade.h"

#include "base/shortcuts.h"
#include "geometry/measure.h"
#include "index/overlap_depth.h"
#include "ops/boolean.h"
#include "prefilter/interior_mask.h"

/// How many polygons a pass unites into one, and the depth from which that costs less than it saves.
enum { FAN_IN = 4, MIN_DEPTH = 4 };

/// So few polygons are cheap however they overlap.
enum { FEW = 32 };

typedef struct {
    Task *task;
    Task *helper; ///< Its arena holds one union at a time.
    Precision precision;
    double margin; ///< How far inside a polygon nothing that the last map does can reach.
    const GroupedGeometry *from;
    GroupedGeometry to;
    Indices firsts; ///< The first path of each polygon, line and point, and then the number of paths.
} Pass;

static Index group_of_part(const Pass *pass, Index part)
{
    return pass->from->group_of.at[pass->from->geometry.paths.at[pass->firsts.at[part]].feature];
}

static Status index_parts(Pass *pass, OverlapDepth *overlap)
{
    const Geometry *geometry = &pass->from->geometry;
    Arena *arena = &pass->task->arena;
    for (Index path = 0; path <= geometry->paths.count; path++)
        if (path == geometry->paths.count || geometry->paths.at[path].role != ROLE_HOLE)
            TRY(PUSH(arena, pass->firsts, path));
    Box *boxes;
    float *fills;
    Index count = pass->firsts.count - 1;
    TRY(ALLOC(arena, boxes, count));
    TRY(ALLOC(arena, fills, count));
    for (Index part = 0; part < count; part++) {
        Index first = pass->firsts.at[part];
        boxes[part] = path_box(pass->task->scratch, geometry, geometry->paths.at[first]);
        fills[part] = box_fill(boxes[part],
                               rough_area(pass->task->scratch, geometry, first, pass->firsts.at[part + 1]));
    }
    *overlap = (OverlapDepth){.boxes = boxes, .fills = fills, .count = count};
    Index *all;
    TRY(indices_count_up(arena, count, &all));
    return overlap_depth_index(arena, overlap, (List){all, count});
}

static Status copy_part(Arena *arena, const Pass *pass, Index part, Geometry *to)
{
    for (Index path = pass->firsts.at[part]; path < pass->firsts.at[part + 1]; path++)
        TRY(geometry_copy_path(arena, to, &pass->from->geometry, path));
    return STATUS_OK;
}

/// Makes the next feature from some parts of one group.
static Status unite_parts(Pass *pass, List parts)
{
    Arena *arena = &pass->task->arena;
    geometry_begin_feature(&pass->to.geometry);
    TRY(PUSH(arena, pass->to.group_of, group_of_part(pass, parts.at[0])));
    if (parts.count == 1)
        return copy_part(arena, pass, parts.at[0], &pass->to.geometry);
    Geometry input = {.feature_count = 1}, united = {.feature_count = 1};
    LabelledMap labelled;
    arena_reset(&pass->helper->arena);
    for (Index i = 0; i < parts.count; i++)
        TRY(copy_part(&pass->helper->arena, pass, parts.at[i], &input));
    TRY(labelled_map_build(pass->helper, &input, pass->precision, &labelled));
    TRY(boolean_extract(pass->helper, &labelled, BOOLEAN_UNION, &united));
    pass->to.error_bound = greater(pass->to.error_bound, pass->from->error_bound + labelled.map.error_bound);
    for (Index path = 0; path < united.paths.count; path++)
        TRY(geometry_copy_path(arena, &pass->to.geometry, &united, path));
    return STATUS_OK;
}

static bool group_precedes(void *user, Index a, Index b)
{
    return group_of_part(user, a) < group_of_part(user, b);
}

/// Replaces most of one group's deep parts by the interior mask, if that buries most. `parts` keeps the
/// others.
static Status bury_parts(Pass *pass, const Box *boxes, Indices *parts)
{
    Arena *arena = &pass->task->arena;
    Disk *disks;
    InteriorMask mask;
    TRY(ALLOC(arena, disks, parts->count));
    for (Index i = 0; i < parts->count; i++)
        disks[i] = disk_inside(pass->task->scratch, &pass->from->geometry, pass->firsts.at[parts->at[i]],
                               boxes[parts->at[i]], pass->margin);
    TRY(interior_mask_build(arena, disks, parts->count, &mask));
    arena_release(arena, disks);
    Indices exposed = {0};
    for (Index i = 0; i < parts->count; i++)
        if (!interior_mask_covers(&mask, boxes[parts->at[i]]))
            TRY(PUSH(arena, exposed, parts->at[i]));
    if (exposed.count > parts->count / 4 * 3)
        return STATUS_OK;
    geometry_begin_feature(&pass->to.geometry);
    TRY(PUSH(arena, pass->to.group_of, group_of_part(pass, parts->at[0])));
    *parts = exposed;
    shortcut_note(pass->task, SHORTCUT_INTERIOR_MASK, true);
    return interior_mask_draw(arena, &mask, &pass->to.geometry);
}

static Status thin_group(Pass *pass, const Box *boxes, Indices parts)
{
    if (parts.count > FEW && shortcut_is_on(pass->task, SHORTCUT_INTERIOR_MASK))
        TRY(bury_parts(pass, boxes, &parts));
    for (Index first = 0; first < parts.count; first += FAN_IN)
        TRY(unite_parts(
            pass, (List){parts.at + first, parts.count - first < FAN_IN ? parts.count - first : FAN_IN}));
    return STATUS_OK;
}

static Status keep_the_rest(Pass *pass, List deep)
{
    bool *is_deep;
    TRY(ALLOC_ZERO(&pass->task->arena, is_deep, pass->firsts.count));
    for (Index i = 0; i < deep.count; i++)
        is_deep[deep.at[i]] = true;
    for (Index part = 0; part + 1 < pass->firsts.count; part++)
        if (!is_deep[part])
            TRY(unite_parts(pass, (List){&part, 1}));
    return STATUS_OK;
}

/// Says whether the pass got rid of enough to be worth keeping.
static Status make_pass(Pass *pass, bool *has_thinned)
{
    Arena *arena = &pass->task->arena;
    OverlapDepth overlap;
    Indices deep = {0};
    *has_thinned = false;
    TRY(index_parts(pass, &overlap));
    TRY(overlap_depth_find_deep(arena, &overlap, MIN_DEPTH, &deep));
    if (deep.count <= FEW)
        return STATUS_OK;
    TRY(indices_sort(arena, deep.at, deep.count, group_precedes, pass));
    TRY(keep_the_rest(pass, list_of(deep)));
    for (Index first = 0, end = 0; first < deep.count; first = end) {
        while (end < deep.count && !group_precedes(pass, deep.at[first], deep.at[end]))
            end++;
        TRY(thin_group(pass, overlap.boxes, (Indices){deep.at + first, end - first, 0}));
    }
    Index parts = 0;
    for (Index path = 0; path < pass->to.geometry.paths.count; path++)
        parts += pass->to.geometry.paths.at[path].role != ROLE_HOLE;
    *has_thinned = parts < overlap.count - deep.count / 8;
    return STATUS_OK;
}

static Status thin_out(Task *task, Task *helper, Precision precision, GroupedGeometry *grouped)
{
    if (precision.magnitude == 0 && grouped->geometry.paths.count > FEW)
        precision.magnitude = box_magnitude(geometry_box(task->scratch, &grouped->geometry));
    // Only the last map is rounded and flattened, so that those errors do not add up.
    Precision exact = {.magnitude = precision.magnitude};
    for (bool has_thinned = grouped->geometry.paths.count > FEW; has_thinned;) {
        Pass pass = {task,    helper,
                     exact,   precision_reach(precision) + 2 * precision.flattening,
                     grouped, {.error_bound = grouped->error_bound},
                     {0}};
        TRY(geometry_gain_ordinates(&task->arena, &pass.to.geometry, grouped->geometry.has_z,
                                    grouped->geometry.has_m));
        TRY(make_pass(&pass, &has_thinned));
        shortcut_note(task, SHORTCUT_CASCADE, has_thinned);
        if (has_thinned)
            *grouped = pass.to;
    }
    return STATUS_OK;
}

Status cascade_thin_out(Task *task, Precision precision, GroupedGeometry *grouped)
{
    if (!shortcut_is_on(task, SHORTCUT_CASCADE))
        return STATUS_OK;
    Task helper = task_helper(task);
    return task_dismiss(task, &helper, thin_out(task, &helper, precision, grouped));
}

Status cascade_each_feature(Task *task, Precision precision, Geometry *geometry, double *error_bound)
{
    *error_bound = 0;
    if (geometry->paths.count <= FEW)
        return STATUS_OK;
    Index count = geometry->feature_count;
    GroupedGeometry grouped = {*geometry, {NULL, count, count}, 0};
    TRY(indices_count_up(&task->arena, count, &grouped.group_of.at));
    TRY(cascade_thin_out(task, precision, &grouped));
    if (grouped.geometry.points.at == geometry->points.at)
        return STATUS_OK;
    *error_bound = grouped.error_bound;
    geometry_clear(geometry);
    for (Index feature = 0; feature < count; feature++) {
        geometry_begin_feature(geometry);
        for (Index path = 0; path < grouped.geometry.paths.count; path++)
            if (grouped.group_of.at[grouped.geometry.paths.at[path].feature] == feature)
                TRY(geometry_copy_path(&task->arena, geometry, &grouped.geometry, path));
    }
    return STATUS_OK;
}
