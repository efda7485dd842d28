// The planar map: vertices, edges that meet only end to end, and the faces between them.
//
// Edge `e` has two half-edges: `2e` runs from its start to its end, and `2e + 1` runs back. A
// half-edge's face is on its left.
//
// A builder fills in the first part of `Map` and calls `map_complete`, which derives the topology
// from the curves. A builder that already knows the topology, and whose rounded curves may not bear
// it out, fills in `spokes` too and calls `map_link` and `map_join_faces` instead.
#ifndef VESICA_MAP_MAP_H
#define VESICA_MAP_MAP_H

#include "base/lists.h"
#include "curve/curve.h"

/// The unbounded face.
enum { OUTER_FACE = 0 };

typedef struct {
    union {
        struct {
            Index start, end;
        };
        Index ends[2];
    };
    const Shape *shape;
} Edge;

static inline Edge edge_between(Index start, Index end, const Shape *shape)
{
    return (Edge){.start = start, .end = end, .shape = shape};
}

typedef struct BoxTree BoxTree;

typedef struct {
    ARRAY(Point) vertices;
    ARRAY(Edge) edges;
    /// For each edge, its label: the input segments that run along it (see `term_of`).
    Lists labels;
    /// The input points, each as its vertex and its segment, in rising order.
    Pairs marks;
    /// No edge is further than this from the input that it stands for.
    double error_bound;
    /// Whether the builder gave the topology, so that edges within rounding of each other may be misdrawn.
    bool has_given_topology;

    /// For each vertex, the half-edges that leave it, anticlockwise from just after straight down:
    /// rightward ones from the lowest up, then leftward ones from the highest down.
    Lists spokes;
    Index *rank;  ///< For each half-edge, its place among the spokes of its origin.
    Index *next;  ///< For each half-edge, the one that follows it around its face.
    int8_t *laps; ///< For each half-edge, its share of a cycle's turning number (see `map_turn`).
    Index *face;  ///< For each half-edge.
    Lists cycles; ///< For each face, one half-edge of each cycle that bounds it.
    /// Each vertex without edges, with the face that it lies in, in the order of the vertices.
    Pairs isolated_vertices;
    BoxTree *tree,
        *isolated_tree; ///< The indexes of the edges and the isolated vertices, made when first needed.
} Map;

/// A term of a label: a segment, and whether it runs against the edge.
static inline Index term_of(Index segment, bool against)
{
    return 2 * segment + against;
}

static inline Index term_segment(Index term)
{
    return term / 2;
}

/// The half-edge of `edge` that runs the same way as the term's segment.
static inline Index term_half(Index term, Index edge)
{
    return 2 * edge + term % 2;
}

static inline Index half_twin(Index half)
{
    return half ^ 1;
}

static inline Index half_edge(Index half)
{
    return half / 2;
}

static inline Index map_origin(const Map *map, Index half)
{
    return map->edges.at[half_edge(half)].ends[half % 2];
}

static inline Index map_target(const Map *map, Index half)
{
    return map_origin(map, half_twin(half));
}

static inline Index map_face_count(const Map *map)
{
    return map->cycles.count;
}

static inline Curve map_curve(const Map *map, Index edge)
{
    Edge ends = map->edges.at[edge];
    return (Curve){map->vertices.at[ends.start], map->vertices.at[ends.end], ends.shape};
}

/// What the step along `half` and on into `following` adds to a ring's turning number. Over a ring
/// that does not cross itself the sum is 1 if it runs anticlockwise, and -1 if clockwise.
///
/// Measure each spoke's angle from straight down, in (0, 2π]. The turns along an edge and at its
/// corner then telescope, and leave only whole laps: those that the edge makes, less one if the
/// corner spans straight down. So orientation takes no area and no arithmetic, however thin the ring.
static inline int map_turn(const Map *map, Index half, Index following)
{
    return map->laps[half] - (map->rank[following] >= map->rank[half_twin(half)]);
}

/// Sorts the spokes, links the cycles and finds the faces. The edges must be lines and arcs that meet only
/// end to end.
Status map_complete(Task *task, Map *map);

/// Derives `rank`, `next` and `laps` from `spokes`.
Status map_link(Task *task, Map *map);

/// Derives `face` and `cycles` from pairs of half-edges that have the same face, where NONE stands
/// for the unbounded face. The pairs must tie each connected component's outside to what is around it.
Status map_join_faces(Task *task, Map *map, Pairs same_face);

/// Hands the large arrays of a map back to the arena that it was built in, and leaves it empty.
void map_release(Arena *arena, Map *map);

/// The same for all but the vertices, the edges and their labels.
void map_release_topology(Arena *arena, Map *map);

/// The face that a vertex without edges lies in.
Index map_isolated_face(const Map *map, Index vertex);

/// A face, an edge or a vertex.
typedef struct {
    int dimension;
    Index index;
} Cell;

/// Makes both indexes, unless they are there.
Status map_prepare_location(Task *task, Map *map);

/// Finds the cell that holds a point. It prepares the map in `task`'s arena if need be.
Status map_locate(Task *task, Map *map, Point point, Cell *cell);

/// The area of a bounded face, within its true curves.
double map_face_area(const Map *map, Index face);

#endif
