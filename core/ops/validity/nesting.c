// How the rings of a feature lie in each other, given that none cross.
#include "ops/validity/inspection.h"

/// A ray that goes up from a ring, and whether it has passed each kind of other ring an odd number of times.
typedef struct {
    const Inspection *inspection;
    Index ring;
    Passage foot;
    double x;
    bool in_own_shell, in_own_hole, in_other_polygon;
    bool is_spoilt; ///< Whether another ring touches this one at the foot.
} Probe;

static Status pass_side(void *user, Index item, Box *window)
{
    (void)window;
    Probe *probe = user;
    Scratch *scratch = probe->inspection->task->scratch;
    const Path *paths = probe->inspection->drawing->paths.at;
    Side side = probe->inspection->sides.at[item];
    Passage passages[2];
    int count = side.ring == probe->ring
                    ? 0
                    : curve_ops(side.curve)->passages(scratch, side.curve, probe->x, passages);
    for (int i = 0; i < count; i++) {
        int sign = curve_common_ops(side.curve, probe->foot.curve)
                       ->compare_passages(scratch, passages[i], probe->foot, probe->x);
        probe->is_spoilt |= sign == 0;
        if (paths[side.ring].shell != paths[probe->ring].shell)
            probe->in_other_polygon ^= sign > 0;
        else if (paths[side.ring].role == ROLE_SHELL)
            probe->in_own_shell ^= sign > 0;
        else
            probe->in_own_hole ^= sign > 0;
    }
    return STATUS_OK;
}

/// Shoots a ray from the point at `share` of a side, and says whether that told where the ring lies.
static bool try_probe(const Inspection *inspection, Side side, double share, Probe *probe)
{
    const CurveOps *ops = curve_ops(side.curve);
    double x = ops->point_at(side.curve, share).x;
    Passage passages[2];
    if (!ops->passages(inspection->task->scratch, side.curve, x, passages))
        return false;
    *probe = (Probe){.inspection = inspection, .ring = side.ring, .foot = passages[0], .x = x};
    (void)box_tree_search(&inspection->tree, (Box){x, passages[0].low, x, INFINITY}, pass_side, probe);
    return !probe->is_spoilt;
}

/// Rings touch at single points, so hardly any probe is spoilt. Irrational steps keep the next off them.
static Status place_ring(Inspection *inspection, Index first, Index count)
{
    enum { SPARE_PROBES = 64 };
    Probe probe;
    bool is_placed = false;
    for (Index i = 0; i < 2 * count + SPARE_PROBES && !is_placed; i++)
        is_placed = try_probe(inspection, inspection->sides.at[first + i % count],
                              i < count ? 0 : fmod(i / PI, 1), &probe);
    if (!is_placed)
        return STATUS_OK;
    Point place = inspection->sides.at[first].curve.start;
    if (inspection->drawing->paths.at[probe.ring].role == ROLE_SHELL)
        return probe.in_other_polygon ? inspection_report(inspection, "nested shells", place) : STATUS_OK;
    if (!probe.in_own_shell)
        return inspection_report(inspection, "hole lies outside shell", place);
    return probe.in_own_hole ? inspection_report(inspection, "nested holes", place) : STATUS_OK;
}

/// Contact `2t + i` is ring `i` of touch `t`. They sort by polygon, by point, and then by ring.
static bool contact_precedes(void *user, Index a, Index b)
{
    const Inspection *inspection = user;
    Touch p = inspection->touches.at[a / 2], q = inspection->touches.at[b / 2];
    Index first = inspection->drawing->paths.at[p.rings[a % 2]].shell;
    Index second = inspection->drawing->paths.at[q.rings[b % 2]].shell;
    if (first != second)
        return first < second;
    return point_equal(p.point, q.point) ? p.rings[a % 2] < q.rings[b % 2] : point_precedes(p.point, q.point);
}

/// The interior is cut where touches link the rings of one polygon into a loop.
static Status inspect_links(Inspection *inspection)
{
    Arena *arena = &inspection->task->arena;
    const Path *paths = inspection->drawing->paths.at;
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

Status inspect_nesting(Inspection *inspection)
{
    for (Index first = 0, last; first < inspection->sides.count; first = last + 1) {
        last = inspection->sides.at[first].previous;
        TRY(place_ring(inspection, first, last - first + 1));
    }
    return inspection->touches.count ? inspect_links(inspection) : STATUS_OK;
}
