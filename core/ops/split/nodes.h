// The points at which the features of a layer are cut. A neighbour that is not cut there needs them too.
#ifndef VESICA_SPLIT_NODES_H
#define VESICA_SPLIT_NODES_H

#include "base/arena.h"
#include "number/point.h"

typedef ARRAY(Point) Nodes;

void nodes_sort(Nodes nodes);

/// The nodes must be sorted.
bool nodes_hold(Nodes nodes, Point point);

#endif
