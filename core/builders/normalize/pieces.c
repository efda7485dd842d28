// Ordering the cuts along a curve, and shaping the pieces between them.
#include "builders/normalize/pieces.h"

/// A piece whose sagitta is under this many epsilons is straight.
#define LEAST_SAGITTA 0.25

/// The widest angle that a piece of a wide arc may turn through.
#define WIDEST_PIECE (1.05 * PI)

/// A number that grows along the curve. For a wide arc, it is the share of the way.
static inline double progress_of(Curve curve, Point point)
{
    if (curve_is_wide(curve))
        return ARC_OPS.share_of(curve, point);
    Point step = point_sub(point, curve.start), chord = point_sub(curve.end, curve.start);
    if (curve_is_line(curve))
        return point_dot(step, chord);
    // Near either end, the distance to that end decides. The direction of so short a step is noise.
    Point foot = arc_foot(curve, step);
    return point_norm(foot) - point_distance(foot, chord);
}

typedef struct {
    const Point *vertices;
    Curve curve;
} CutOrder;

static bool cut_precedes(void *user, Index a, Index b)
{
    const CutOrder *order = user;
    Point p = order->vertices[a], q = order->vertices[b];
    double first = progress_of(order->curve, p), second = progress_of(order->curve, q);
    return first != second ? first < second : point_precedes(p, q);
}

Status pieces_order_cuts(EdgeSet *set, Curve curve, Index *cuts, Index count)
{
    enum { MANY_CUTS = 64 };
    if (count < 2)
        return STATUS_OK;
    if (count >= MANY_CUTS)
        TRY(task_poll(set->task));
    set->keys.count = 0;
    TRY(RESERVE(&set->task->arena, set->keys, count));
    for (Index i = 0; i < count; i++)
        set->keys.at[i] = progress_of(curve, set->vertices.at[cuts[i]]);
    return indices_sort_by_key(&set->task->arena, cuts, set->keys.at, count, cut_precedes,
                               &(CutOrder){set->vertices.at, curve});
}

/// The point of an arc's circle midway between the feet of two points, which are not much more than
/// half a turn apart. Says whether the circle bulges enough there to be worth keeping.
static bool find_through(const EdgeSet *set, Curve arc, Point start, Point end, Point *through)
{
    Point from = arc_foot(arc, point_sub(start, arc.start)), to = arc_foot(arc, point_sub(end, arc.start));
    Point half = point_scale(point_sub(to, from), 0.5);
    double width = point_norm(half), sine = curve_arc(arc)->curvature * width;
    double bulge = sine / (1 + sqrt(greater(1 - sine * sine, 0)));
    if (!(fabs(bulge) * width >= LEAST_SAGITTA * set->epsilon))
        return false;
    Point guess = point_sub(point_add(from, half), point_scale(point_left(half), bulge));
    *through = edges_snap(set, point_add(arc.start, arc_foot(arc, guess)));
    // On a coarse grid, the through point can be rounded to beyond an end.
    Point out = point_sub(*through, start), on = point_sub(end, *through);
    return point_dot(out, on) > 4 * WIDE_COS_HALF * point_norm(out) * point_norm(on);
}

static Status add_piece(EdgeSet *set, const Parent *parent, Index start, Index end)
{
    if (start == end)
        return STATUS_OK;
    Point through;
    bool is_curved =
        curve_arc(parent->curve) && !parent->straighten &&
        find_through(set, parent->curve, set->vertices.at[start], set->vertices.at[end], &through);
    return edges_add(set, start, is_curved ? &through : NULL, end, parent->label, false);
}

Status pieces_vertex_on(EdgeSet *set, Curve curve, double share, Index *vertex)
{
    const Arc *arc = curve_arc(curve);
    Point point = curve_ops(curve)->point_at(curve, share);
    if (arc && share == 0.5 && curve_is_closed(curve))
        point = arc->through;
    else if (arc)
        point = point_add(curve.start, arc_foot(curve, point_sub(point, curve.start)));
    return edges_vertex_at(set, edges_snap(set, point), vertex);
}

static Status add_pieces_of_wide_arc(EdgeSet *set, const Parent *parent, const Index *cuts, Index count)
{
    double sweep = fabs(arc_sweep(parent->curve)), from = 0;
    Index start = parent->start;
    for (Index i = 0; i <= count; i++) {
        Index end = i < count ? cuts[i] : parent->end;
        double to = i < count ? progress_of(parent->curve, set->vertices.at[end]) : 1;
        if ((to - from) * sweep > WIDEST_PIECE) {
            Index middle;
            TRY(pieces_vertex_on(set, parent->curve, (from + to) / 2, &middle));
            TRY(add_piece(set, parent, start, middle));
            start = middle;
        }
        TRY(add_piece(set, parent, start, end));
        start = end;
        from = to;
    }
    return STATUS_OK;
}

Status pieces_add(EdgeSet *set, Parent parent, Index *cuts, Index count)
{
    TRY(pieces_order_cuts(set, parent.curve, cuts, count));
    if (curve_is_wide(parent.curve))
        return add_pieces_of_wide_arc(set, &parent, cuts, count);
    double chord = point_distance_squared(parent.curve.start, parent.curve.end);
    Index start = parent.start;
    for (Index i = 0; i < count; i++) {
        // Two cracks on opposite sides could swap one diagonal of a square for the other, for ever.
        if (parent.must_shrink &&
            point_distance_squared(set->vertices.at[start], set->vertices.at[cuts[i]]) >= chord)
            continue;
        TRY(add_piece(set, &parent, start, cuts[i]));
        start = cuts[i];
    }
    return add_piece(set, &parent, start, parent.end);
}
