// A quick test decides nearly every pair. The rest get the tests for each kind of conflict.
#include "builders/normalize/examine.h"

#include "builders/normalize/pieces.h"
#include "curve/intersect.h"

/// How far from the truth a crossing may be before it is rounded, in epsilons.
#define CROSSING_SLACK (1.0 / 16)

/// The cosine of half of 120°. In an arc of more, a point can be as far from one end as the other end is.
#define ROUND_COS_HALF 0.5

static bool are_close(const EdgeSet *set, Point a, Point b)
{
    return point_distance_squared(a, b) <= set->epsilon * set->epsilon;
}

static Status note(Examiner *examiner, Pairs *list, Index first, Index second)
{
    return PUSH(&examiner->set->task->arena, *list, pair_of(first, second));
}

Status examine_short_edge(Examiner *examiner, Index edge)
{
    const EdgeSet *set = examiner->set;
    Edge ends = set->edges.at[edge];
    Curve curve = edges_curve(set, edge);
    if (!are_close(set, curve.start, curve.end) || edge_is_point(ends))
        return STATUS_OK;
    if (ends.start != ends.end)
        return note(examiner, &examiner->conflicts->close_vertices, ends.start, ends.end);
    return are_close(set, curve.start, curve_arc(curve)->through)
               ? note(examiner, &examiner->conflicts->cracks, edge, NONE)
               : STATUS_OK;
}

static Status compare_ends(Examiner *examiner, Edge a, Edge b, bool *found)
{
    const Point *points = examiner->set->vertices.at;
    for (int i = 0; i < 4; i++) {
        Index u = i / 2 ? a.end : a.start, v = i % 2 ? b.end : b.start;
        if (u != v && are_close(examiner->set, points[u], points[v])) {
            *found = true;
            TRY(note(examiner, &examiner->conflicts->close_vertices, u, v));
        }
    }
    return STATUS_OK;
}

static Status try_crack(Examiner *examiner, Index edge, Index vertex, bool *found)
{
    const EdgeSet *set = examiner->set;
    Edge ends = set->edges.at[edge];
    Curve curve = edges_curve(set, edge);
    Point point = set->vertices.at[vertex];
    if (vertex == ends.start || vertex == ends.end || edge_is_point(ends) ||
        !arc_passes_near(curve, point, set->epsilon))
        return STATUS_OK;
    // Chords that only shrink are what makes cracking end.
    double chord = point_distance_squared(curve.start, curve.end);
    bool shortens = point_distance_squared(curve.start, point) < chord &&
                    point_distance_squared(point, curve.end) < chord;
    bool can_crack = shortens || curve_is_wide(curve);
    if (!can_crack && !(curve_arc(curve) && curve_arc(curve)->cos_half < ROUND_COS_HALF))
        return STATUS_OK;
    *found = true;
    return note(examiner, &examiner->conflicts->cracks, edge, can_crack ? vertex : NONE);
}

/// The tests of a pair in their order of rank. The first that finds anything is the last.
static Status examine_closely(Examiner *examiner, Index a, Index b)
{
    const EdgeSet *set = examiner->set;
    Edge first = set->edges.at[a], second = set->edges.at[b];
    bool found = false;
    TRY(compare_ends(examiner, first, second, &found));
    if (found)
        return STATUS_OK;
    Curve p = edges_curve(set, a), q = edges_curve(set, b);
    bool has_point = edge_is_point(first) || edge_is_point(second);
    if (first.start == second.start && first.end == second.end && !has_point) {
        if (are_close(set, arc_middle(p), arc_middle(q)))
            return note(examiner, &examiner->conflicts->close_edges, a, b);
        if (first.start != first.end) // Different lines and arcs have at most two points in common.
            return STATUS_OK;
    }
    TRY(try_crack(examiner, a, second.start, &found));
    TRY(try_crack(examiner, a, second.end, &found));
    TRY(try_crack(examiner, b, first.start, &found));
    TRY(try_crack(examiner, b, first.end, &found));
    if (found)
        return STATUS_OK;
    set->notes.at[a].is_crowded = set->notes.at[b].is_crowded = true;
    if (has_point)
        return STATUS_OK;
    Intersections intersections = curves_intersect(set->task->scratch, p, q, set->epsilon * CROSSING_SLACK);
    for (int i = 0; i < intersections.count; i++)
        TRY(PUSH(&set->task->arena, examiner->conflicts->crossings,
                 (Crossing){{a, b}, intersections.points[i]}));
    return STATUS_OK;
}

typedef struct {
    bool is_apart; ///< The edges are clear of each other, but for one common end at most.
    bool is_across;
} Verdict;

/// Decides nearly every pair of straight edges, without a branch.
static inline Verdict judge_lines(const Point *points, Edge a, Edge b, double clearance)
{
    Point p = points[a.start], q = points[a.end], r = points[b.start], s = points[b.end];
    Point u = point_sub(q, p), v = point_sub(s, r), gap = point_sub(r, p);
    double from_a = clearance * point_taxicab(u), from_b = clearance * point_taxicab(v);
    // How far each end is left of the other edge, times the length of that.
    double r_side = point_cross(u, gap), s_side = point_cross(u, point_sub(s, p));
    double p_side = point_cross(gap, v), q_side = point_cross(v, point_sub(q, r));
    bool avoid_a = lesser(fabs(r_side), fabs(s_side)) > from_a, span_a = (r_side > 0) != (s_side > 0);
    bool avoid_b = lesser(fabs(p_side), fabs(q_side)) > from_b, span_b = (p_side > 0) != (q_side > 0);

    double dot = point_dot(u, v), margin = from_a + from_b;
    bool in_series = (a.end == b.start) | (a.start == b.end),
         in_parallel = (a.start == b.start) | (a.end == b.end);
    bool is_open = fabs(point_cross(u, v)) > margin;
    bool is_corner = (in_series & (is_open | (dot > margin))) | (in_parallel & (is_open | (dot < -margin)));
    return (Verdict){is_corner | (avoid_a & !span_a) | (avoid_b & !span_b),
                     avoid_a & avoid_b & span_a & span_b};
}

static Status examine_live_pair(Examiner *examiner, Index a, Index b)
{
    const EdgeSet *set = examiner->set;
    Edge first = set->edges.at[a], second = set->edges.at[b];
    double clearance = CLEARANCE * set->epsilon;
    Verdict verdict =
        first.shape == &LINE && second.shape == &LINE
            ? judge_lines(set->vertices.at, first, second, clearance)
            : (Verdict){curves_are_clear(edges_curve(set, a), edges_curve(set, b), clearance), false};
    if (verdict.is_across)
        return note(examiner, &examiner->conflicts->plain_crossings, a, b);
    return verdict.is_apart ? STATUS_OK : examine_closely(examiner, a, b);
}

/// Whether a curve keeps clear of the pieces from `first` to `last` of one family, which lie along a line.
static bool avoids_pieces(const EdgeSet *set, Curve curve, Box box, Index first, Index last)
{
    Curve head = edges_curve(set, first), tail = edges_curve(set, last);
    double clearance = 2 * CLEARANCE * set->epsilon;
    if (!box_meets(box_pad(box, clearance),
                   box_join(box_of(head.start, head.end), box_of(tail.start, tail.end))))
        return true;
    const Point ends[] = {head.start, head.end, tail.start, tail.end};
    Point chord = point_sub(curve.end, curve.start);
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < 4; i++) {
        least = lesser(least, point_cross(chord, point_sub(ends[i], curve.start)));
        most = greater(most, point_cross(chord, point_sub(ends[i], curve.start)));
    }
    return curve_is_line(curve) && greater(least, -most) > clearance * point_taxicab(chord);
}

/// Tests an edge against the proven ones among some pieces of a family. The others are in an index.
static Status examine_pieces(Examiner *examiner, Index edge, Box box, Index first, Index end)
{
    const EdgeSet *set = examiner->set;
    if (first == end || avoids_pieces(set, edges_curve(set, edge), box, first, end - 1))
        return STATUS_OK;
    if (end - first > 1) {
        TRY(examine_pieces(examiner, edge, box, first, first + (end - first) / 2));
        return examine_pieces(examiner, edge, box, first + (end - first) / 2, end);
    }
    EdgeNote piece = set->notes.at[first];
    return piece.is_proven && !piece.is_retired ? examine_live_pair(examiner, edge, first) : STATUS_OK;
}

static Status examine_family(Examiner *examiner, Index edge, Index parent)
{
    const EdgeSet *set = examiner->set;
    Curve curve = edges_curve(set, edge);
    Box box = curve_ops(curve)->box(curve);
    if (curve_is_line(curve) && avoids_pieces(set, edges_curve(set, parent), box, edge, edge))
        return STATUS_OK;
    Family family = examiner->families->at[LOWER_BOUND(*examiner->families, parent, parent)];
    return examine_pieces(examiner, edge, box, family.first, family.end);
}

static Status examine_pair(Examiner *examiner, Index a, Index b)
{
    EdgeNote other = examiner->set->notes.at[b];
    if (!other.is_retired)
        return examine_live_pair(examiner, a, b);
    return other.has_family ? examine_family(examiner, a, b) : STATUS_OK;
}

Status examine_pairs(Examiner *examiner, const Pair *pairs, int count)
{
    const EdgeSet *set = examiner->set;
    const Edge *edges = set->edges.at;
    const Point *points = set->vertices.at;
    Conflicts *conflicts = examiner->conflicts;
    double clearance = CLEARANCE * set->epsilon;
    bool may_be_retired = set->round > 0;
    TRY(RESERVE(&set->task->arena, conflicts->plain_crossings, count));
    Pair *across = conflicts->plain_crossings.at + conflicts->plain_crossings.count, undecided[MOST_PAIRS];
    int undecided_count = 0;
    for (int i = 0; i < count; i++) {
        Edge a = edges[pair_high(pairs[i])], b = edges[pair_low(pairs[i])];
        Verdict verdict = judge_lines(points, a, b, clearance);
        bool is_plain = (a.shape == &LINE) & (b.shape == &LINE);
        if (may_be_retired)
            is_plain &= !set->notes.at[pair_low(pairs[i])].is_retired;
        *across = undecided[undecided_count] = pairs[i];
        across += is_plain & verdict.is_across;
        undecided_count += !(is_plain & (verdict.is_apart | verdict.is_across));
    }
    conflicts->plain_crossings.count = (Index)(across - conflicts->plain_crossings.at);
    for (int i = 0; i < undecided_count; i++)
        TRY(examine_pair(examiner, pair_high(undecided[i]), pair_low(undecided[i])));
    if (conflicts->plain_crossings.count + conflicts->crossings.count > MAX_CROSSINGS)
        return FAIL(set->task, STATUS_LIMIT,
                    "the edges cross more than %d times, which is the limit for one map", MAX_CROSSINGS);
    return STATUS_OK;
}
