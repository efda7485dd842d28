// A treap, in which each node counts its subtree.
#include "index/sweep_list.h"

#include "base/lists.h"

typedef struct TreapNode {
    Index parent, children[2]; ///< The lower child first.
    Index size;                ///< 0 if the segment is not in the list.
} TreapNode;

Status sweep_list_init(Arena *arena, SweepList *list, Index segment_count)
{
    list->root = NONE;
    return ALLOC_ZERO(arena, list->nodes, segment_count);
}

static Index size_of(const SweepList *list, Index node)
{
    return node == NONE ? 0 : list->nodes[node].size;
}

Index sweep_list_count(const SweepList *list)
{
    return size_of(list, list->root);
}

Index sweep_list_at(const SweepList *list, Index rank)
{
    Index node = list->root;
    while (node != NONE) {
        Index below = size_of(list, list->nodes[node].children[0]);
        if (rank == below)
            break;
        node = list->nodes[node].children[rank > below];
        rank -= rank > below ? below + 1 : 0;
    }
    return node;
}

Index sweep_list_rank(const SweepList *list, Index segment)
{
    const TreapNode *nodes = list->nodes;
    if (!nodes[segment].size)
        return NONE;
    Index rank = size_of(list, nodes[segment].children[0]);
    for (Index node = segment, parent; (parent = nodes[node].parent) != NONE; node = parent)
        if (nodes[parent].children[1] == node)
            rank += nodes[parent].size - nodes[node].size;
    return rank;
}

Index sweep_list_search(const SweepList *list, bool (*is_passed)(void *user, Index segment), void *user)
{
    Index rank = 0;
    for (Index node = list->root; node != NONE;) {
        bool goes_up = is_passed(user, node);
        rank += goes_up ? size_of(list, list->nodes[node].children[0]) + 1 : 0;
        node = list->nodes[node].children[goes_up];
    }
    return rank;
}

/// The link that leads down to a node.
static Index *link_to(SweepList *list, Index node)
{
    Index parent = list->nodes[node].parent;
    return parent == NONE ? &list->root
                          : &list->nodes[parent].children[list->nodes[parent].children[1] == node];
}

static bool outranks(Index a, Index b)
{
    return a != NONE && (b == NONE || scramble(a) > scramble(b));
}

/// Rotates a node into its parent's place.
static void lift(SweepList *list, Index node)
{
    TreapNode *nodes = list->nodes;
    Index parent = nodes[node].parent;
    bool side = nodes[parent].children[1] == node;
    Index inner = nodes[node].children[!side], whole = nodes[parent].size;
    *link_to(list, parent) = node;
    nodes[node].parent = nodes[parent].parent;
    nodes[node].children[!side] = parent;
    nodes[parent].parent = node;
    nodes[parent].children[side] = inner;
    if (inner != NONE)
        nodes[inner].parent = parent;
    nodes[parent].size = whole - nodes[node].size + size_of(list, inner);
    nodes[node].size = whole;
}

void sweep_list_insert(SweepList *list, Index rank, Index segment)
{
    Index parent = NONE, *link = &list->root;
    while (*link != NONE) {
        parent = *link;
        Index below = size_of(list, list->nodes[parent].children[0]);
        list->nodes[parent].size++;
        link = &list->nodes[parent].children[rank > below];
        rank -= rank > below ? below + 1 : 0;
    }
    *link = segment;
    list->nodes[segment] = (TreapNode){parent, {NONE, NONE}, 1};
    while (list->nodes[segment].parent != NONE && outranks(segment, list->nodes[segment].parent))
        lift(list, segment);
}

void sweep_list_remove(SweepList *list, Index segment)
{
    TreapNode *node = &list->nodes[segment];
    while (node->size > 1)
        lift(list, node->children[outranks(node->children[1], node->children[0])]);
    *link_to(list, segment) = NONE;
    for (Index above = segment; above != NONE; above = list->nodes[above].parent)
        list->nodes[above].size--;
}
