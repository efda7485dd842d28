// Which way three points turn.
#ifndef VESICA_NUMBER_ORIENTATION_H
#define VESICA_NUMBER_ORIENTATION_H

#include "number/double_double.h"
#include "number/real.h"

int orientation_exactly(Scratch *scratch, Point a, Point b, Point c);

/// 1 if `c` is left of the line from `a` to `b`, -1 if it is right, and 0 if it is on it.
static inline int orientation(Scratch *scratch, Point a, Point b, Point c)
{
    // Each product has three roundings, and the fourth is margin.
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    if (fabs(left - right) > 4 * ROUNDOFF * (fabs(left) + fabs(right)) + UNDERFLOW_ERROR)
        return sign_of(left - right);
    return orientation_exactly(scratch, a, b, c);
}

/// The cross product of the steps from `a` to `b` and from `c` to `d`, in double-double.
static inline DoubleDouble dd_cross(Point a, Point b, Point c, Point d)
{
    return dd_sub(dd_mul(dd_sum(b.x, -a.x), dd_sum(d.y, -c.y)), dd_mul(dd_sum(b.y, -a.y), dd_sum(d.x, -c.x)));
}

#endif
