// The tools that give the faces of one layer, one by one.
#ifndef VESICA_OPS_FACES_H
#define VESICA_OPS_FACES_H

#include "ops/consumer.h"
#include "ops/labelled_map.h"

/// Gives each covered face. Its parents are the features that cover it.
Status planarize(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);

/// Gives each bounded face, without parents.
Status polygonize(Task *task, const LabelledMap *labelled, const PieceConsumer *consumer);

/// Gives each "overlap", with the features that cover it, and each enclosed "gap", with those around it.
/// Lenses within the tolerance are neither.
Status check_coverage(Task *task, const LabelledMap *labelled, double overlap_tolerance,
                      const PieceConsumer *consumer);

#endif
