// Where a feature is thinner than the error of flattening, the chords of its two sides can change places. The
// face between them is then covered by that feature and by the neighbours on both sides.
#ifndef VESICA_OPS_INVERSION_H
#define VESICA_OPS_INVERSION_H

#include "ops/labelled_map.h"

/// Replaces a map that was flattened by one that gives each such face to one neighbour. The features from
/// `first_method` on are another layer.
Status settle_inversions(Task *task, const LabelledMap **labelled, Index first_method);

#endif
