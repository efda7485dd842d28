// The first edges of a set.
#ifndef VESICA_NORMALIZE_LOAD_H
#define VESICA_NORMALIZE_LOAD_H

#include "builders/normalize/edge_set.h"

/// Adds the segments and points of a geometry, moved onto the grid if there is one. A line without length
/// counts as a point. `has_tolerance` gives the vertices their seniority.
Status load_geometry(EdgeSet *set, const Geometry *input, bool has_tolerance);

#endif
