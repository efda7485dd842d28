// The orientations that the filter leaves open.
#include "number/orientation.h"

int orientation_exactly(Scratch *scratch, Point a, Point b, Point c)
{
    if (((a.x == b.x || a.y == c.y) && (a.y == b.y || a.x == c.x)) || point_equal(b, c))
        return 0;
    Evaluation *r = &(Evaluation){scratch_clear(scratch), false};
    return real_sign(r, real_cross(r, real_step(r, a, b), real_step(r, a, c)));
}
