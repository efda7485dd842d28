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

/// The table's `course`, without the call for a straight segment.
static inline Course curve_course(Scratch *scratch, Curve curve)
{
    return curve_is_line(curve) ? (Course){point_precedes(curve.start, curve.end), 0}
                                : curve_ops(curve)->course(scratch, curve);
}

#endif
