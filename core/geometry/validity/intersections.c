// How the sides of a feature meet. Every vertex starts exactly one side, so an intersection at a vertex is
// judged from the pair in which it is a start.
#include "curve/carrier.h"
#include "curve/intersect.h"
#include "geometry/validity/inspection.h"
#include "number/orientation.h"

static const char SELF_INTERSECTION[] = "self-intersection";
static const char RING_SELF_INTERSECTION[] = "ring self-intersection";

/// The two ways in which a ring leaves a point of a side. The point is its start, or inside it.
typedef struct {
    Spoke spokes[2];
    Arc arcs[2];
} Fork;

static void find_fork(const Inspection *inspection, RingSegment side, Point point, Fork *fork)
{
    Curve curve = side.curve;
    const Arc *arc = curve_arc(curve);
    if (point_equal(point, curve.start)) {
        fork->spokes[0] = (Spoke){curve, false};
        fork->spokes[1] = (Spoke){inspection->sides.at[side.previous].curve, true};
    } else if (!arc) {
        fork->spokes[0] = (Spoke){line_between(point, curve.start), false};
        fork->spokes[1] = (Spoke){line_between(point, curve.end), false};
    } else { // Any two other points of the circle give exact arcs that leave both ways.
        Point other = !curve_is_closed(curve) ? curve.end : arc->through;
        Scratch *scratch = inspection->task->scratch;
        bool is_opposite = point_equal(point, other);
        fork->spokes[0] = (Spoke){arc_through(scratch, point, curve.start, other, &fork->arcs[0]), false};
        fork->spokes[1] =
            is_opposite ? (Spoke){fork->spokes[0].curve, true}
                        : (Spoke){arc_through(scratch, point, other, curve.start, &fork->arcs[1]), false};
    }
}

static bool spoke_precedes(Scratch *scratch, Spoke a, Spoke b)
{
    bool first = spoke_leaves_rightward(scratch, a), second = spoke_leaves_rightward(scratch, b);
    return first != second ? first : curve_common_ops(a.curve, b.curve)->compare_spokes(scratch, a, b) > 0;
}

/// Two rings cross at a point if their spokes take turns around it.
static bool rings_cross_at(const Inspection *inspection, RingSegment a, RingSegment b, Point point)
{
    Fork first, second;
    find_fork(inspection, a, point, &first);
    find_fork(inspection, b, point, &second);
    bool cross = false;
    for (int i = 0; i < 4; i++)
        cross ^= spoke_precedes(inspection->task->scratch, first.spokes[i / 2], second.spokes[i % 2]);
    return cross;
}

static Status inspect_touch(Inspection *inspection, RingSegment a, RingSegment b, Point point,
                            bool is_tangent)
{
    if (a.ring == b.ring)
        return inspection_report(inspection, RING_SELF_INTERSECTION, point);
    if (!is_tangent && rings_cross_at(inspection, a, b, point))
        return inspection_report(inspection, SELF_INTERSECTION, point);
    if (inspection->geometry->paths.at[a.ring].shell != inspection->geometry->paths.at[b.ring].shell)
        return STATUS_OK;
    return PUSH(&inspection->task->arena, inspection->touches, (Touch){point, {a.ring, b.ring}});
}

static Status inspect_pair(Inspection *inspection, RingSegment a, RingSegment b)
{
    // Without slack, a point of tangency is the same double for every pair of rings that touch there.
    bool is_clear = (curve_arc(a.curve) || curve_arc(b.curve)) && curves_are_clear(a.curve, b.curve, 0);
    Intersections intersections =
        is_clear ? (Intersections){0} : curves_intersect(inspection->task->scratch, a.curve, b.curve, 0);
    for (int i = 0; i < intersections.count; i++) {
        IntersectionKind kind = intersections.kinds[i];
        Point point = intersections.points[i];
        if (kind == INTERSECTION_CROSS || kind == INTERSECTION_OVERLAP)
            return inspection_report(inspection, SELF_INTERSECTION, point);
        if (kind == INTERSECTION_TANGENT || point_equal(point, a.curve.start) ||
            point_equal(point, b.curve.start))
            TRY(inspect_touch(inspection, a, b, point, kind == INTERSECTION_TANGENT));
    }
    return point_equal(a.curve.start, b.curve.start) ? inspect_touch(inspection, a, b, a.curve.start, false)
                                                     : STATUS_OK;
}

/// The commonest pair: straight neighbours that do not double back.
static bool is_plain_corner(Scratch *scratch, Curve in, Curve out)
{
    if (!curve_is_line(in) || !curve_is_line(out))
        return false;
    return point_dot(point_sub(in.end, in.start), point_sub(out.end, out.start)) > 0 ||
           orientation(scratch, in.start, in.end, out.end) != 0;
}

static Status inspect_pairs(void *user, const Pair *pairs, int count)
{
    Inspection *inspection = user;
    Scratch *scratch = inspection->task->scratch;
    for (int i = 0; i < count; i++) {
        const RingSegment *a = &inspection->sides.at[pair_high(pairs[i])],
                          *b = &inspection->sides.at[pair_low(pairs[i])];
        bool is_plain = b->previous == pair_high(pairs[i]) ? is_plain_corner(scratch, a->curve, b->curve)
                                                           : a->previous == pair_low(pairs[i]) &&
                                                                 is_plain_corner(scratch, b->curve, a->curve);
        if (!is_plain)
            TRY(inspect_pair(inspection, *a, *b));
    }
    return STATUS_OK;
}

Status inspect_intersections(Inspection *inspection)
{
    return box_tree_join(inspection->task, &inspection->tree, &inspection->tree, inspect_pairs, inspection);
}
