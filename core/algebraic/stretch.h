// Stretches of tracks, and their row in the table of curve operations.
#ifndef VESICA_ALGEBRAIC_STRETCH_H
#define VESICA_ALGEBRAIC_STRETCH_H

#include "algebraic/track.h"
#include "curve/curve.h"

/// A track from one parameter to another, in either direction.
typedef struct {
    const Track *track;
    double from, to;
} Stretch;

/// The part of a stretch that lies on one piece, between two of the piece's parameters.
typedef struct {
    const TrackPiece *piece;
    Index index;
    double from, to;
} Portion;

static inline Stretch stretch_reversed(Stretch stretch)
{
    return (Stretch){stretch.track, stretch.to, stretch.from};
}

/// The number of a stretch's portions, which is 1 or more.
static inline Index stretch_portions(Stretch stretch)
{
    double low = lesser(stretch.from, stretch.to), high = greater(stretch.from, stretch.to);
    Index first = (Index)low, last = (Index)high;
    return last > first ? last - first + (high > last) : 1;
}

/// Portions are counted from the stretch's start.
static inline Portion stretch_portion(Stretch stretch, Index i)
{
    Index first = (Index)lesser(lesser(stretch.from, stretch.to), stretch.track->pieces.count - 1);
    Index index = first + (stretch.from <= stretch.to ? i : stretch_portions(stretch) - 1 - i);
    return (Portion){&stretch.track->pieces.at[index], index, piece_parameter(index, stretch.from),
                     piece_parameter(index, stretch.to)};
}

/// As `piece_reach`, within a portion.
double portion_reach(Portion portion, Point axis, Point point);

Box portion_box(Portion portion);
Box stretch_box(Stretch stretch);

// What follows is for stretches that are x-monotone and run rightward.

/// The x at which a portion other than the first starts.
double stretch_entry(Stretch stretch, Index i);

/// The last portion that starts left of `x`, or else the first.
Index stretch_portion_over(Stretch stretch, double x);

/// A portion at `x`, or at its nearer end. The velocity points rightward.
Motion portion_at(Portion portion, double x);

/// A stretch at `x`, or at its nearer end. The velocity points rightward.
Motion stretch_at(Stretch stretch, double x);

/// The place on a stretch that is beside a point.
typedef struct {
    double t, distance;
} Foot;

/// The distance is never too small, and is at most a twentieth too large if it is within `radius`.
Foot stretch_foot(Stretch stretch, Point point, double radius);

/// Gives an edge the shape of a stretch. The edge's ends may lie a little off the stretch's. Its course
/// is rightward even so.
Status stretch_shape(Arena *arena, Stretch stretch, const Shape **shape);

/// The stretch that is a curve's shape, or NULL if the curve is something else.
const Stretch *curve_stretch(Curve curve);

#endif
