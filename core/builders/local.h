// Working from a local origin, so that coordinates far from the true one cost no digits.
#ifndef VESICA_BUILDERS_LOCAL_H
#define VESICA_BUILDERS_LOCAL_H

#include "builders/method.h"

/// A point whose difference from any in the box is exact: in each coordinate the middle, or else 0.
Point exact_origin(Box box);

/// The same where the box is far from (0, 0) for its size, and otherwise that.
Point local_origin(Box box);

/// The same problem as seen from `origin`. Polynomials and what lies in the box move exactly.
Status problem_from_origin(Arena *arena, const Problem *problem, Point origin, Problem *local);

#endif
