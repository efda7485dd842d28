// Removing a lens without changing what touches what. One of its edges keeps to its own side of the other,
// closely, from their common end to just past the crossing.
#ifndef VESICA_LENSES_DETOUR_H
#define VESICA_LENSES_DETOUR_H

#include "curve/lens.h"

/// A line or an arc by its points alone. A line's through point is its start.
typedef struct {
    Point start, through, end;
} Leg;

static inline Leg leg_of(Curve curve)
{
    return (Leg){curve.start, curve_arc(curve) ? curve_arc(curve)->through : curve.start, curve.end};
}

static inline bool leg_is_arc(Leg leg)
{
    return !point_equal(leg.through, leg.start);
}

static inline Leg leg_reversed(Leg leg)
{
    return (Leg){leg.end, leg_is_arc(leg) ? leg.through : leg.end, leg.start};
}

/// Whether it runs the way in which a detour names it.
static inline bool leg_is_forward(Leg leg)
{
    return !point_precedes(leg.end, leg.start);
}

static inline Leg leg_forward(Leg leg)
{
    return leg_is_forward(leg) ? leg : leg_reversed(leg);
}

/// What takes the place of an edge in every ring that has it.
typedef struct {
    Leg edge, other;  ///< Forward. It keeps clear of the other.
    Leg pieces[2];    ///< In the same direction.
    double errors[2]; ///< How far each is from the edge.
    int count;
    Point origin; ///< The end at which the lens was.
    double reach; ///< How far from there the edge is changed.
    bool waits;   ///< For a later round.
} Detour;

/// The first edge of the lens takes it if it can. Says whether there is a detour that exact arithmetic finds
/// clear of the other edge, and that moves its own by no more than a few times the tolerance.
bool detour_around(Scratch *scratch, Lens lens, double tolerance, Detour *detour);

#endif
