// The vertices and edges that normalization rewrites, each stored once.
//
// An edge is never edited: it is retired, and what replaces it is added at the end. So the edges
// that a round has to look at are simply the last ones.
#ifndef VESICA_NORMALIZE_EDGE_SET_H
#define VESICA_NORMALIZE_EDGE_SET_H

#include "builders/normalize/label.h"
#include "geometry/geometry.h"
#include "map/map.h"
#include "number/hash.h"

#include <string.h>

typedef struct {
    Index
        last_edge;  ///< The newest of the edges that are listed here. Each edge is listed at one of its ends.
    uint16_t round; ///< When it was made. The input is round 0.
    bool ends_arc;  ///< Whether any arc has ended here.
} VertexNote;

typedef struct {
    Label label;
    Index sibling; ///< The next older edge in the same list.
    uint16_t round;
    bool is_retired;
    bool is_verbatim : 1; ///< Whether it is, bit for bit, each segment of its label.
    // The rest is for `clear_cuts.h`.
    bool is_crowded : 1; ///< Whether another edge comes near it, without a conflict or a plain crossing.
    bool is_proven : 1;  ///< Whether it was made without a conflict, and so is in no index.
    bool is_rounded : 1; ///< Whether it is a stretch of each segment of its label, but for one rounding.
    bool has_family : 1; ///< Whether it stands for proven pieces in the index.
} EdgeNote;

typedef struct History History;

/// An edge starts at the end that `point_precedes` puts first, so its arithmetic does not depend on
/// which way the input ran. An input point is a straight edge from a vertex to itself.
typedef struct {
    Task *task;
    double epsilon;
    double grid, cells_per_unit; ///< The latter is 0 unless it is a whole number.
    uint16_t round;
    uint16_t first_cut; ///< The round that first cut at crossings, or 0.
    ARRAY(Point) vertices;
    ARRAY(VertexNote) vertex_notes;
    Index *table; ///< A hash table of the vertices, of 2^`table_bits` places.
    int table_bits;
    Index table_count;
    /// Whether proven edges and their vertices are missing from the lists and the table, and from where on.
    bool has_unlisted;
    Index first_unlisted_vertex, first_unlisted_edge;
    ARRAY(Edge) edges;
    ARRAY(EdgeNote) notes;
    Sums sums;
    ARRAY(double) keys;  ///< Room for sorting.
    ARRAY(double) drift; ///< For the first vertices: how far the points that they stand for have come.
    /// Under a tolerance, for each vertex of the input: the lower it is, the older the vertex counts.
    Indices seniority;
    History *history; ///< NULL unless the rounds are being recorded.
} EdgeSet;

/// Prepares a set that has a task, an epsilon and a grid, for about `expected` vertices.
Status edges_init(EdgeSet *set, size_t expected);

/// The nearest point of the grid, if there is one.
Point edges_snap(const EdgeSet *set, Point point);

/// Finds or makes the vertex at a point of the grid.
Status edges_vertex_at(EdgeSet *set, Point point, Index *vertex);

/// Makes room for vertices and edges that the caller appends itself.
static inline Status edges_reserve(EdgeSet *set, size_t vertices, size_t edges)
{
    Arena *arena = &set->task->arena;
    TRY(RESERVE(arena, set->vertices, vertices));
    TRY(RESERVE(arena, set->vertex_notes, vertices));
    TRY(RESERVE(arena, set->edges, edges));
    return RESERVE(arena, set->notes, edges);
}

/// Replaces an appended vertex by the first at its point, which `edges_vertex_at` finds from then on.
Status edges_list_vertex(EdgeSet *set, Index *vertex);

/// Lists all that was appended.
Status edges_list_all(EdgeSet *set);

/// Records that `vertex` stands for a point that was up to `distance` away.
Status edges_note_drift(EdgeSet *set, Index vertex, double distance);

static inline double edges_drift(const EdgeSet *set, Index vertex)
{
    return vertex < set->drift.count ? set->drift.at[vertex] : 0;
}

/// Adds a segment, or the arc through `through` unless that is NULL. If the same edge is already there,
/// it gains the label.
Status edges_add(EdgeSet *set, Index start, const Point *through, Index end, Label label, bool is_verbatim);

/// Adds `count` straight segments of the input as they are, from `first` on. `vertex` is at the start of the
/// first, and moves to the end of the last.
Status edges_add_verbatim(EdgeSet *set, const Point *points, Index first, Index count, Index *vertex);

/// Adds a label to that of an edge.
Status edges_relabel(EdgeSet *set, Index edge, Label label, bool is_verbatim);

/// The straight edge between two vertices. The label is reversed if the edge runs from `end` to `start`.
static inline Edge edges_orient(const EdgeSet *set, Index start, Index end, Label *label)
{
    Index is_reversed = point_precedes(set->vertices.at[end], set->vertices.at[start]);
    Index swap = (start ^ end) & -is_reversed;
    *label ^= is_reversed;
    return edge_between(start ^ swap, end ^ swap, &LINE);
}

static inline Curve edges_curve(const EdgeSet *set, Index edge)
{
    Edge ends = set->edges.at[edge];
    return (Curve){set->vertices.at[ends.start], set->vertices.at[ends.end], ends.shape};
}

static inline bool edge_is_point(Edge edge)
{
    return edge.start == edge.end && edge.shape == &LINE;
}

#endif
