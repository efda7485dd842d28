// What the sweep takes: x-monotone segments between nodes.
//
// The sweep knows where it is by x alone, which says little next to a turning point and nothing on a
// vertical segment. So a network is first settled, as in data normalization: no two nodes are within
// the resolution of each other, no node is that near a segment which it does not end, and no two
// segments coincide. Each question about a node then has a clear answer, and events that share an x
// can be taken from the bottom up.
#ifndef VESICA_SWEEP_NETWORK_H
#define VESICA_SWEEP_NETWORK_H

#include "builders/sweep/monotone.h"
#include "builders/sweep/table.h"
#include "map/map.h"

/// The resolution, as a share of the largest coordinate: about a thousand units in its last place.
#define RESOLUTION_SHARE 0x1p-42

/// Far from the origin the work is done from a local one. The resolution is then this share of the largest
/// true coordinate, which is 16 to 32 units in its last place, so that doubles still tell vertices apart.
#define FAR_RESOLUTION_SHARE 0x1p-48

/// A box or a region must be this many resolutions across.
enum { LEAST_EXTENT = 64 };

/// The resolution is also at least this many tolerances of each track.
enum { TOLERANCES_PER_RESOLUTION = 16 };

/// Long loops let the user cancel once in this many turns.
enum { POLL_PERIOD = 1024 };

typedef struct {
    Stretch stretch;  ///< From the tail to the head.
    Index tail, head; ///< The tail precedes the head, by x and then by y.
    Index label;      ///< Its first link.
    bool is_flipped;  ///< Whether it runs against the terms of its label.
    /// Segments of one colour are known not to cross, and are never intersected. NONE is no colour.
    Index colour;
    Index near_misses; ///< How many segments were merged into it that were near it, and no copies of it.
} MonotoneSegment;

/// A term of a label (see `term_of`), and the link of the next, or NONE.
typedef struct {
    Index term, next;
} TermLink;

/// Zero it, and set its resolution and perhaps its box.
typedef struct {
    Arena arena;
    double resolution;
    const Box *box; ///< If this is set, a place that is next to a side is put on it.
    ARRAY(Point) nodes;
    ARRAY(MonotoneSegment) segments;
    ARRAY(TermLink) links;
    Pairs marks; ///< Input points, each as its node and its segment.
    /// The nodes that were joined to a segment which only passed by.
    Indices pinches;

    Table grid;           ///< The last node of each cell.
    Indices next_in_cell; ///< For each node.
    Stretches parts, coarser_parts;
} Network;

static inline bool segments_share_colour(const MonotoneSegment *a, const MonotoneSegment *b)
{
    return a->colour != NONE && a->colour == b->colour;
}

/// Lists the indices below `count` in an order.
static inline Status indices_sorted(Arena *arena, Index count, Precedes precedes, void *user, Index **order)
{
    TRY(ALLOC(arena, *order, count));
    for (Index i = 0; i < count; i++)
        (*order)[i] = i;
    return indices_sort(arena, *order, count, precedes, user);
}

/// Moves a place onto the sides of the box that it is next to.
Point network_snap(const Network *network, Point place);

/// Finds a node within the resolution of a place, or makes one there.
Status network_node(Network *network, Point place, Index *node);

/// Adds a stretch between two nodes, cut at its corners and turning points. It runs along `input`.
Status network_add(Network *network, Stretch stretch, Index start, Index end, Index input, Index colour);

/// Appends a segment whose tail and head may be the wrong way round, unless they are one node.
Status network_push(Network *network, MonotoneSegment segment);

#endif
