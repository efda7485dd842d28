// The edges of a labelled map, strung into chains.
//
// A chain runs from node to node, and the same paths of the input run along all of it. Where two paths merely
// cross, neither has a node. The direction of a chain, and the start of a loop, depend on coordinates alone.
#ifndef VESICA_OPS_SIMPLIFY_CHAINS_H
#define VESICA_OPS_SIMPLIFY_CHAINS_H

#include "ops/labelled_map.h"

/// One line or arc of a chain: an edge, or the edges into which crossings have cut a segment.
typedef struct {
    Curve curve;
    Index chain;
    Index first_half; ///< In `Chains.halves`. Those of the next link follow.
} Link;

typedef struct {
    Index first, count; ///< Its links.
    Box box;
    bool is_loop; ///< Whether it has no node. Any chain that ends at its start runs anticlockwise.
} Chain;

typedef struct {
    ARRAY(Chain) chains;
    ARRAY(Link) links;
    Indices halves;
    Pairs crossings; ///< Each pair of links that cross, in both orders, once for each crossing. They rise.
} Chains;

/// `precision` is that of the map.
Status chains_find(Task *task, const LabelledMap *labelled, Precision precision, Chains *chains);

/// The vertices of a chain are its places, from 0 to its count. Those of a loop go round and round. This is
/// the link that starts at a place.
static inline Index chain_link(const Chain *chain, Index place)
{
    return chain->first + (place < chain->count ? place : place % chain->count);
}

static inline List link_halves(const Chains *chains, Index link)
{
    Index first = chains->links.at[link].first_half,
          end = link + 1 < chains->links.count ? chains->links.at[link + 1].first_half : chains->halves.count;
    return (List){chains->halves.at + first, end - first};
}

/// The crossings that have a link as their high index.
static inline Pairs link_crossings(const Chains *chains, Index link)
{
    Index first = pairs_lower_bound(chains->crossings, pair_of(link, 0)),
          end = pairs_lower_bound(chains->crossings, pair_of(link + 1, 0));
    return end > first ? (Pairs){chains->crossings.at + first, end - first, 0} : (Pairs){0};
}

#endif
