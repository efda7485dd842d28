// Moving a feature onto those of higher priority.
//
// Normalizing bends an edge through a vertex that is near it. Once that vertex lies on the edge, nothing
// bends.
#ifndef VESICA_COVERAGE_SNAP_H
#define VESICA_COVERAGE_SNAP_H

#include "builders/normalize/normalize.h"
#include "ops/consumer.h"

/// Gives each wanted feature with its points moved onto the vertices, or else the edges, of features of
/// higher priority that are within the tolerance. `error_bound` gets how far that moves an edge.
Status snap_to_priorities(Task *task, const Geometry *input, const double *priorities, Precision precision,
                          const PieceConsumer *consumer, double *error_bound);

#endif
