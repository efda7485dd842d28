// A cut goes across if the way between its ends along the boundary is much longer. A compact gap has none.
// All goes by the order of the rings, which depends on coordinates alone, so all batches cut a gap alike.
#include "ops/coverage/gap_cuts.h"

#include "curve/intersect.h"
#include "index/box_tree.h"

/// The way around is at least this many times as long as a cut.
enum { LEAST_DETOUR = 3 };

/// A cut is at most this many widths long, which reaches over a crossroads of gaps.
enum { LONGEST_CUT = 2 };

/// A cut goes to a vertex that is within this share of its length from the nearest point.
#define VERTEX_PULL 0.25

/// A half-edge of the boundary.
typedef struct {
    Curve curve; ///< Of its edge.
    bool is_reversed;
    Index ring, previous, neighbour;
    double way, length; ///< `way` is from the start of the ring to that of the side.
} Side;

typedef struct {
    Task *task;
    ARRAY(Side) sides;
    ARRAY(double) ring_lengths;
    BoxTree tree;
    Index from, to; ///< The sides at whose start, and on which, the best cut so far ends.
    Cut cut;
    double length;
    bool is_blocked;
} Cutter;

static Point side_start(Side side)
{
    return side.is_reversed ? side.curve.end : side.curve.start;
}

static Status add_ring(Cutter *cutter, Gap gap, Index index)
{
    Arena *arena = &cutter->task->arena;
    const Map *map = gap.rings->map;
    Ring ring = gap.rings->rings.at[index];
    Index first = cutter->sides.count;
    double way = 0;
    for (Index i = 0; i < ring.count; i++) {
        Index half = gap.rings->halves.at[ring.first + i];
        Curve curve = map_curve(map, half_edge(half));
        Side side = {curve,
                     half % 2,
                     index,
                     first + (i ? i : ring.count) - 1,
                     gap.owners[map->face[half_twin(half)]],
                     way,
                     curve_ops(curve)->length(curve)};
        way += side.length;
        TRY(box_tree_add(arena, &cutter->tree, curve_ops(curve)->box(curve), first + i));
        TRY(PUSH(arena, cutter->sides, side));
    }
    return PUSH(arena, cutter->ring_lengths, way);
}

/// Whether a step from the start of a side leads into the gap.
static bool leads_inside(const Cutter *cutter, Side side, Point step)
{
    Side before = cutter->sides.at[side.previous];
    Point on = arc_heading((Spoke){side.curve, side.is_reversed});
    Point back = arc_heading((Spoke){before.curve, !before.is_reversed});
    bool is_after = point_cross(on, step) > 0, is_before = point_cross(step, back) > 0;
    return point_cross(on, back) >= 0 ? is_after && is_before : is_after || is_before;
}

/// Where a cut from a point ends on a curve.
static Point landing_on(Curve curve, Point from)
{
    Point step = point_sub(from, curve.start);
    Point end = point_distance_squared(from, curve.end) < point_dot(step, step) ? curve.end : curve.start;
    if (!arc_spans(curve, step))
        return end;
    Point foot = point_add(curve.start, arc_foot(curve, step));
    return point_distance(foot, end) <= VERTEX_PULL * point_distance(foot, from) ? end : foot;
}

static double way_between(const Cutter *cutter, Side from, Side to, Point landing)
{
    if (from.ring != to.ring)
        return INFINITY;
    double share = curve_ops(to.curve)->share_of(to.curve, landing);
    double way = fabs(to.way + to.length * (to.is_reversed ? 1 - share : share) - from.way);
    return lesser(way, cutter->ring_lengths.at[from.ring] - way);
}

static Status try_side(void *user, Index item, Box *window)
{
    Cutter *cutter = user;
    Side from = cutter->sides.at[cutter->from], to = cutter->sides.at[item];
    Point start = cutter->cut.start, landing = landing_on(to.curve, start);
    double length = point_distance(start, landing);
    if (item == cutter->from || item == from.previous || length > cutter->length ||
        (length == cutter->length && item > cutter->to) ||
        !leads_inside(cutter, from, point_sub(landing, start)) ||
        way_between(cutter, from, to, landing) < LEAST_DETOUR * length)
        return STATUS_OK;
    cutter->to = item;
    cutter->cut.end = landing;
    cutter->length = length;
    *window = box_pad(box_of(start, start), length);
    return STATUS_OK;
}

/// A cut may meet the side that it lands on, within rounding of its end.
static Status find_block(void *user, Index item, Box *window)
{
    (void)window;
    Cutter *cutter = user;
    Curve side = cutter->sides.at[item].curve, cut = line_between(cutter->cut.start, cutter->cut.end);
    if (item != cutter->to || point_equal(cut.end, side.start) || point_equal(cut.end, side.end))
        cutter->is_blocked |= curves_intersect(cutter->task->scratch, cut, side, cutter->length).count > 0;
    return STATUS_OK;
}

static Status cut_from(Cutter *cutter, Index from, double longest, Arena *arena, Cuts *cuts)
{
    Point start = side_start(cutter->sides.at[from]);
    cutter->from = from;
    cutter->to = NONE;
    cutter->cut.start = start;
    cutter->length = longest;
    cutter->is_blocked = false;
    TRY(box_tree_search(&cutter->tree, box_pad(box_of(start, start), longest), try_side, cutter));
    if (cutter->to == NONE)
        return STATUS_OK;
    TRY(box_tree_search(&cutter->tree, box_of(start, cutter->cut.end), find_block, cutter));
    return cutter->is_blocked ? STATUS_OK : PUSH(arena, *cuts, cutter->cut);
}

Status gap_find_cuts(Task *task, Gap gap, Arena *arena, Cuts *cuts)
{
    Point middle = box_middle(gap.size.box);
    Cutter cutter = {.task = task, .tree.frame = frame_around(&middle, 1, box_magnitude(gap.size.box))};
    for (Index ring = 0; ring < gap.rings->rings.count; ring++)
        TRY(add_ring(&cutter, gap, ring));
    TRY(box_tree_finish(&task->arena, &cutter.tree));
    // Along one neighbour, cuts that are closer than half the mean width tell nothing new.
    double longest = lesser(LONGEST_CUT * gap.width, gap.size.perimeter / (2 * LEAST_DETOUR));
    double spacing = gap.size.area / gap.size.perimeter, uncut = 0;
    for (Index i = 0; i < cutter.sides.count; i++) {
        Side side = cutter.sides.at[i];
        if (side.way == 0 || uncut >= spacing || side.neighbour != cutter.sides.at[side.previous].neighbour) {
            TRY(cut_from(&cutter, i, longest, arena, cuts));
            uncut = 0;
        }
        uncut += side.length;
    }
    return task_poll(task);
}
