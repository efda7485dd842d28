// The given curves in validated arithmetic. Nothing here comes from their tracks.
#ifndef VESICA_CERTIFY_LOCUS_H
#define VESICA_CERTIFY_LOCUS_H

#include "algebraic/input_curve.h"
#include "base/task.h"
#include "number/ball_system.h"

/// Coordinates in which a box lies within -1 to 1. Its sides are exact there.
typedef struct {
    Point origin;
    int exponent; ///< A unit is 2 to this power.
    Box box;
} Viewport;

Viewport viewport_around(Box box);

/// Each is rounded.
Point viewport_point(const Viewport *viewport, Point given);
Point viewport_user_point(const Viewport *viewport, Point local);

typedef enum {
    LOCUS_ABSENT,    ///< It has no point in the box.
    LOCUS_UNKNOWN,   ///< Nothing can be proved of it.
    LOCUS_IMPLICIT,  ///< The zeros of f. It runs along (f_y, -f_x), with the positive side on its left.
    LOCUS_PARAMETRIC ///< The points (x/w, y/w), for t from -1 to 1.
} LocusKind;

typedef struct {
    LocusKind kind;
    BallForm f;
    bool is_singular; ///< Whether it is in doubt already, so that its turns are not searched for.

    const InputCurve *given;
    BallSeries x, y, w;
    Box box;
    bool is_closed;
    bool is_upright[2]; ///< Whether its tangent is exactly vertical at its start, and at its end.
} Locus;

Status locus_of_curve(Task *task, const Viewport *viewport, const InputCurve *given, Locus *locus);

/// The line of the points whose dot product with `normal` is `level`, in the viewport's coordinates.
Status locus_of_line(Arena *arena, Point normal, double level, Locus *locus);

// What follows is for parametric loci.

BallPoint locus_point(const Locus *locus, Ball t);

/// A vector along which it runs at t.
BallPoint locus_heading(const Locus *locus, Ball t);

/// Sets a zero series to the numerator of the derivative of a coordinate, which is `x` or `y`.
void locus_speed(BallSeries *speed, const Locus *locus, BallSeries coordinate);

/// Whether two ends, each 0 for the start or 1, are known to be one point.
bool loci_share_end(const Locus *a, int end_of_a, const Locus *b, int end_of_b);

#endif
