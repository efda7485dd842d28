// The first edges of a set.
#ifndef VESICA_NORMALIZE_LOAD_H
#define VESICA_NORMALIZE_LOAD_H

#include "builders/normalize/edge_set.h"

/// Adds the spans and points of a drawing, moved onto the grid if there is one. A line without length
/// counts as a point.
Status load_drawing(EdgeSet *set, const Drawing *input);

#endif
