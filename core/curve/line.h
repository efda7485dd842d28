// Straight segments.
#ifndef VESICA_CURVE_LINE_H
#define VESICA_CURVE_LINE_H

#include "curve/curve.h"

/// The shape of every straight segment.
extern const Shape LINE;

static inline Curve line_between(Point start, Point end)
{
    return (Curve){start, end, &LINE};
}

static inline bool curve_is_line(Curve curve)
{
    return curve.shape == &LINE;
}

#endif
