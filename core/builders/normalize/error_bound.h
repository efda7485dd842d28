// How far normalization has moved the input.
#ifndef VESICA_NORMALIZE_ERROR_BOUND_H
#define VESICA_NORMALIZE_ERROR_BOUND_H

#include "builders/normalize/edge_set.h"

/// Measures each edge that is not verbatim against the segments that it stands for. `magnitude` is the
/// largest coordinate. The bound is 0 only if nothing has changed.
Status measure_error_bound(EdgeSet *set, const Geometry *input, double magnitude, double *bound);

#endif
