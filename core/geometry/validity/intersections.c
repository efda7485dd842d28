// How the sides of a feature meet. Every vertex starts exactly one side, so an intersection at a vertex is
// judged from the pair in which it is a start.
#include "curve/carrier.h"
#include "curve/intersect.h"
#include "geometry/validity/inspection.h"
#include "index/partition.h"
#include "index/point_set.h"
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

/// Under a tolerance, rings that cross at a vertex are judged once the lenses are known.
static Status report_junction(Inspection *inspection, Point point)
{
    return inspection->tolerance > 0 ? PUSH(&inspection->task->arena, inspection->junctions, point)
                                     : inspection_report(inspection, SELF_INTERSECTION, point);
}

static Status inspect_crossing(Inspection *inspection, Curve a, Curve b, Point point)
{
    Lens lens;
    return inspection->tolerance > 0 &&
                   lens_find(inspection->task->scratch, a, b, inspection->tolerance, &lens)
               ? PUSH(&inspection->task->arena, *inspection->lenses, lens)
               : inspection_report(inspection, SELF_INTERSECTION, point);
}

static Status inspect_touch(Inspection *inspection, RingSegment a, RingSegment b, Point point,
                            bool cannot_cross)
{
    if (a.ring == b.ring)
        return inspection_report(inspection, RING_SELF_INTERSECTION, point);
    if (!cannot_cross && rings_cross_at(inspection, a, b, point))
        return report_junction(inspection, point);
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
        if (kind == INTERSECTION_CROSS || kind == INTERSECTION_OVERLAP) {
            Index lenses = inspection->lenses->count;
            TRY(inspect_crossing(inspection, a.curve, b.curve, point));
            if (inspection->lenses->count == lenses)
                return STATUS_OK;
            break;
        }
        if (kind == INTERSECTION_TANGENT || point_equal(point, a.curve.start) ||
            point_equal(point, b.curve.start))
            TRY(inspect_touch(inspection, a, b, point, kind == INTERSECTION_TANGENT));
    }
    bool is_hub = point_equal(a.curve.start, b.curve.start) && !inspection->allowance.is_spent;
    return is_hub ? inspect_touch(inspection, a, b, a.curve.start, false) : STATUS_OK;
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
    int64_t close_looks = 0;
    for (int i = 0; i < count; i++) {
        const RingSegment *a = &inspection->sides.at[pair_high(pairs[i])],
                          *b = &inspection->sides.at[pair_low(pairs[i])];
        bool is_plain = b->previous == pair_high(pairs[i]) ? is_plain_corner(scratch, a->curve, b->curve)
                                                           : a->previous == pair_low(pairs[i]) &&
                                                                 is_plain_corner(scratch, b->curve, a->curve);
        if (!is_plain)
            TRY(inspect_pair(inspection, *a, *b));
        close_looks += !is_plain;
    }
    allowance_spend(&inspection->allowance, COST_OF_CURVES * close_looks);
    return STATUS_OK;
}

/// Way `2s` leaves the start of side `s` along it, and way `2s + 1` along the side before.
static Spoke spoke_of_way(const Inspection *inspection, Index way)
{
    const RingSegment *sides = inspection->sides.at;
    return (Spoke){sides[way % 2 ? sides[way / 2].previous : way / 2].curve, way % 2};
}

static bool way_precedes(void *user, Index a, Index b)
{
    const Inspection *inspection = user;
    return spoke_precedes(inspection->task->scratch, spoke_of_way(inspection, a),
                          spoke_of_way(inspection, b));
}

/// Judges all the sides that start at one point, which are in rising order. No rings cross there if their
/// ways around it nest like brackets.
static Status inspect_hub(Inspection *inspection, List hub)
{
    Arena *arena = &inspection->task->arena;
    const RingSegment *sides = inspection->sides.at;
    Point point = sides[hub.at[0]].curve.start;
    Indices *ways = &inspection->found;
    ways->count = 0;
    for (Index i = 0; i < 2 * hub.count; i++)
        TRY(PUSH(arena, *ways, 2 * hub.at[i / 2] + i % 2));
    TRY(indices_sort(arena, ways->at, ways->count, way_precedes, inspection));
    Index open = 0;
    for (Index i = 0; i < ways->count; i++) {
        if (open && ways->at[open - 1] / 2 == ways->at[i] / 2)
            open--;
        else
            ways->at[open++] = ways->at[i];
    }
    for (Index i = 1; i < hub.count; i++)
        TRY(inspect_touch(inspection, sides[hub.at[i - 1]], sides[hub.at[i]], point, true));
    bool is_one_ring = sides[hub.at[0]].ring == sides[hub.at[hub.count - 1]].ring;
    return open && !is_one_ring ? report_junction(inspection, point) : STATUS_OK;
}

static bool start_precedes(void *user, Index a, Index b)
{
    const RingSegment *sides = user;
    return point_precedes(sides[a].curve.start, sides[b].curve.start);
}

/// A partition need not pair the sides that start at one point, which may be thousands.
static Status inspect_hubs(Inspection *inspection)
{
    Arena *arena = &inspection->task->arena;
    Index *order, count = inspection->sides.count;
    TRY(indices_count_up(arena, count, &order));
    TRY(indices_sort(arena, order, count, start_precedes, inspection->sides.at));
    for (Index first = 0, end = 0; first < count; first = end) {
        while (end < count && !start_precedes(inspection->sides.at, order[first], order[end]))
            end++;
        if (end - first > 1)
            TRY(inspect_hub(inspection, (List){order + first, end - first}));
    }
    arena_release(arena, order);
    return STATUS_OK;
}

static Status inspect_by_partition(Inspection *inspection)
{
    Arena *arena = &inspection->task->arena;
    Strands strands = {0};
    for (Index side = 0; side < inspection->sides.count; side++)
        TRY(strands_add(arena, &strands, inspection->sides.at[side].curve, side));
    TRY(partition_find_within((Partition){inspection->task, 0, inspect_pairs, inspection}, strands));
    arena_release(arena, strands.at);
    return inspect_hubs(inspection);
}

/// Reports the junctions at which none of the lenses from `first` on starts.
static Status inspect_junctions(Inspection *inspection, Index first)
{
    PointSet origins = {0};
    for (Index i = first; i < inspection->lenses->count && inspection->junctions.count; i++)
        TRY(PUSH(&inspection->task->arena, origins, inspection->lenses->at[i].origin));
    point_set_sort(origins);
    for (Index i = 0; i < inspection->junctions.count; i++)
        if (!point_set_holds(origins, inspection->junctions.at[i]))
            TRY(inspection_report(inspection, SELF_INTERSECTION, inspection->junctions.at[i]));
    return STATUS_OK;
}

Status inspect_intersections(Inspection *inspection)
{
    Index faults = inspection->faults->count, lenses = inspection->lenses->count;
    inspection->junctions.count = 0;
    inspection->allowance = allowance_for(inspection->task, inspection->sides.count);
    TRY(box_tree_try_join(inspection->task, &inspection->tree, &inspection->tree, inspect_pairs, inspection,
                          &inspection->allowance));
    if (inspection->allowance.is_spent) {
        inspection->faults->count = faults;
        inspection->lenses->count = lenses;
        inspection->touches.count = inspection->junctions.count = 0;
        TRY(inspect_by_partition(inspection));
    }
    return inspect_junctions(inspection, lenses);
}
