// What the builders take for granted of their input, as checks (see `base/check.h`).
#ifndef VESICA_BUILDERS_PRECONDITIONS_H
#define VESICA_BUILDERS_PRECONDITIONS_H

#include "base/check.h"
#include "builders/method.h"
#include "geometry/geometry.h"

/// The input of `normalize` is as `geometry/geometry.h` describes it.
Status geometry_check(Task *task, const Geometry *geometry);

/// Each ring belongs to a polygon. Labelling needs that, and `normalize` does not.
Status geometry_check_polygons(Task *task, const Geometry *geometry);

/// The input curves of the other builders are as `algebraic/input_curve.h` describes them.
Status problem_check(Task *task, const Problem *problem);

#endif
