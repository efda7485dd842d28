// A packed spatial index of boxes, built once.
//
// Each node holds eight boxes in single precision, and one vector comparison tests them all. Any
// rounding that keeps order keeps every pair of boxes that meet, so the index may give too many
// candidates, but never too few.
#ifndef VESICA_INDEX_BOX_TREE_H
#define VESICA_INDEX_BOX_TREE_H

#include "base/lists.h"
#include "base/task.h"
#include "index/allowance.h"
#include "number/point.h"

enum { FANOUT = 8 };

typedef struct {
    float xmin, ymin, xmax, ymax;
} RoughBox;

typedef struct {
    float xmin[FANOUT], ymin[FANOUT], xmax[FANOUT], ymax[FANOUT];
    RoughBox all;
    Index children[FANOUT]; ///< Items in a leaf, and nodes above.
    int count;
    unsigned links; ///< A bit for each item of a leaf that is not to be paired with the one before.
} BoxNode;

/// Where single precision is measured from. Trees that are joined must have the same frame.
typedef struct {
    Point origin;
    double scale;
} Frame;

typedef struct BoxTree {
    Frame frame;
    ARRAY(BoxNode) nodes; ///< The leaves first, and the root last.
    int height;           ///< 0 if the root is a leaf.
} BoxTree;

/// The largest coordinate of some points, within a factor of 2.
double points_magnitude(const Point *points, Index count);

/// A frame for coordinates up to `magnitude`, finest around the middle one of some of `points`.
Frame frame_around(const Point *points, Index count, double magnitude);

static inline RoughBox frame_box(Frame frame, Box box)
{
    return (RoughBox){(float)((box.xmin - frame.origin.x) * frame.scale),
                      (float)((box.ymin - frame.origin.y) * frame.scale),
                      (float)((box.xmax - frame.origin.x) * frame.scale),
                      (float)((box.ymax - frame.origin.y) * frame.scale)};
}

/// Starts a leaf of a tree that is still being filled.
Status box_tree_add_leaf(Arena *arena, BoxTree *tree);

static inline bool rough_boxes_meet(RoughBox a, RoughBox b)
{
    return (a.xmin <= b.xmax) & (b.xmin <= a.xmax) & (a.ymin <= b.ymax) & (b.ymin <= a.ymax);
}

static inline void box_node_put(BoxNode *node, RoughBox box, Index child)
{
    int i = node->count++;
    node->xmin[i] = box.xmin;
    node->ymin[i] = box.ymin;
    node->xmax[i] = box.xmax;
    node->ymax[i] = box.ymax;
    node->children[i] = child;
    RoughBox all = node->all;
    node->all =
        (RoughBox){all.xmin < box.xmin ? all.xmin : box.xmin, all.ymin < box.ymin ? all.ymin : box.ymin,
                   all.xmax > box.xmax ? all.xmax : box.xmax, all.ymax > box.ymax ? all.ymax : box.ymax};
}

/// Adds an item to a tree that has a frame and is otherwise zeroed. Items that follow and touch each
/// other, as the edges of a ring do, share a leaf.
static inline Status box_tree_add(Arena *arena, BoxTree *tree, Box box, Index item)
{
    RoughBox rough = frame_box(tree->frame, box);
    if (!tree->nodes.count || LAST(tree->nodes).count == FANOUT ||
        !rough_boxes_meet(LAST(tree->nodes).all, rough))
        TRY(box_tree_add_leaf(arena, tree));
    box_node_put(&LAST(tree->nodes), rough, item);
    return STATUS_OK;
}

/// Like `box_tree_add`, for an item that touches the last one. A join of the tree with itself may leave that
/// pair out.
static inline Status box_tree_add_link(Arena *arena, BoxTree *tree, Box box, Index item)
{
    if (LAST(tree->nodes).count == FANOUT)
        TRY(box_tree_add_leaf(arena, tree));
    BoxNode *leaf = &LAST(tree->nodes);
    leaf->links |= 1u << leaf->count;
    box_node_put(leaf, frame_box(tree->frame, box), item);
    return STATUS_OK;
}

/// Like `box_tree_add`, for items that come in spatial order, whether they touch or not.
static inline Status box_tree_pack(Arena *arena, BoxTree *tree, Box box, Index item)
{
    if (!tree->nodes.count || LAST(tree->nodes).count == FANOUT)
        TRY(box_tree_add_leaf(arena, tree));
    box_node_put(&LAST(tree->nodes), frame_box(tree->frame, box), item);
    return STATUS_OK;
}

/// Builds the levels above the leaves, after the last item.
Status box_tree_finish(Arena *arena, BoxTree *tree);

enum { MOST_PAIRS = 512 };

/// Receives up to MOST_PAIRS of the pairs of items that a search finds.
typedef Status (*PairsFn)(void *user, const Pair *pairs, int count);

/// Finds each item of `a` and item of `b` whose boxes meet. If both are one tree, each pair of different
/// items comes once.
Status box_tree_join(Task *task, const BoxTree *a, const BoxTree *b, PairsFn found, void *user);

/// `box_tree_join`, which pays for each pair and each node that it looks at, and stops once it cannot.
Status box_tree_try_join(Task *task, const BoxTree *a, const BoxTree *b, PairsFn found, void *user,
                         Allowance *allowance);

/// Receives an item, and may shrink the box that is being searched.
typedef Status (*ItemFn)(void *user, Index item, Box *window);

/// Finds the items whose boxes meet `window`, lower ones roughly first.
Status box_tree_search(const BoxTree *tree, Box window, ItemFn found, void *user);

/// Appends the items whose boxes meet `window`.
Status box_tree_collect(Arena *arena, const BoxTree *tree, Box window, Indices *items);

#endif
