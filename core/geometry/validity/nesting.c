// How the rings of a feature lie in each other, given that none cross. A ray from each ring tells, unless
// the rings nest so deeply that a sweep is quicker.
#include "geometry/validity/enclosures.h"

/// Offering a side to a ray costs as much as this many tests of a pair of straight edges.
enum { COST_OF_SIDE = 2 };

/// A ray that goes up from a ring, and whether it has passed each kind of other ring an odd number of times.
typedef struct {
    const Inspection *inspection;
    Index ring;
    Passage foot;
    double x;
    Enclosures around;
    bool is_spoilt; ///< Whether another ring touches this one at the foot.
} NestingQuery;

static void pass_ring(NestingQuery *probe, Index ring)
{
    const Path *paths = probe->inspection->geometry->paths.at;
    if (paths[ring].shell != paths[probe->ring].shell)
        probe->around.in_other_polygon ^= true;
    else if (paths[ring].role == ROLE_SHELL)
        probe->around.in_own_shell ^= true;
    else
        probe->around.in_own_hole ^= true;
}

static void pass_side(NestingQuery *probe, const RingSegment *side)
{
    Scratch *scratch = probe->inspection->task->scratch;
    Curve curve = side->curve;
    if (curve_is_line(curve) && lesser(curve.start.y, curve.end.y) > probe->foot.high) {
        if ((curve.start.x <= probe->x) != (curve.end.x <= probe->x))
            pass_ring(probe, side->ring);
        return;
    }
    Passage passages[2];
    for (int i = curve_ops(curve)->passages(scratch, curve, probe->x, passages); i-- > 0;) {
        int sign = curve_common_ops(curve, probe->foot.curve)
                       ->compare_passages(scratch, passages[i], probe->foot, probe->x);
        probe->is_spoilt |= sign == 0;
        if (sign > 0)
            pass_ring(probe, side->ring);
    }
}

/// Shoots a ray from the point at `share` of a side.
static Status try_probe(Inspection *inspection, RingSegment side, double share, Allowance *allowance,
                        NestingQuery *probe)
{
    const CurveOps *ops = curve_ops(side.curve);
    double x = ops->point_at(side.curve, share).x;
    Passage passages[2];
    if (!ops->passages(inspection->task->scratch, side.curve, x, passages))
        return STATUS_OK;
    *probe = (NestingQuery){.inspection = inspection, .ring = side.ring, .foot = passages[0], .x = x};
    Indices *above = &inspection->found;
    above->count = 0;
    TRY(box_tree_collect(&inspection->task->arena, &inspection->tree, (Box){x, passages[0].low, x, INFINITY},
                         above));
    allowance_spend(allowance, COST_OF_SIDE * (int64_t)above->count);
    for (Index i = 0; i < above->count; i++)
        if (inspection->sides.at[above->at[i]].ring != side.ring)
            pass_side(probe, &inspection->sides.at[above->at[i]]);
    return STATUS_OK;
}

static Status judge_ring(Inspection *inspection, RingSegment first, Enclosures around)
{
    Point place = first.curve.start;
    if (inspection->geometry->paths.at[first.ring].role == ROLE_SHELL)
        return around.in_other_polygon ? inspection_report(inspection, "nested shells", place) : STATUS_OK;
    if (!around.in_own_shell)
        return inspection_report(inspection, "hole lies outside shell", place);
    return around.in_own_hole ? inspection_report(inspection, "nested holes", place) : STATUS_OK;
}

/// Rings touch at single points, so hardly any probe is spoilt. Irrational steps keep the next off them.
static Status place_ring(Inspection *inspection, Index first, Index count, Allowance *allowance)
{
    enum { SPARE_PROBES = 64 };
    NestingQuery probe = {.is_spoilt = true};
    for (Index i = 0; i < 2 * count + SPARE_PROBES && probe.is_spoilt; i++)
        TRY(try_probe(inspection, inspection->sides.at[first + i % count], i < count ? 0 : fmod(i / PI, 1),
                      allowance, &probe));
    return probe.is_spoilt ? STATUS_OK : judge_ring(inspection, inspection->sides.at[first], probe.around);
}

/// Contact `2t + i` is ring `i` of touch `t`. They sort by polygon, by point, and then by ring.
static bool contact_precedes(void *user, Index a, Index b)
{
    const Inspection *inspection = user;
    Touch p = inspection->touches.at[a / 2], q = inspection->touches.at[b / 2];
    Index first = inspection->geometry->paths.at[p.rings[a % 2]].shell;
    Index second = inspection->geometry->paths.at[q.rings[b % 2]].shell;
    if (first != second)
        return first < second;
    return point_equal(p.point, q.point) ? p.rings[a % 2] < q.rings[b % 2] : point_precedes(p.point, q.point);
}

/// The interior is cut where touches link the rings of one polygon into a loop.
static Status inspect_links(Inspection *inspection)
{
    Arena *arena = &inspection->task->arena;
    const Path *paths = inspection->geometry->paths.at;
    Index count = 2 * inspection->touches.count, least_ring = inspection->sides.at[0].ring;
    Index *contacts, *linked;
    TRY(indices_count_up(arena, count, &contacts));
    TRY(forest_new(arena, LAST(inspection->sides).ring - least_ring + 1, &linked));
    TRY(indices_sort(arena, contacts, count, contact_precedes, inspection));
    for (Index i = 1; i < count; i++) {
        Touch p = inspection->touches.at[contacts[i - 1] / 2], q = inspection->touches.at[contacts[i] / 2];
        Index a = p.rings[contacts[i - 1] % 2], b = q.rings[contacts[i] % 2];
        bool is_link = a != b && paths[a].shell == paths[b].shell && point_equal(p.point, q.point);
        if (is_link && !forest_join(linked, a - least_ring, b - least_ring))
            TRY(inspection_report(inspection, "interior is disconnected", p.point));
    }
    return STATUS_OK;
}

typedef struct {
    const RingSegment *sides;
    Box *boxes;        ///< For the first side of each ring, the box of the ring.
    bool *may_enclose; ///< Likewise.
} Rings;

static Status note_enclosures(void *user, const Pair *pairs, int count)
{
    Rings *rings = user;
    for (int i = 0; i < 2 * count; i++) {
        Index outer = i % 2 ? pair_high(pairs[i / 2]) : pair_low(pairs[i / 2]);
        Point inner = rings->sides[i % 2 ? pair_low(pairs[i / 2]) : pair_high(pairs[i / 2])].curve.start;
        rings->may_enclose[outer] |= box_contains(rings->boxes[outer], box_of(inner, inner));
    }
    return STATUS_OK;
}

/// Leaves in the tree only the rings that may enclose another, so that a ray meets few of many holes.
static Status index_enclosing_rings(Inspection *inspection, Allowance *allowance)
{
    Arena *arena = &inspection->task->arena;
    const RingSegment *sides = inspection->sides.at;
    Rings rings = {sides, NULL, NULL};
    BoxTree tree = {.frame = inspection->tree.frame};
    TRY(ALLOC(arena, rings.boxes, inspection->sides.count));
    TRY(ALLOC_ZERO(arena, rings.may_enclose, inspection->sides.count));
    for (Index first = 0; first < inspection->sides.count; first = sides[first].previous + 1) {
        rings.boxes[first] = path_box(inspection->task->scratch, inspection->geometry,
                                      inspection->geometry->paths.at[sides[first].ring]);
        TRY(box_tree_add(arena, &tree, rings.boxes[first], first));
    }
    TRY(box_tree_finish(arena, &tree));
    TRY(box_tree_try_join(inspection->task, &tree, &tree, note_enclosures, &rings, allowance));
    if (allowance->is_spent)
        return STATUS_OK;
    inspection->tree.nodes.count = inspection->tree.height = 0;
    for (Index first = 0; first < inspection->sides.count; first = sides[first].previous + 1)
        for (Index side = first; side <= sides[first].previous && rings.may_enclose[first]; side++)
            TRY(box_tree_add(arena, &inspection->tree, curve_ops(sides[side].curve)->box(sides[side].curve),
                             side));
    return box_tree_finish(arena, &inspection->tree);
}

Status inspect_nesting(Inspection *inspection)
{
    enum { FEW_RINGS = 64 };
    Allowance allowance = allowance_for(inspection->task, inspection->sides.count);
    Enclosures *swept = NULL;
    if (inspection->sides.count && LAST(inspection->sides).ring - inspection->sides.at[0].ring > FEW_RINGS)
        TRY(index_enclosing_rings(inspection, &allowance));
    for (Index first = 0, ring = 0, last; first < inspection->sides.count; first = last + 1, ring++) {
        last = inspection->sides.at[first].previous;
        if (allowance.is_spent) {
            TRY(sweep_for_enclosures(inspection, &swept));
            allowance = BOUNDLESS_ALLOWANCE;
        }
        TRY(swept ? judge_ring(inspection, inspection->sides.at[first], swept[ring])
                  : place_ring(inspection, first, last - first + 1, &allowance));
    }
    return inspection->touches.count ? inspect_links(inspection) : STATUS_OK;
}
