// A ring lies in an odd number of some other rings if an odd number of their sides pass below it. A sweep
// counts those: one over all rings, one over each polygon that has holes, and one over its shell.
#include "geometry/validity/enclosures.h"

#include "index/column.h"

/// The lowest passage of a ring at some x.
typedef struct {
    Index first_side, side;
    Passage passage;
    double x;
    bool is_odd; ///< Whether an odd number of sides passed below it in the last sweep.
} Foot;

typedef struct {
    Inspection *inspection;
    ARRAY(Foot) feet; ///< For each ring.
    Index first_side; ///< Of those in the current sweep.
    const Foot *foot; ///< The one that is being asked about.
    bool is_spoilt;
} Sweeper;

static bool passage_is_below(Sweeper *sweeper, Passage a, Passage b, double x)
{
    int sign =
        curve_common_ops(a.curve, b.curve)->compare_passages(sweeper->inspection->task->scratch, a, b, x);
    sweeper->is_spoilt |= sign == 0;
    return sign < 0;
}

/// An irrational share of the ring's width keeps the foot off the vertices and the points where rings touch.
static Status add_foot(Sweeper *sweeper, Index first)
{
    const Inspection *inspection = sweeper->inspection;
    const RingSegment *sides = inspection->sides.at;
    Scratch *scratch = inspection->task->scratch;
    Box box = path_box(scratch, inspection->geometry, inspection->geometry->paths.at[sides[first].ring]);
    Foot foot = {.first_side = first, .side = NONE, .x = box.xmin + (box.xmax - box.xmin) / PI};
    for (Index side = first; side <= sides[first].previous; side++) {
        Passage passages[2];
        if (curve_ops(sides[side].curve)->passages(scratch, sides[side].curve, foot.x, passages) &&
            (foot.side == NONE || passage_is_below(sweeper, passages[0], foot.passage, foot.x))) {
            foot.side = side;
            foot.passage = passages[0];
        }
    }
    sweeper->is_spoilt |= foot.side == NONE;
    return PUSH(&inspection->task->arena, sweeper->feet, foot);
}

static Curve swept_curve(void *user, Index index)
{
    const Sweeper *sweeper = user;
    return sweeper->inspection->sides.at[sweeper->first_side + index].curve;
}

static bool hit_is_below(void *user, const Hit *a, const Hit *b, double x)
{
    return passage_is_below(user, a->passage, b->passage, x);
}

static bool is_below_foot(void *user, const Hit *hit)
{
    Sweeper *sweeper = user;
    const Foot *foot = sweeper->foot;
    return sweeper->first_side + hit->half / 2 != foot->side &&
           passage_is_below(sweeper, hit->passage, foot->passage, foot->x);
}

static bool foot_precedes(void *user, Index a, Index b)
{
    const Foot *feet = user;
    return feet[a].x < feet[b].x;
}

static Status count_sides_below(Sweeper *sweeper, Task *task, Index side_count, Foot *feet, Index count)
{
    Index *order;
    Column column;
    TRY(indices_count_up(&task->arena, count, &order));
    TRY(indices_sort(&task->arena, order, count, foot_precedes, feet));
    TRY(column_init(task, (ColumnCurves){side_count, swept_curve, hit_is_below, sweeper}, &column));
    for (Index i = 0; i < count && !sweeper->is_spoilt; i++) {
        Foot *foot = &feet[order[i]];
        sweeper->foot = foot;
        TRY(column_move(&column, foot->x));
        foot->is_odd = column_search(&column, is_below_foot, sweeper) % 2;
    }
    return STATUS_OK;
}

/// Sweeps the rings from `first` up to `end`, and asks about those from `first` up to `asked_end`.
static Status sweep_rings(Sweeper *sweeper, Task *helper, Index first, Index end, Index asked_end)
{
    Foot *feet = sweeper->feet.at;
    Index end_side = sweeper->inspection->sides.at[feet[end - 1].first_side].previous + 1;
    sweeper->first_side = feet[first].first_side;
    arena_reset(&helper->arena);
    return count_sides_below(sweeper, helper, end_side - sweeper->first_side, feet + first,
                             asked_end - first);
}

static Index shell_of(const Sweeper *sweeper, Index ring)
{
    const Inspection *inspection = sweeper->inspection;
    return inspection->geometry->paths.at[inspection->sides.at[sweeper->feet.at[ring].side].ring].shell;
}

static Status sweep_all(Sweeper *sweeper, Task *helper, Enclosures *found)
{
    const Foot *feet = sweeper->feet.at;
    Index count = sweeper->feet.count;
    TRY(sweep_rings(sweeper, helper, 0, count, count));
    for (Index i = 0; i < count; i++)
        found[i] = (Enclosures){.in_other_polygon = feet[i].is_odd};
    for (Index first = 0, end = 0; first < count && !sweeper->is_spoilt; first = end) {
        while (end < count && shell_of(sweeper, end) == shell_of(sweeper, first))
            end++;
        if (end == first + 1)
            continue;
        TRY(sweep_rings(sweeper, helper, first, end, end));
        for (Index i = first; i < end; i++) {
            found[i].in_other_polygon ^= feet[i].is_odd;
            found[i].in_own_hole = feet[i].is_odd;
        }
        TRY(sweep_rings(sweeper, helper, first, first + 1, end));
        for (Index i = first; i < end; i++) {
            found[i].in_own_shell = feet[i].is_odd;
            found[i].in_own_hole ^= feet[i].is_odd;
        }
    }
    return task_poll(helper);
}

Status sweep_for_enclosures(Inspection *inspection, Enclosures **found)
{
    Sweeper sweeper = {.inspection = inspection};
    for (Index first = 0; first < inspection->sides.count; first = inspection->sides.at[first].previous + 1)
        TRY(add_foot(&sweeper, first));
    TRY(ALLOC(&inspection->task->arena, *found, sweeper.feet.count));
    Task helper = task_helper(inspection->task);
    if (!sweeper.is_spoilt)
        TRY(task_dismiss(inspection->task, &helper, sweep_all(&sweeper, &helper, *found)));
    if (sweeper.is_spoilt)
        *found = NULL;
    shortcut_note(inspection->task, SHORTCUT_PILES, !sweeper.is_spoilt);
    return STATUS_OK;
}
