// Laying the tracks of a square-free polynomial, from stop to stop.
#ifndef VESICA_ALGEBRAIC_FLINT_BRANCHES_H
#define VESICA_ALGEBRAIC_FLINT_BRANCHES_H

#include "algebraic/flint_stops.h"
#include "algebraic/trace.h"

/// Coordinates in which a box lies within -1 to 1. The point (x, y) is `origin + scale (x, y)`.
typedef struct {
    Point origin;
    double scale; ///< A power of two.
    Box box;      ///< The box, in these coordinates.
    Box padded;   ///< The box with a margin, in which the curve is followed.
} Window;

static inline Point window_point(const Window *window, Point local)
{
    return point_add(window->origin, point_scale(local, window->scale));
}

/// The magnitude that bounds the rounding of points in a window.
static inline double window_magnitude(const Window *window)
{
    return greater(fabs(window->origin.x), fabs(window->origin.y)) + window->scale;
}

/// Appends the tracks and isolated points of a polynomial in the window's coordinates. If `input_curve` is a
/// bounded segment, its bounds must be stops, and only its branch is followed.
Status trace_branches(Task *task, const InputCurve *input_curve, const Window *window, const Fibres *fibres,
                      Stops *stops, Tracing *tracing);

#endif
