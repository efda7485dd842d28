#include "ops/buffer/bands.h"

#include "base/shortcuts.h"
#include "index/allowance.h"
#include "index/box_tree.h"
#include "ops/buffer/rim.h"
#include "ops/buffer/wound.h"

/// One map takes `MAX_TANGLES` loops and doublings back wherever they lie, and more if each leg pays for no
/// more than `MAX_PAIRS_PER_LEG` pairs of them that lie together.
enum { MAX_TANGLES = 48, MAX_PAIRS_PER_LEG = 4, BANDS_PER_LEVEL = 4 };

/// Ends the join with STATUS_LIMIT when an allowance is spent.
static Status spend(void *allowance, const Pair *pairs, int count)
{
    (void)pairs;
    return allowance_spend(allowance, count) ? STATUS_OK : STATUS_LIMIT;
}

/// The box of a ring's points, which leaves out some of the bulges of its arcs but is quick to find.
static Box ring_box(const Geometry *raw, Path ring)
{
    const Point *points = raw->points.at + ring.first;
    if (ring.count == 3) // A circle, whose points are the ends of a diameter.
        return box_pad(box_of(points[0], points[1]), point_distance(points[0], points[1]) / 4);
    Box box = EMPTY_BOX;
    for (Index i = 0; i < ring.count; i++)
        box = box_join(box, box_of(points[i], points[i]));
    return box;
}

Status bands_are_needed(Task *task, const Offset *offset, double magnitude, const Geometry *raw, List tangles,
                        bool *are_needed)
{
    *are_needed = false;
    if (raw->paths.count + tangles.count <= MAX_TANGLES)
        return STATUS_OK;
    BoxTree tree = {.frame = frame_around(raw->points.at, raw->points.count, magnitude)};
    for (Index i = 0; i < raw->paths.count; i++)
        TRY(box_tree_add(&task->arena, &tree, ring_box(raw, raw->paths.at[i]), i));
    for (Index i = 0; i < tangles.count; i++) {
        Point vertex = offset->route.at[tangles.at[i]].start;
        Box near = box_pad(box_of(vertex, vertex), offset->distance / 2);
        TRY(box_tree_add(&task->arena, &tree, near, raw->paths.count + i));
    }
    TRY(box_tree_finish(&task->arena, &tree));
    Allowance allowance = {MAX_PAIRS_PER_LEG * (int64_t)offset->route.count, false};
    Status status = box_tree_join(task, &tree, &tree, spend, &allowance);
    *are_needed = allowance.is_spent;
    return *are_needed ? STATUS_OK : status;
}

typedef struct {
    Task *task;
    const Offset *offset;
    Index *tangles; ///< For each leg and the end, how many loops and doublings back come before it.
    Precision precision;
} Cascade;

static Status count_tangles(Cascade *cascade)
{
    Route route = cascade->offset->route;
    TRY(ALLOC(&cascade->task->arena, cascade->tangles, (size_t)route.count + 1));
    cascade->tangles[0] = 0;
    for (Index i = 0; i < route.count; i++)
        cascade->tangles[i + 1] =
            cascade->tangles[i] + (route.at[i].previous >= i || offset_doubles_back(cascade->offset, i));
    return STATUS_OK;
}

static Status add_bands(const Cascade *cascade, Index first, Index end, Geometry *raw, double *error);

/// Adds the union of the bands of some legs to `raw`, in `home`.
static Status add_union(const Cascade *cascade, Index first, Index end, Arena *home, Geometry *raw,
                        double *error)
{
    Geometry bands = {.feature_count = 1}, united = {.feature_count = 1};
    TRY(task_poll(cascade->task));
    TRY(add_bands(cascade, first, end, &bands, error));
    TRY(cascade->offset->traced
            ? rim_extract(cascade->task, &bands, cascade->precision, &united, error)
            : wound_extract(cascade->task, &bands, 1, cascade->precision, &united, error));
    for (Index path = 0; path < united.paths.count; path++)
        TRY(geometry_copy_path(home, raw, &united, path));
    return STATUS_OK;
}

/// Adds rings that wind around the strips and wedges of some legs, and around nothing else.
static Status add_bands(const Cascade *cascade, Index first, Index end, Geometry *raw, double *error)
{
    Task *task = cascade->task;
    if (cascade->tangles[end] - cascade->tangles[first] <= MAX_TANGLES)
        return offset_draw_band(&task->arena, cascade->offset, first, end, raw);
    Arena home = task->arena;
    Status status = STATUS_OK;
    double before = *error;
    for (uint64_t i = 0, count = end - first; i < BANDS_PER_LEVEL && status == STATUS_OK; i++) {
        double own = before;
        task->arena = (Arena){0};
        status = add_union(cascade, first + count * i / BANDS_PER_LEVEL,
                           first + count * (i + 1) / BANDS_PER_LEVEL, &home, raw, &own);
        arena_free(&task->arena);
        *error = greater(*error, own);
    }
    task->arena = home;
    return status;
}

Status bands_draw(Task *task, const Offset *offset, double magnitude, Geometry *raw, double *error)
{
    Cascade cascade = {task, offset, .precision.magnitude = magnitude};
    TRY(count_tangles(&cascade));
    return add_bands(&cascade, 0, offset->route.count, raw, error);
}

Status bands_draw_if_needed(Task *task, const Offset *offset, double magnitude, Geometry *raw, double *error)
{
    if (!shortcut_is_on(task, SHORTCUT_BANDS))
        return STATUS_OK;
    Indices tangles = {0};
    for (Index leg = 0; leg < offset->route.count; leg++)
        if (offset_doubles_back(offset, leg))
            TRY(PUSH(&task->arena, tangles, leg));
    bool are_needed;
    TRY(bands_are_needed(task, offset, magnitude, raw, list_of(tangles), &are_needed));
    shortcut_note(task, SHORTCUT_BANDS, are_needed);
    if (!are_needed)
        return STATUS_OK;
    geometry_restart(raw);
    return bands_draw(task, offset, magnitude, raw, error);
}
