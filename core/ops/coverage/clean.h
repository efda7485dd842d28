// Making a layer of areas a coverage: each face of its map goes to one feature at most.
#ifndef VESICA_COVERAGE_CLEAN_H
#define VESICA_COVERAGE_CLEAN_H

#include "ops/consumer.h"
#include "ops/coverage/ownership.h"

/// The remarks on what a feature has gained or lost.
extern const char CLEAN_GAINED[], CLEAN_LOST[];

/// Gives each wanted feature that owns any face, after what it gained and lost if `tells_changes`. The
/// ownership must be sure. `error_bound` gets how far edges have moved, apart from changing hands.
Status clean_give_features(Task *task, const LabelledMap *labelled, const CleanRules *rules,
                           Ownership ownership, bool tells_changes, const PieceConsumer *consumer,
                           double *error_bound);

#endif
