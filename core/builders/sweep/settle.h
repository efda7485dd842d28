// Settling a network: cutting segments at the nodes next to them, and merging those that coincide.
#ifndef VESICA_SWEEP_SETTLE_H
#define VESICA_SWEEP_SETTLE_H

#include "builders/sweep/network.h"

/// A place where two segments meet and a third is within the resolution.
typedef struct {
    Point place;
    double reach; ///< How far from there the two stay within the resolution of each other.
    Index segments[2];
} Hub;

typedef ARRAY(Hub) Hubs;

Status network_settle(Task *task, Network *network);

/// Makes nodes of hubs in a settled network, and settles it again. Of several hubs that stand for one
/// intersection, only the best defined becomes a node. `changed` says whether any segment was cut.
Status network_settle_hubs(Task *task, Network *network, Hubs hubs, bool *changed);

#endif
