// Building the box tree, and walking it.
#include "index/box_tree.h"

#include "index/hilbert.h"

#ifdef __SSE__
#include <immintrin.h>
#endif

static double median_of(double a, double b, double c)
{
    return greater(lesser(a, b), lesser(greater(a, b), c));
}

double points_magnitude(const Point *points, Index count)
{
    double magnitude = 0;
    for (Index i = 0; i < count; i++)
        magnitude = greater(magnitude, fabs(points[i].x) + fabs(points[i].y));
    return magnitude;
}

Frame frame_around(const Point *points, Index count, double magnitude)
{
    Frame frame = {{0, 0}, magnitude > 0x1p-900 ? 0x1p60 / magnitude : 1};
    if (count) {
        Point a = points[count / 6], b = points[count / 2], c = points[count - 1 - count / 6];
        frame.origin = (Point){median_of(a.x, b.x, c.x), median_of(a.y, b.y, c.y)};
    }
    return frame;
}

Status box_tree_add_leaf(Arena *arena, BoxTree *tree)
{
    TRY(RESERVE(arena, tree->nodes, 1));
    BoxNode *node = &tree->nodes.at[tree->nodes.count++];
    for (int i = 0; i < FANOUT; i++) // No comparison with NaN holds, so an unused place meets nothing.
        node->xmin[i] = node->ymin[i] = node->xmax[i] = node->ymax[i] = NAN;
    node->all = (RoughBox){INFINITY, INFINITY, -INFINITY, -INFINITY};
    node->count = 0;
    node->links = 0;
    return STATUS_OK;
}

static inline RoughBox child_box(const BoxNode *node, int i)
{
    return (RoughBox){node->xmin[i], node->ymin[i], node->xmax[i], node->ymax[i]};
}

static Point middle_of(RoughBox box)
{
    Point twice = {(double)box.xmin + box.xmax, (double)box.ymin + box.ymax};
    return isfinite(twice.x + twice.y) ? twice : (Point){0, 0};
}

/// Whether the leaves lie deep on each other, as those of rings around one centre do. A few stand for all.
static bool leaves_pile_up(const BoxTree *tree)
{
    enum { SAMPLES = 3, DEEPEST = 200 };
    const BoxNode *leaves = tree->nodes.at;
    Index count = tree->nodes.count, intersections = 0;
    for (Index leaf = 0; leaf < count; leaf++)
        for (Index sample = 1; sample <= SAMPLES; sample++)
            intersections += rough_boxes_meet(leaves[leaf].all, leaves[count / (SAMPLES + 1) * sample].all);
    return intersections > SAMPLES * DEEPEST;
}

/// Deals the items into new leaves by where they are, instead of by the order that they came in.
static Status repack_leaves(Arena *arena, BoxTree *tree)
{
    BoxTree old = *tree;
    Indices places = {0};
    ARRAY(Point) middles = {0};
    for (Index leaf = 0; leaf < old.nodes.count; leaf++) {
        for (int i = 0; i < old.nodes.at[leaf].count; i++) {
            TRY(PUSH(arena, places, FANOUT * leaf + (Index)i));
            TRY(PUSH(arena, middles, middle_of(child_box(&old.nodes.at[leaf], i))));
        }
    }
    TRY(hilbert_arrange(arena, middles.at, places.at, places.count));
    *tree = (BoxTree){.frame = old.frame};
    for (Index i = 0; i < places.count; i++) {
        const BoxNode *leaf = &old.nodes.at[places.at[i] / FANOUT];
        if (i % FANOUT == 0)
            TRY(box_tree_add_leaf(arena, tree));
        box_node_put(&LAST(tree->nodes), child_box(leaf, places.at[i] % FANOUT),
                     leaf->children[places.at[i] % FANOUT]);
    }
    arena_release(arena, old.nodes.at);
    return STATUS_OK;
}

static Status order_leaves(Arena *arena, const BoxTree *tree, Index **order)
{
    Point *middles;
    TRY(ALLOC(arena, middles, tree->nodes.count));
    for (Index i = 0; i < tree->nodes.count; i++)
        middles[i] = middle_of(tree->nodes.at[i].all);
    TRY(hilbert_order(arena, middles, tree->nodes.count, order));
    arena_release(arena, middles);
    return STATUS_OK;
}

Status box_tree_finish(Arena *arena, BoxTree *tree)
{
    Index *order = NULL;
    if (tree->nodes.count > 2 * FANOUT)
        TRY(leaves_pile_up(tree) ? repack_leaves(arena, tree) : order_leaves(arena, tree, &order));
    for (Index first = 0, end = tree->nodes.count; end - first > 1; first = end, end = tree->nodes.count) {
        for (Index i = first; i < end; i++) {
            Index child = order && !tree->height ? order[i] : i;
            if ((i - first) % FANOUT == 0)
                TRY(box_tree_add_leaf(arena, tree));
            box_node_put(&LAST(tree->nodes), tree->nodes.at[child].all, child);
        }
        tree->height++;
    }
    arena_release(arena, order);
    return STATUS_OK;
}

/// A bit for each child whose box meets `box`.
static inline unsigned children_meeting(const BoxNode *node, RoughBox box)
{
    unsigned bits = 0;
#ifdef __SSE__
    for (int i = 0; i < FANOUT; i += 4) {
        __m128 in_x = _mm_and_ps(_mm_cmple_ps(_mm_loadu_ps(node->xmin + i), _mm_set1_ps(box.xmax)),
                                 _mm_cmple_ps(_mm_set1_ps(box.xmin), _mm_loadu_ps(node->xmax + i)));
        __m128 in_y = _mm_and_ps(_mm_cmple_ps(_mm_loadu_ps(node->ymin + i), _mm_set1_ps(box.ymax)),
                                 _mm_cmple_ps(_mm_set1_ps(box.ymin), _mm_loadu_ps(node->ymax + i)));
        bits |= (unsigned)_mm_movemask_ps(_mm_and_ps(in_x, in_y)) << i;
    }
#else
    for (int i = 0; i < FANOUT; i++)
        bits |= (unsigned)rough_boxes_meet(
                    (RoughBox){node->xmin[i], node->ymin[i], node->xmax[i], node->ymax[i]}, box)
                << i;
#endif
    return bits;
}

static inline int take_bit(unsigned *bits)
{
    int lowest = __builtin_ctz(*bits);
    *bits &= *bits - 1;
    return lowest;
}

/// Bit `FANOUT * i + k` says whether child `i` of one node meets child `k` of another.
typedef uint64_t Meetings;

static Meetings find_meetings(const BoxNode *a, const BoxNode *b)
{
    Meetings meetings = 0;
    for (unsigned near = children_meeting(a, b->all); near;) {
        int i = take_bit(&near);
        meetings |= (Meetings)children_meeting(b, child_box(a, i)) << FANOUT * i;
    }
    return meetings;
}

#if defined __x86_64__ && defined __linux__
__attribute__((target("avx"))) static Meetings find_meetings_at_once(const BoxNode *a, const BoxNode *b)
{
    __m256 xmin = _mm256_loadu_ps(b->xmin), ymin = _mm256_loadu_ps(b->ymin);
    __m256 xmax = _mm256_loadu_ps(b->xmax), ymax = _mm256_loadu_ps(b->ymax);
    Meetings meetings = 0;
    for (int i = 0; i < FANOUT; i++) {
        __m256 in_x = _mm256_and_ps(_mm256_cmp_ps(xmin, _mm256_broadcast_ss(a->xmax + i), _CMP_LE_OQ),
                                    _mm256_cmp_ps(_mm256_broadcast_ss(a->xmin + i), xmax, _CMP_LE_OQ));
        __m256 in_y = _mm256_and_ps(_mm256_cmp_ps(ymin, _mm256_broadcast_ss(a->ymax + i), _CMP_LE_OQ),
                                    _mm256_cmp_ps(_mm256_broadcast_ss(a->ymin + i), ymax, _CMP_LE_OQ));
        meetings |= (Meetings)_mm256_movemask_ps(_mm256_and_ps(in_x, in_y)) << FANOUT * i;
    }
    return meetings;
}
#define BEST_FIND_MEETINGS (__builtin_cpu_supports("avx") ? find_meetings_at_once : find_meetings)
#else
#define BEST_FIND_MEETINGS find_meetings
#endif

/// The meetings of each child of a node with those after it, and with itself.
#define WITH_LATER_CHILDREN 0x0080c0e0f0f8fcfeu
#define WITH_THEMSELVES 0x8040201008040201u

enum { BATCHES_PER_POLL = 256 };

typedef struct {
    Task *task;
    const BoxNode *first, *second;
    Meetings (*find_meetings)(const BoxNode *a, const BoxNode *b);
    PairsFn found;
    void *user;
    Allowance *allowance;
    int count;
    unsigned batches;
    Pair pairs[MOST_PAIRS];
} TreeJoin;

static Status hand_on(TreeJoin *join)
{
    int count = join->count;
    join->count = 0;
    if (++join->batches % BATCHES_PER_POLL == 0)
        TRY(task_poll(join->task));
    return allowance_spend(join->allowance, count) ? join->found(join->user, join->pairs, count) : STATUS_OK;
}

static inline Status put_pairs(TreeJoin *join, const BoxNode *a, const BoxNode *b, Meetings meetings)
{
    Pair *pair = join->pairs + join->count;
    for (; meetings; meetings &= meetings - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(meetings);
        *pair++ = pair_of(a->children[bit / FANOUT], b->children[bit % FANOUT]);
    }
    join->count = (int)(pair - join->pairs);
    return join->count <= MOST_PAIRS - FANOUT * FANOUT ? STATUS_OK : hand_on(join);
}

/// Bit k of the links stands for the meeting of the items k - 1 and k, which is bit k of byte k - 1.
static inline Meetings meetings_of_leaves(const TreeJoin *join, const BoxNode *a, const BoxNode *b)
{
    Meetings linked = a->links * (UINT64_MAX / UINT8_MAX) & WITH_THEMSELVES >> FANOUT;
    return join->find_meetings(a, b) & (a == b ? WITH_LATER_CHILDREN & ~linked : UINT64_MAX);
}

/// Joins those leaves under two nodes that meet. About half of them have no items that do, and are dropped
/// without a branch.
static Status join_leaves(TreeJoin *join, const BoxNode *a, const BoxNode *b, Meetings of_leaves)
{
    struct {
        const BoxNode *a, *b;
        Meetings meetings;
    } found[FANOUT * FANOUT];
    int count = 0, tests = 0;
    for (; of_leaves; of_leaves &= of_leaves - 1, tests++) {
        unsigned bit = (unsigned)__builtin_ctzll(of_leaves);
        found[count].a = join->first + a->children[bit / FANOUT];
        found[count].b = join->second + b->children[bit % FANOUT];
        found[count].meetings = meetings_of_leaves(join, found[count].a, found[count].b);
        count += found[count].meetings != 0;
    }
    allowance_spend(join->allowance, tests);
    for (int i = 0; i < count; i++)
        TRY(put_pairs(join, found[i].a, found[i].b, found[i].meetings));
    return STATUS_OK;
}

static Status join_nodes(TreeJoin *join, const BoxNode *a, int a_height, const BoxNode *b, int b_height)
{
    if (!allowance_spend(join->allowance, 1))
        return STATUS_OK;
    if (a_height < b_height) {
        for (unsigned bits = children_meeting(b, a->all); bits;)
            TRY(join_nodes(join, a, a_height, join->second + b->children[take_bit(&bits)], b_height - 1));
        return STATUS_OK;
    }
    if (a_height > b_height) {
        for (unsigned bits = children_meeting(a, b->all); bits;)
            TRY(join_nodes(join, join->first + a->children[take_bit(&bits)], a_height - 1, b, b_height));
        return STATUS_OK;
    }
    if (a_height == 0)
        return put_pairs(join, a, b, meetings_of_leaves(join, a, b));
    Meetings meetings =
        join->find_meetings(a, b) & (a == b ? WITH_LATER_CHILDREN | WITH_THEMSELVES : UINT64_MAX);
    if (a_height == 1)
        return join_leaves(join, a, b, meetings);
    for (; meetings; meetings &= meetings - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(meetings);
        TRY(join_nodes(join, join->first + a->children[bit / FANOUT], a_height - 1,
                       join->second + b->children[bit % FANOUT], b_height - 1));
    }
    return STATUS_OK;
}

Status box_tree_try_join(Task *task, const BoxTree *a, const BoxTree *b, PairsFn found, void *user,
                         Allowance *allowance)
{
    if (!a->nodes.count || !b->nodes.count)
        return STATUS_OK;
    TreeJoin join; // Zeroing the batch would cost as much as a small join.
    join.task = task;
    join.first = a->nodes.at;
    join.second = b->nodes.at;
    join.find_meetings = BEST_FIND_MEETINGS;
    join.found = found;
    join.user = user;
    join.allowance = allowance;
    join.count = join.batches = 0;
    TRY(join_nodes(&join, &LAST(a->nodes), a->height, &LAST(b->nodes), b->height));
    return hand_on(&join);
}

Status box_tree_join(Task *task, const BoxTree *a, const BoxTree *b, PairsFn found, void *user)
{
    return box_tree_try_join(task, a, b, found, user, &BOUNDLESS_ALLOWANCE);
}

typedef struct {
    const BoxTree *tree;
    Box window;
    RoughBox rough;
    ItemFn found;
    void *user;
} WindowSearch;

static Status search_node(WindowSearch *search, const BoxNode *node, int height)
{
    for (unsigned left = ~0u; (left &= children_meeting(node, search->rough));) {
        unsigned others = left;
        int lowest = take_bit(&others);
        while (others) {
            int i = take_bit(&others);
            lowest = node->ymin[i] < node->ymin[lowest] ? i : lowest;
        }
        left &= ~(1u << lowest);
        if (height) {
            TRY(search_node(search, search->tree->nodes.at + node->children[lowest], height - 1));
        } else {
            TRY(search->found(search->user, node->children[lowest], &search->window));
            search->rough = frame_box(search->tree->frame, search->window);
        }
    }
    return STATUS_OK;
}

Status box_tree_search(const BoxTree *tree, Box window, ItemFn found, void *user)
{
    WindowSearch search = {tree, window, frame_box(tree->frame, window), found, user};
    return tree->nodes.count ? search_node(&search, &LAST(tree->nodes), tree->height) : STATUS_OK;
}

static Status collect_node(Arena *arena, const BoxTree *tree, const BoxNode *node, int height,
                           RoughBox window, Indices *items)
{
    for (unsigned bits = children_meeting(node, window); bits;) {
        Index child = node->children[take_bit(&bits)];
        TRY(height ? collect_node(arena, tree, tree->nodes.at + child, height - 1, window, items)
                   : PUSH(arena, *items, child));
    }
    return STATUS_OK;
}

Status box_tree_collect(Arena *arena, const BoxTree *tree, Box window, Indices *items)
{
    if (!tree->nodes.count)
        return STATUS_OK;
    return collect_node(arena, tree, &LAST(tree->nodes), tree->height, frame_box(tree->frame, window), items);
}
