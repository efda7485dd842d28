// The tools that give the edges of one layer, in stretches from node to node. A stretch's parents are
// the features that run along it.
#ifndef VESICA_OPS_LINEWORK_H
#define VESICA_OPS_LINEWORK_H

#include "ops/consumer.h"
#include "ops/labelled_map.h"

Status node_linework(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);

/// Gives, as a "dangle", each stretch that parts no two faces.
Status find_dangles(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);

#endif
