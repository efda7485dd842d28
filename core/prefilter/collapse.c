// Paths are cut into runs of segments, and a spatial join finds the runs that are quiet. The rest are cut
// into shorter runs, for another try.
#include "prefilter/collapse.h"

#include "index/box_tree.h"

#include <string.h>

enum { LONG_PATH = 512 };

static const Index RUN_SIZES[] = {64, 16, 4};

typedef struct {
    Index first, last; ///< Its points.
    Index least;       ///< The one of those that `point_precedes` puts first.
    /// A bit for each direction along an axis in which each of its steps gains more than the gap.
    unsigned char directions;
    bool is_quiet;
    double width; ///< Negative until `width_of` has measured it.
} MonotoneChain;

typedef ARRAY(MonotoneChain) MonotoneChains;

typedef struct {
    Task *task;
    const Geometry *whole;
    double reach;
    MonotoneChains runs;
    BoxTree tree;
} CollapsePass;

bool is_worth_collapsing(const Geometry *whole)
{
    size_t in_long_paths = 0;
    for (Index i = 0; i < whole->paths.count; i++)
        in_long_paths += whole->paths.at[i].count >= LONG_PATH ? whole->paths.at[i].count : 0;
    return 2 * in_long_paths > whole->points.count && !geometry_has_ordinates(whole) &&
           !whole->provenance.count;
}

static Status add_run(CollapsePass *pass, Index first, Index last)
{
    const Point *points = pass->whole->points.at;
    Box box = box_of(points[first], points[first]), steps = EMPTY_BOX;
    MonotoneChain run = {first, last, first, 0, false, -1};
    for (Index i = first + 1; i <= last; i++) {
        Point step = point_sub(points[i], points[i - 1]);

        box = box_join(box, (Box){points[i].x, points[i].y, points[i].x, points[i].y});
        steps = box_join(steps, (Box){step.x, step.y, step.x, step.y});
    }
    double gap = 4 * pass->reach; // So runs that are one run apart do not meet.
    run.directions =
        (steps.xmin > gap) | (steps.xmax < -gap) << 1 | (steps.ymin > gap) << 2 | (steps.ymax < -gap) << 3;
    if (run.directions & 3) // Along x, an end is the least.
        run.least = run.directions & 1 ? first : last;
    for (Index i = first + 1; i <= last && run.directions && !(run.directions & 3); i++)
        run.least = point_precedes(points[i], points[run.least]) ? i : run.least;
    if (first == last || memchr(pass->whole->is_through.at + first, true, last - first)) {
        box = path_box(pass->task->scratch, pass->whole, (Path){.first = first, .count = last - first + 1});
        run.directions = 0;
    }
    run.is_quiet = run.directions != 0;
    TRY(box_tree_add(&pass->task->arena, &pass->tree, box_pad(box, pass->reach), pass->runs.count));
    return PUSH(&pass->task->arena, pass->runs, run);
}

static Status cut_into_runs(CollapsePass *pass, Index first, Index last, Index size)
{
    do {
        Index end = last - first > size ? first + size : last;
        end += pass->whole->is_through.at[end];
        TRY(add_run(pass, first, end));
        first = end;
    } while (first < last);
    return STATUS_OK;
}

/// How far a run is from its chord, at most.
static double width_of(const Point *points, MonotoneChain *run)
{
    if (run->width < 0) {
        Point chord = point_sub(points[run->last], points[run->first]);
        double squared = point_dot(chord, chord), aside = 0, beyond = 0;
        for (Index i = run->first + 1; i < run->last; i++) {
            Point step = point_sub(points[i], points[run->first]);
            aside = greater(aside, fabs(point_cross(chord, step)));
            beyond = greater(beyond, fabs(point_dot(chord, step) - squared / 2) - squared / 2);
        }
        run->width = (aside + beyond) / sqrt(squared);
    }
    return run->width;
}

/// Whether the chord of `b` stays so far to one side of that of `a` that the runs cannot come near.
static bool keeps_clear_of(const CollapsePass *pass, MonotoneChain *a, MonotoneChain *b)
{
    const Point *points = pass->whole->points.at;
    Point from = points[a->first], chord = point_sub(points[a->last], from);
    double first = point_cross(chord, point_sub(points[b->first], from));
    double last = point_cross(chord, point_sub(points[b->last], from));
    return (first > 0) == (last > 0) &&
           lesser(fabs(first), fabs(last)) >
               (width_of(points, a) + width_of(points, b) + 2 * pass->reach) * point_norm(chord);
}

/// Runs that follow each other in one direction meet only at their common point.
static Status disturb_runs(void *user, const Pair *pairs, int count)
{
    const CollapsePass *pass = user;
    for (int i = 0; i < count; i++) {
        MonotoneChain *a = &pass->runs.at[pair_high(pairs[i])], *b = &pass->runs.at[pair_low(pairs[i])];
        if (!a->is_quiet && !b->is_quiet)
            continue;
        bool are_apart = a->last == b->first || b->last == a->first
                             ? a->directions & b->directions
                             : a->directions && b->directions &&
                                   (keeps_clear_of(pass, a, b) || keeps_clear_of(pass, b, a));
        a->is_quiet &= are_apart;
        b->is_quiet &= are_apart;
    }
    return STATUS_OK;
}

/// Cuts the runs that are not yet known to be quiet to `size`, and tries those.
static Status refine(CollapsePass *pass, Index size)
{
    Arena *arena = &pass->task->arena;
    MonotoneChains coarse = pass->runs;
    pass->runs = (MonotoneChains){0};
    pass->tree = (BoxTree){.frame = pass->tree.frame};
    for (const MonotoneChain *run = coarse.at; run < coarse.at + coarse.count; run++)
        TRY(run->is_quiet ? PUSH(arena, pass->runs, *run) : cut_into_runs(pass, run->first, run->last, size));
    TRY(box_tree_finish(arena, &pass->tree));
    Allowance allowance = allowance_for(pass->task, pass->runs.count);
    TRY(box_tree_try_join(pass->task, &pass->tree, &pass->tree, disturb_runs, pass, &allowance));
    for (Index i = 0; i < pass->runs.count && allowance.is_spent; i++) // The map has a search for such piles.
        pass->runs.at[i].is_quiet = false;
    arena_release(arena, pass->tree.nodes.at);
    arena_release(arena, coarse.at);
    return STATUS_OK;
}

static Status list_sources(Arena *arena, MonotoneChains runs, Indices *originals)
{
    for (const MonotoneChain *run = runs.at; run < runs.at + runs.count; run++) {
        if (!originals->count || LAST(*originals) != run->first)
            TRY(PUSH(arena, *originals, run->first));
        if (run->is_quiet && run->least != run->first && run->least != run->last)
            TRY(PUSH(arena, *originals, run->least));
        for (Index i = run->is_quiet ? run->last : run->first + 1; i <= run->last; i++)
            TRY(PUSH(arena, *originals, i));
    }
    return STATUS_OK;
}

static Status draw_sources(Arena *arena, CollapsedChains *collapsed)
{
    const Geometry *whole = collapsed->whole;
    Geometry *geometry = &collapsed->geometry;
    TRY(geometry_reserve(arena, geometry, collapsed->originals.count));
    for (Index i = 0; i < collapsed->originals.count; i++) {
        Index original = collapsed->originals.at[i];
        const Path *path = segment_path(whole, original);
        geometry->feature_count = path->feature + 1;
        if (original == path->first)
            TRY(geometry_begin_path(arena, geometry, path->role));
        geometry_put(geometry, whole->points.at[original], whole->is_through.at[original], NO_ORDINATES);
    }
    geometry->feature_count = whole->feature_count;
    return STATUS_OK;
}

Status collapse_chains(Task *task, const Geometry *whole, double magnitude, double reach,
                       CollapsedChains *collapsed)
{
    CollapsePass pass = {task,
                         whole,
                         reach,
                         {0},
                         {.frame = frame_around(whole->points.at, whole->points.count, magnitude + reach)}};
    for (const Path *path = whole->paths.at; path < whole->paths.at + whole->paths.count; path++)
        TRY(PUSH(&task->arena, pass.runs, (MonotoneChain){.first = path->first, .last = path_last(*path)}));
    for (size_t i = 0; i < sizeof RUN_SIZES / sizeof *RUN_SIZES; i++)
        TRY(refine(&pass, RUN_SIZES[i]));
    *collapsed = (CollapsedChains){.whole = whole};
    TRY(list_sources(&task->arena, pass.runs, &collapsed->originals));
    return draw_sources(&task->arena, collapsed);
}
