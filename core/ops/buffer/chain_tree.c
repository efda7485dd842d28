#include "ops/buffer/chain_tree.h"

#include "curve/intersect.h"

/// Far more than the error of any direction.
#define SURE_ANGLE 0x1p-20

/// A product of two lengths above which one with a third does not underflow.
#define SMALLEST_PRODUCT 0x1p-600

enum { HEADS_IN_X = 3, HEADS_IN_Y = 3 << 2 };

static Point start_of(const Geometry *geometry, const Chain *chain)
{
    return geometry->points.at[*chain->segments];
}

static Point end_of(const Geometry *geometry, const Chain *chain)
{
    return geometry->points.at[segment_end(geometry, chain->segments[chain->count - 1])];
}

static const Chain *first_half(const Chain *chain)
{
    return chain + 1;
}

static const Chain *second_half(const Chain *chain)
{
    return chain + 2 * (size_t)(chain->count / 2);
}

// Building -------------------------------------------------------------------------------------

static unsigned headings_of(Point step)
{
    double doubt = SURE_ANGLE * (fabs(step.x) + fabs(step.y)), sum = step.x + step.y, gap = step.x - step.y;
    return (unsigned)((step.x > doubt) | (step.x < -doubt) << 1 | (step.y > doubt) << 2 |
                      (step.y < -doubt) << 3 | (sum > doubt) << 4 | (sum < -doubt) << 5 | (gap > doubt) << 6 |
                      (gap < -doubt) << 7);
}

/// The tangents of an arc of under half a turn lie between those at its ends. As complex numbers, those are
/// multiples of the chord, turned back and on by the turn at the through point.
static unsigned headings_of_arc(const Point points[3])
{
    Point out = point_sub(points[1], points[0]), on = point_sub(points[2], points[1]);
    Point chord = point_sub(points[2], points[0]);
    double cosine = point_dot(out, on), sine = point_cross(out, on);
    if (!(cosine > SMALLEST_PRODUCT))
        return 0;
    Point along = point_scale(chord, cosine), aside = point_scale(point_left(chord), sine);
    return headings_of(point_sub(along, aside)) & headings_of(point_add(along, aside));
}

static inline void build_leaf(const ChainSearch *search, Chain *leaf, const Index *segment)
{
    const Geometry *geometry = search->geometry;
    const Point *points = geometry->points.at + *segment;
    bool is_arc = geometry->is_through.at[*segment + 1];
    unsigned headings = is_arc ? headings_of_arc(points) : headings_of(point_sub(points[1], points[0]));
    bool stays_between_ends = !is_arc || ((headings & HEADS_IN_X) && (headings & HEADS_IN_Y));
    Box box = stays_between_ends ? box_of(points[0], points[1 + is_arc])
                                 : segment_box(search->task->scratch, geometry, *segment);
    *leaf = (Chain){box_pad(box, search->clearance / 2), segment, 1, headings};
}

static void build(const ChainSearch *search, Chain *chain, const Index *segments, Index count)
{
    Chain *first = chain + 1, *second = chain + 2 * (size_t)(count / 2);
    if (count < 4)
        build_leaf(search, first, segments);
    else
        build(search, first, segments, count / 2);
    if (count < 3)
        build_leaf(search, second, segments + 1);
    else
        build(search, second, segments + count / 2, count - count / 2);
    *chain = (Chain){box_join(first->box, second->box), segments, count, first->headings & second->headings};
}

Status chain_of_path(ChainSearch *search, Path path, Chain **chain)
{
    const Geometry *geometry = search->geometry;
    const Point *points = geometry->points.at;
    double least = search->clearance * search->clearance;
    Index *segments, count = 0;
    *chain = NULL;
    TRY(ALLOC(&search->task->arena, segments, path.count));
    for (Index at = path.first, end; at + 1 < path.first + path.count; at = end) {
        end = segment_end(geometry, at);
        bool is_lone_circle = path.count == 3 && point_equal(points[at], points[end]);
        if (point_distance_squared(points[at], points[is_lone_circle ? at + 1 : end]) > least)
            segments[count++] = at;
        else if (!point_equal(points[at], points[at + 1]) || !point_equal(points[at], points[end]))
            return STATUS_OK;
    }
    if (count == 0)
        return STATUS_OK;
    Chain *chains;
    TRY(ALLOC(&search->task->arena, chains, 2 * (size_t)count - 1));
    if (count == 1)
        build_leaf(search, chains, segments);
    else
        build(search, chains, segments, count);
    search->allowance.left += ALLOWED_PER_CURVE * (int64_t)count;
    *chain = chains;
    return STATUS_OK;
}

// Meeting --------------------------------------------------------------------------------------

/// Where two chains of one path are joined, if at all.
typedef enum { JOINED_NOWHERE = 0, JOINED_AFTER_A = 1, JOINED_BEFORE_A = 2, JOINED_AT_BOTH = 3 } Joints;

static bool edges_are_clear(const ChainSearch *search, Index first, Index second, Joints joints)
{
    Arc arcs[2];
    Curve a = segment_curve(search->task->scratch, search->geometry, first, &arcs[0]);
    Curve b = segment_curve(search->task->scratch, search->geometry, second, &arcs[1]);
    double clearance = search->clearance;
    bool shares_an_end = point_equal(a.start, b.start) || point_equal(a.start, b.end) ||
                         point_equal(a.end, b.start) || point_equal(a.end, b.end);
    if (shares_an_end && !joints)
        return false;
    if (curves_are_clear(a, b, clearance))
        return true;
    if (!(joints & JOINED_AFTER_A) && lesser(arc_distance(a, b.start), arc_distance(b, a.end)) <= clearance)
        return false;
    if (!(joints & JOINED_BEFORE_A) && lesser(arc_distance(a, b.end), arc_distance(b, a.start)) <= clearance)
        return false;
    if (joints == JOINED_AT_BOTH && arc_distance(a, point_add(b.start, arc_middle(b))) <= clearance)
        return false;
    return curves_intersect(search->task->scratch, a, b, clearance).count == 0;
}

static double girth_of(const Chain *chain)
{
    return (chain->box.xmax - chain->box.xmin) + (chain->box.ymax - chain->box.ymin);
}

static bool are_clear(ChainSearch *search, const Chain *a, const Chain *b, Joints joints)
{
    if (joints ? (a->headings & b->headings) != 0 : !box_meets(a->box, b->box))
        return true;
    if (!allowance_spend(&search->allowance, 1))
        return false;
    if (a->count == 1 && b->count == 1)
        return edges_are_clear(search, *a->segments, *b->segments, joints);
    if (b->count == 1 || (a->count > 1 && girth_of(a) > girth_of(b)))
        return are_clear(search, first_half(a), b, joints & JOINED_BEFORE_A) &&
               are_clear(search, second_half(a), b, joints & JOINED_AFTER_A);
    return are_clear(search, a, first_half(b), joints & JOINED_AFTER_A) &&
           are_clear(search, a, second_half(b), joints & JOINED_BEFORE_A);
}

static bool is_simple(ChainSearch *search, const Chain *chain, Joints joints)
{
    if (chain->headings || chain->count == 1)
        return true;
    return is_simple(search, first_half(chain), JOINED_AFTER_A) &&
           is_simple(search, second_half(chain), JOINED_AFTER_A) &&
           are_clear(search, first_half(chain), second_half(chain), joints);
}

bool chain_is_simple(ChainSearch *search, const Chain *path)
{
    bool is_closed = point_equal(start_of(search->geometry, path), end_of(search->geometry, path));
    return is_simple(search, path, is_closed ? JOINED_AT_BOTH : JOINED_AFTER_A);
}

bool chains_are_apart(ChainSearch *search, const Chain *a, const Chain *b)
{
    return are_clear(search, a, b, JOINED_NOWHERE);
}

// Sides ----------------------------------------------------------------------------------------

/// A point to look down from. If it has a `leaf`, it is where that passes x, and only bounds on its y are
/// known.
typedef struct {
    Point point;
    const Index *leaf;
    Passage passage;
} Lookout;

/// Whether a chain passes below a lookout, and just right of it, an odd number of times.
static bool passes_below(ChainSearch *search, const Chain *chain, const Lookout *lookout)
{
    const Geometry *geometry = search->geometry;
    double x = lookout->point.x;
    if (x < chain->box.xmin || x > chain->box.xmax || lookout->passage.high < chain->box.ymin)
        return false;
    if (lookout->passage.low > chain->box.ymax)
        return (start_of(geometry, chain).x > x) != (end_of(geometry, chain).x > x);
    allowance_spend(&search->allowance, 1);
    if (chain->count > 1)
        return passes_below(search, first_half(chain), lookout) !=
               passes_below(search, second_half(chain), lookout);
    if (chain->segments == lookout->leaf)
        return false;
    Scratch *scratch = search->task->scratch;
    Curve edge = segment_curve(scratch, geometry, *chain->segments, &(Arc){0});
    Passage passages[2];
    bool is_odd = false;
    for (int i = curve_ops(edge)->passages(scratch, edge, x, passages); i-- > 0;)
        is_odd ^=
            0 > (lookout->leaf ? curve_common_ops(edge, lookout->passage.curve)
                                     ->compare_passages(scratch, passages[i], lookout->passage, x)
                               : curve_ops(edge)->compare_to_point(scratch, passages[i], lookout->point));
    return is_odd;
}

bool chain_encloses(ChainSearch *search, const Chain *ring, Point point)
{
    return passes_below(search, ring, &(Lookout){point, .passage = {.low = point.y, .high = point.y}});
}

// A ring is anticlockwise if it runs rightward where the outside is just below it.
int chain_sense(ChainSearch *search, const Chain *ring)
{
    if (ring->count == 1)
        return 1;
    Scratch *scratch = search->task->scratch;
    for (const Index *segment = ring->segments; segment < ring->segments + ring->count; segment++) {
        Curve edge = segment_curve(scratch, search->geometry, *segment, &(Arc){0});
        double x = (edge.start.x + edge.end.x) / 2;
        if (x == edge.start.x || x == edge.end.x)
            continue;
        Passage passages[2];
        curve_ops(edge)->passages(scratch, edge, x, passages);
        return passes_below(search, ring, &(Lookout){{x, 0}, segment, passages[0]}) != passages[0].rightward
                   ? 1
                   : -1;
    }
    return 0;
}
