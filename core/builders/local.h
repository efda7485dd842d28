// Working from a local origin, so that coordinates far from the true one cost no digits.
#ifndef VESICA_BUILDERS_LOCAL_H
#define VESICA_BUILDERS_LOCAL_H

#include "builders/method.h"

/// A point in the box whose difference from any other there is exact. It is (0, 0) unless the box is far
/// from that for its size.
Point local_origin(Box box);

/// The same problem as seen from `origin`. Polynomials and what lies in the box move exactly.
Status problem_from_origin(Arena *arena, const Problem *problem, Point origin, Problem *local);

#endif
