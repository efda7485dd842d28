// A curve is looked at only where its passages can change: at its ends, and where an arc turns back.
#include "index/column.h"

#include "base/lists.h"

/// The passages of a curve may change between two x. Where an arc turns back is known only within rounding.
typedef struct Change {
    double from, to;
    Index curve;
} Change;

static Status note_changes(Column *column, Index index)
{
    Arena *arena = &column->task->arena;
    Curve curve = column->curves.curve(column->curves.user, index);
    if (curve_is_line(curve) && curve.start.x == curve.end.x)
        return STATUS_OK;
    TRY(PUSH(arena, column->changes, (Change){curve.start.x, curve.start.x, index}));
    TRY(PUSH(arena, column->changes, (Change){curve.end.x, curve.end.x, index}));
    if (curve_course(column->task->scratch, curve).turns == 0)
        return STATUS_OK;
    Box box = curve_ops(curve)->box(curve);
    double doubt = ARC_MARGIN * box_size(box) + 16 * ROUNDOFF * box_magnitude(box);
    TRY(PUSH(arena, column->changes, (Change){box.xmin, box.xmin + doubt, index}));
    return PUSH(arena, column->changes, (Change){box.xmax - doubt, box.xmax, index});
}

static bool change_precedes(void *user, Index a, Index b)
{
    const Change *changes = user;
    return changes[a].from < changes[b].from;
}

Status column_init(Task *task, ColumnCurves curves, Column *column)
{
    *column = (Column){.curves = curves, .task = task, .x = -INFINITY};
    for (Index curve = 0; curve < curves.count; curve++)
        TRY(note_changes(column, curve));
    double *keys;
    TRY(ALLOC(&task->arena, keys, column->changes.count));
    for (Index i = 0; i < column->changes.count; i++)
        keys[i] = column->changes.at[i].from;
    TRY(indices_count_up(&task->arena, column->changes.count, &column->order));
    TRY(indices_sort_by_key(&task->arena, column->order, keys, column->changes.count, change_precedes,
                            column->changes.at));
    arena_release(&task->arena, keys);
    return sweep_list_init(&task->arena, &column->list, 2 * curves.count);
}

static Hit hit_of(const Column *column, Index half)
{
    Curve curve = column->curves.curve(column->curves.user, half / 2);
    Box box = curve_ops(curve)->box(curve);
    bool rightward = half % 2 == 0;
    return (Hit){{curve, box.ymin, box.ymax, rightward},
                 half,
                 curve_arc(curve) && rightward != (curve_arc(curve)->curvature > 0)};
}

Hit column_hit(const Column *column, Index rank)
{
    Index half = sweep_list_at(&column->list, rank);
    return half == NONE ? (Hit){.half = NONE} : hit_of(column, half);
}

typedef struct {
    const Column *column;
    bool (*is_passed)(void *user, const Hit *hit);
    void *user;
} Search;

static bool half_is_passed(void *user, Index half)
{
    const Search *search = user;
    Hit hit = hit_of(search->column, half);
    return search->is_passed(search->user, &hit);
}

Index column_search(const Column *column, bool (*is_passed)(void *user, const Hit *hit), void *user)
{
    return sweep_list_search(&column->list, half_is_passed, &(Search){column, is_passed, user});
}

typedef struct {
    const Column *column;
    Hit hit;
} Newcomer;

static bool is_below_newcomer(void *user, const Hit *hit)
{
    const Newcomer *newcomer = user;
    const ColumnCurves *curves = &newcomer->column->curves;
    return hit->half / 2 == newcomer->hit.half / 2
               ? hit->slot < newcomer->hit.slot
               : curves->is_below(curves->user, hit, &newcomer->hit, newcomer->column->x);
}

static bool is_listed(const Column *column, Index half)
{
    return sweep_list_rank(&column->list, half) != NONE;
}

static void enter_curve(Column *column, Index index)
{
    Curve curve = column->curves.curve(column->curves.user, index);
    Passage passages[2];
    for (int i = curve_ops(curve)->passages(column->task->scratch, curve, column->x, passages); i-- > 0;) {
        Newcomer newcomer = {column, hit_of(column, 2 * index + !passages[i].rightward)};
        if (!is_listed(column, newcomer.hit.half))
            sweep_list_insert(&column->list, column_search(column, is_below_newcomer, &newcomer),
                              newcomer.hit.half);
    }
}

Status column_move(Column *column, double x)
{
    if (x == column->x)
        return STATUS_OK;
    column->x = x;
    const Change *changes = column->changes.at;
    for (; column->begun < column->changes.count && changes[column->order[column->begun]].from <= x;
         column->begun++)
        TRY(PUSH(&column->task->arena, column->open, column->order[column->begun]));
    Indices open = column->open;
    for (Index i = 0; i < 2 * open.count; i++) {
        Index half = 2 * changes[open.at[i / 2]].curve + i % 2;
        if (is_listed(column, half))
            sweep_list_remove(&column->list, half);
    }
    column->open.count = 0;
    for (Index i = 0; i < open.count; i++) {
        enter_curve(column, changes[open.at[i]].curve);
        if (changes[open.at[i]].to > x)
            open.at[column->open.count++] = open.at[i];
    }
    return STATUS_OK;
}
