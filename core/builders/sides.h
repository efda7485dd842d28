// The sides of a problem's box, which follow its input curves in a map's labels.
#ifndef VESICA_BUILDERS_SIDES_H
#define VESICA_BUILDERS_SIDES_H

#include "number/point.h"

/// They run anticlockwise.
typedef enum { SIDE_BOTTOM, SIDE_RIGHT, SIDE_TOP, SIDE_LEFT, SIDE_COUNT } Side;

static inline Point side_start(Box box, Side side)
{
    return (Point){side == SIDE_RIGHT || side == SIDE_TOP ? box.xmax : box.xmin,
                   side == SIDE_TOP || side == SIDE_LEFT ? box.ymax : box.ymin};
}

static inline Side side_next(Side side)
{
    return (side + 1) % SIDE_COUNT;
}

static inline Point side_end(Box box, Side side)
{
    return side_start(box, side_next(side));
}

#endif
