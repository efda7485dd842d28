// Redrawing the features of a labelled map with fewer lines and arcs, and the same topology.
#ifndef VESICA_OPS_SIMPLIFY_SIMPLIFY_H
#define VESICA_OPS_SIMPLIFY_SIMPLIFY_H

#include "ops/consumer.h"
#include "ops/simplify/style.h"

typedef struct {
    Style style;
    double straightening; ///< Unless it is 0, arcs first become chords within it. The precision must be full.
    Precision precision;  ///< That of the map.
    Box window;           ///< Within this, the map is that of all input.
} Simplification;

typedef struct {
    /// Unless it is empty, the pieces depend on this box, which the window lacks, and none was given.
    Box lack;
    double error_bound; ///< How far the pieces are from the input.
} Outcome;

/// Gives each feature that is wanted as a piece, whose one parent it is. The piece depends only on the input,
/// and never on the window or on what else is wanted. No chain of the map may be collapsed.
Status simplify_features(Task *task, const LabelledMap *given, Simplification how,
                         const PieceConsumer *consumer, Outcome *outcome);

#endif
