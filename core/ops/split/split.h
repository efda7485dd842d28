// Splitting the features of one layer by those of another.
#ifndef VESICA_SPLIT_SPLIT_H
#define VESICA_SPLIT_SPLIT_H

#include "index/point_set.h"
#include "ops/consumer.h"
#include "ops/labelled_map.h"

typedef struct {
    Index first_method;  ///< The features before this one are the input layer.
    Precision precision; ///< That of the map, with its magnitude.
    /// Those of the whole layer, sorted. At full precision they are the only vertices that a segment gains.
    /// Short of it, the pieces have all those of the map.
    PointSet nodes;
} Split;

/// Appends the nodes of the features that the consumer wants: the points at which they are cut. A neighbour
/// that is not cut there needs them too.
Status split_find_nodes(Task *task, const LabelledMap *labelled, Index first_method,
                        const PieceConsumer *consumer, PointSet *nodes);

/// Gives each polygon and each stretch of a feature that is cut, and its points. Any other feature is whole.
/// `error_bound` gets how far the pieces are from the map.
Status split_features(Task *task, const LabelledMap *labelled, Split split, const PieceConsumer *consumer,
                      double *error_bound);

#endif
