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

Status examine_alone(Examiner *examiner, Index edge)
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

/// For the signed distances of two points from a line: the lesser in size, negative if their sides differ.
static inline double leeway(double first, double second)
{
    return greater(lesser(first, second), -greater(first, second));
}

/// Of two straight edges. At most one is positive, and then says what they surely do.
typedef struct {
    double apart; ///< They are clear of each other, but for one common end at most.
    double across;
} Verdict;

/// Decides nearly every pair of straight edges, from p to q and from r to s, without a branch.
static inline Verdict judge_lines(Point p, Point q, Point r, Point s, double sense, double clearance)
{
    Point u = point_sub(q, p), v = point_sub(s, r), gap = point_sub(r, p);
    double from_a = clearance * point_taxicab(u), from_b = clearance * point_taxicab(v);
    double of_b = leeway(point_cross(u, gap), point_cross(u, point_sub(s, p)));
    double of_a = leeway(point_cross(gap, v), point_cross(v, point_sub(q, r)));
    return (Verdict){
        greater(fabs(sense) * corner_leeway(u, v, sense, clearance), greater(of_b - from_a, of_a - from_b)),
        -greater(of_b + from_a, of_a + from_b)};
}

static Status examine_live_pair(Examiner *examiner, Index a, Index b)
{
    const EdgeSet *set = examiner->set;
    Curve p = edges_curve(set, a), q = edges_curve(set, b);
    double clearance = CLEARANCE * set->epsilon;
    if (!curve_is_line(p) || !curve_is_line(q))
        return curves_are_clear(p, q, clearance) ? STATUS_OK : examine_closely(examiner, a, b);
    Verdict verdict = judge_lines(p.start, p.end, q.start, q.end,
                                  edges_sense(set->edges.at[a], set->edges.at[b]), clearance);
    if (verdict.across > 0)
        return note(examiner, &examiner->conflicts->plain_crossings, a, b);
    return verdict.apart > 0 ? STATUS_OK : examine_closely(examiner, a, b);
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

/// So many pairs are judged side by side, which the compiler turns into vector instructions.
enum { BLOCK = 64 };

typedef struct {
    Point ends[4][BLOCK];
    int senses[BLOCK];
    double apart[BLOCK], across[BLOCK];
} PairBlock;

static void judge_block(PairBlock *block, int count, double clearance)
{
    for (int i = 0; i < count; i++) {
        Verdict verdict = judge_lines(block->ends[0][i], block->ends[1][i], block->ends[2][i],
                                      block->ends[3][i], block->senses[i], clearance);
        block->apart[i] = verdict.apart;
        block->across[i] = verdict.across;
    }
}

static Status examine_block(Examiner *examiner, const Pair *pairs, int count)
{
    const EdgeSet *set = examiner->set;
    const Edge *edges = set->edges.at;
    const Point *points = set->vertices.at;
    const EdgeNote *notes = set->round > 0 ? set->notes.at : NULL;
    PairBlock block;
    bool is_plain[BLOCK];
    for (int i = 0; i < count; i++) {
        Edge a = edges[pair_high(pairs[i])], b = edges[pair_low(pairs[i])];
        block.ends[0][i] = points[a.start];
        block.ends[1][i] = points[a.end];
        block.ends[2][i] = points[b.start];
        block.ends[3][i] = points[b.end];
        block.senses[i] = edges_sense(a, b);
        is_plain[i] =
            (a.shape == &LINE) & (b.shape == &LINE) & !(notes && notes[pair_low(pairs[i])].is_retired);
    }
    judge_block(&block, count, CLEARANCE * set->epsilon);
    Pairs *crossings = &examiner->conflicts->plain_crossings;
    TRY(RESERVE(&set->task->arena, *crossings, count));
    Pair *across = crossings->at + crossings->count, undecided[BLOCK], *end = undecided;
    for (int i = 0; i < count; i++) {
        *across = *end = pairs[i];
        across += is_plain[i] & (block.across[i] > 0);
        end += !(is_plain[i] & (greater(block.apart[i], block.across[i]) > 0));
    }
    crossings->count = (Index)(across - crossings->at);
    for (const Pair *pair = undecided; pair < end; pair++)
        TRY(examine_pair(examiner, pair_high(*pair), pair_low(*pair)));
    examiner->close_looks += (Index)(end - undecided);
    return STATUS_OK;
}

Status examine_pairs(Examiner *examiner, const Pair *pairs, int count)
{
    for (int first = 0; first < count; first += BLOCK)
        TRY(examine_block(examiner, pairs + first, count - first < BLOCK ? count - first : BLOCK));
    if (examiner->conflicts->plain_crossings.count + examiner->conflicts->crossings.count > MAX_CROSSINGS)
        return FAIL(examiner->set->task, STATUS_LIMIT,
                    "the edges cross more than %d times, which is the limit for one map", MAX_CROSSINGS);
    return STATUS_OK;
}
