// The tree is taken apart leaf by leaf, which needs no lists of children. So each pass runs along flat
// arrays, and none waits for memory at every step as a search of a large map would.
#include "map/tour.h"

typedef struct {
    /// Its neighbours in the tree and its doors to them, each added up by exclusive or. Once it is a leaf,
    /// they are its parent and the door to that.
    Index neighbours, doors;
    Index size; ///< Of its subtree, less 1.
    union {
        Index degree;
        Index place; ///< Once it is taken off: after its parent, and later in the tour.
    };
} Node;

static inline void tie(Node *node, Index neighbour, Index door)
{
    node->neighbours ^= neighbour;
    node->doors ^= door;
    node->degree++;
}

static void span_faces(const Map *map, Index *forest, Node *nodes)
{
    const Index *face = map->face;
    Index missing = map_face_count(map) - 1;
    Pair previous = 0;
    for (Index half = 0, count = 2 * map->edges.count; half < count && missing; half += 2) {
        Index left = face[half], right = face[half + 1];
        Pair faces = pair_of(left < right ? left : right, left ^ right);
        if (faces != previous && forest_join(forest, left, right)) {
            tie(nodes + left, right, half);
            tie(nodes + right, left, half + 1);
            missing--;
        }
        previous = faces;
    }
}

/// Lists the bounded faces, children first.
static Index take_leaves(Node *nodes, Index count, Index *taken)
{
    Index end = 0;
    for (Index face = OUTER_FACE + 1; face < count; face++) {
        taken[end] = face;
        end += nodes[face].degree == 1;
    }
    for (Index i = 0; i < end; i++) {
        Node *leaf = nodes + taken[i], *parent = nodes + leaf->neighbours;
        parent->neighbours ^= taken[i];
        parent->doors ^= half_twin(leaf->doors);
        leaf->place = parent->size + 1;
        parent->size += leaf->size + 1;
        taken[end] = leaf->neighbours;
        end += (--parent->degree == 1) & (leaf->neighbours != OUTER_FACE);
    }
    return end;
}

Status map_plan_tour(Arena *arena, const Map *map, Stop **stops)
{
    Index count = map_face_count(map), *faces;
    Node *nodes;
    TRY(ALLOC(arena, *stops, count));
    TRY(ALLOC_ZERO(arena, nodes, count));
    TRY(forest_new(arena, count, &faces));
    span_faces(map, faces, nodes);
    for (Index i = take_leaves(nodes, count, faces); i--;) {
        Node *node = nodes + faces[i];
        node->place += nodes[node->neighbours].place;
        (*stops)[node->place] = (Stop){node->doors, node->place + node->size + 1};
    }
    (*stops)[0] = (Stop){NONE, nodes[OUTER_FACE].size + 1};
    RELEASE(arena, faces, nodes);
    return STATUS_OK;
}
