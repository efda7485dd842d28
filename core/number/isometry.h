// Rigid moves of the plane.
#ifndef VESICA_NUMBER_ISOMETRY_H
#define VESICA_NUMBER_ISOMETRY_H

#include "number/point.h"

/// A rotation about the origin, given by the image of (1, 0), and then a shift.
typedef struct {
    Point turn, shift;
} Isometry;

#define IDENTITY ((Isometry){{1, 0}, {0, 0}})

static inline Point isometry_turn(Isometry isometry, Point vector)
{
    return point_add(point_scale(isometry.turn, vector.x), point_scale(point_left(isometry.turn), vector.y));
}

static inline Point isometry_apply(Isometry isometry, Point point)
{
    return point_add(isometry_turn(isometry, point), isometry.shift);
}

/// The move that does `first` and then `second`.
Isometry isometry_then(Isometry first, Isometry second);

Isometry isometry_inverse(Isometry isometry);

/// The move that does `move` and then undoes `frame`. It is exact if those are the same.
Isometry isometry_within(Isometry move, Isometry frame);

/// A box that holds a box after a move.
Box isometry_box(Isometry isometry, Box box);

/// A shift rounds a point by this share of its length.
#define MOVE_ACCURACY (2 * ROUNDOFF)

/// A turn rounds a point by this share of its larger coordinate.
#define TURN_ACCURACY (8 * ROUNDOFF)

#endif
