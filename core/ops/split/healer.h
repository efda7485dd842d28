// Passing over the vertices that a map has put into a feature's segments, and that no cut needs: those of a
// blade that ends inside, and those of other features that cross it.
#ifndef VESICA_SPLIT_HEALER_H
#define VESICA_SPLIT_HEALER_H

#include "index/point_set.h"
#include "ops/extract.h"

/// The result of `healer_heal`, and the memory that one call hands to the next.
typedef struct {
    Task *task;
    const LabelledMap *labelled;
    Index first_method;
    PointSet nodes; ///< These stay.
    double epsilon;

    Joins joins;        ///< Empty if nothing is passed over.
    bool gains_node;    ///< Whether one of the nodes lies inside a segment.
    double error_bound; ///< How far any call has moved the map's edges.

    Index feature;
    Indices edges, chain;
    bool *is_drawn, *is_skipped;
    const Shape **shapes;
} Healer;

/// The healer has its first five members.
Status healer_init(Healer *healer);

/// Finds the joins for the edges that a feature's pieces are drawn along. A chain's curve depends on
/// coordinates alone, so neighbours agree on it. It is not certified.
Status healer_heal(Healer *healer, Index feature, List edges);

#endif
