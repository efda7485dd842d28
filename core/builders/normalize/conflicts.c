// Testing each pair of edges whose boxes meet.
#include "builders/normalize/conflicts.h"

#include "builders/normalize/pieces.h"
#include "curve/intersect.h"

/// How far from the truth a crossing may be before it is rounded, in epsilons.
#define CROSSING_SLACK (1.0 / 16)

/// A cross product with a step v is off by less than ε |v| / 8, since ε is 64 roundings of the largest
/// coordinate. So beyond this many ε |v|, a point is surely clear of the line along v, and on that side.
#define CLEARANCE 1.125

/// The cosine of half of 120°. In an arc of more, a point can be as far from one end as the other end is.
#define ROUND_COS_HALF 0.5

typedef struct {
    EdgeSet *set;
    Conflicts *conflicts;
} ConflictFinder;

static bool are_close(const EdgeSet *set, Point a, Point b)
{
    return point_distance_squared(a, b) <= set->epsilon * set->epsilon;
}

static Status note(ConflictFinder *finder, Pairs *list, Index first, Index second)
{
    return PUSH(&finder->set->task->arena, *list, pair_of(first, second));
}

static Status note_crossing(ConflictFinder *finder, Index a, Index b, Point point)
{
    Task *task = finder->set->task;
    if (finder->conflicts->crossings.count == MAX_CROSSINGS)
        return FAIL(task, STATUS_LIMIT, "the edges cross more than %d times, which is the limit for one map",
                    MAX_CROSSINGS);
    return PUSH(&task->arena, finder->conflicts->crossings, (Crossing){{a, b}, point});
}

static Status compare_ends(ConflictFinder *finder, Edge a, Edge b, bool *found)
{
    const Point *points = finder->set->vertices.at;
    for (int i = 0; i < 4; i++) {
        Index u = i / 2 ? a.end : a.start, v = i % 2 ? b.end : b.start;
        if (u != v && are_close(finder->set, points[u], points[v])) {
            *found = true;
            TRY(note(finder, &finder->conflicts->close_vertices, u, v));
        }
    }
    return STATUS_OK;
}

static Status try_crack(ConflictFinder *finder, Index edge, Index vertex, bool *found)
{
    const EdgeSet *set = finder->set;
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
    return note(finder, &finder->conflicts->cracks, edge, can_crack ? vertex : NONE);
}

/// The tests of a pair in their order of rank. The first that finds anything is the last.
static Status examine_pair(ConflictFinder *finder, Index a, Index b)
{
    const EdgeSet *set = finder->set;
    Edge first = set->edges.at[a], second = set->edges.at[b];
    bool found = false;
    TRY(compare_ends(finder, first, second, &found));
    if (found)
        return STATUS_OK;
    Curve p = edges_curve(set, a), q = edges_curve(set, b);
    bool has_point = edge_is_point(first) || edge_is_point(second);
    if (first.start == second.start && first.end == second.end && !has_point) {
        if (are_close(set, arc_middle(p), arc_middle(q)))
            return note(finder, &finder->conflicts->close_edges, a, b);
        if (first.start != first.end) // Different lines and arcs have at most two points in common.
            return STATUS_OK;
    }
    TRY(try_crack(finder, a, second.start, &found));
    TRY(try_crack(finder, a, second.end, &found));
    TRY(try_crack(finder, b, first.start, &found));
    TRY(try_crack(finder, b, first.end, &found));
    if (found || has_point)
        return STATUS_OK;
    Intersections intersections = curves_intersect(set->task->scratch, p, q, set->epsilon * CROSSING_SLACK);
    for (int i = 0; i < intersections.count; i++)
        TRY(note_crossing(finder, a, b, intersections.points[i]));
    return STATUS_OK;
}

typedef enum { APART, ACROSS, UNCLEAR } Verdict;

static inline double taxicab(Point step)
{
    return fabs(step.x) + fabs(step.y);
}

/// How the ends of `b` lie to the line along `a`.
static inline Verdict judge_sides(const Point *points, Edge a, Edge b, double clearance)
{
    Point from = points[a.start], along = point_sub(points[a.end], from);
    double first = point_cross(along, point_sub(points[b.start], from));
    double second = point_cross(along, point_sub(points[b.end], from));
    if (!(lesser(fabs(first), fabs(second)) > clearance * taxicab(along)))
        return UNCLEAR;
    return (first > 0) == (second > 0) ? APART : ACROSS;
}

/// Decides nearly every pair of straight edges.
static inline Verdict judge_lines(const Point *points, Edge a, Edge b, double clearance)
{
    bool at_start = (a.start == b.start) | (a.start == b.end);
    if (at_start | (a.end == b.start) | (a.end == b.end)) {
        Index shared = at_start ? a.start : a.end;
        Point u = point_sub(points[a.start ^ a.end ^ shared], points[shared]);
        Point v = point_sub(points[b.start ^ b.end ^ shared], points[shared]);
        bool is_obtuse = point_dot(u, v) <= 0;
        bool is_open = fabs(point_cross(u, v)) > clearance * (taxicab(u) + taxicab(v));
        return (is_obtuse | is_open) ? APART : UNCLEAR;
    }
    Verdict first = judge_sides(points, a, b, clearance);
    if (first == APART)
        return APART;
    Verdict second = judge_sides(points, b, a, clearance);
    return second == ACROSS ? first : second;
}

static Status examine_pairs(void *user, const Pair *pairs, int count)
{
    ConflictFinder *finder = user;
    const EdgeSet *set = finder->set;
    double clearance = CLEARANCE * set->epsilon;
    for (int i = 0; i < count; i++) {
        Index a = pair_high(pairs[i]),
              b = pair_low(pairs[i]); // Only the second can be from an earlier round.
        if (set->notes.at[b].is_retired)
            continue;
        Edge first = set->edges.at[a], second = set->edges.at[b];
        Verdict verdict = first.shape == &LINE && second.shape == &LINE
                              ? judge_lines(set->vertices.at, first, second, clearance)
                          : curves_are_clear(edges_curve(set, a), edges_curve(set, b), clearance) ? APART
                                                                                                  : UNCLEAR;
        if (verdict == UNCLEAR)
            TRY(examine_pair(finder, a, b));
        else if (verdict == ACROSS)
            TRY(note_crossing(finder, a, b, (Point){NAN, NAN}));
    }
    return STATUS_OK;
}

/// Indexes an edge, and tests it against itself.
static inline Status examine_edge(ConflictFinder *finder, BoxTree *tree, Index edge)
{
    const EdgeSet *set = finder->set;
    Edge ends = set->edges.at[edge];
    Curve curve = edges_curve(set, edge);
    if (are_close(set, curve.start, curve.end) && !edge_is_point(ends)) {
        if (ends.start != ends.end)
            TRY(note(finder, &finder->conflicts->close_vertices, ends.start, ends.end));
        else if (are_close(set, curve.start, curve_arc(curve)->through))
            TRY(note(finder, &finder->conflicts->cracks, edge, NONE));
    }
    Box box = curve_is_line(curve) ? box_of(curve.start, curve.end) : curve_ops(curve)->box(curve);
    return box_tree_add(&set->task->arena, tree, box_pad(box, CLEARANCE / 2 * set->epsilon), edge);
}

Status find_conflicts(EdgeSet *set, ConflictSearch *search, Conflicts *conflicts)
{
    Arena *arena = &set->task->arena;
    ConflictFinder finder = {set, conflicts};
    conflicts->close_vertices.count = conflicts->close_edges.count = 0;
    conflicts->cracks.count = conflicts->crossings.count = 0;
    TRY(PUSH(arena, search->trees, (BoxTree){.frame = search->frame}));
    BoxTree *tree = &LAST(search->trees);
    TRY(RESERVE(arena, tree->nodes, (set->edges.count - search->edge_count) / 4 + 4));
    for (; search->edge_count < set->edges.count; search->edge_count++)
        if (!set->notes.at[search->edge_count].is_retired)
            TRY(examine_edge(&finder, tree, search->edge_count));
    TRY(box_tree_finish(arena, tree));
    for (Index round = 0; round < search->trees.count; round++)
        TRY(box_tree_join(set->task, tree, &search->trees.at[round], examine_pairs, &finder));
    return STATUS_OK;
}
