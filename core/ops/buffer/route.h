// What a buffer is drawn along: closed loops of legs, each with the buffer on its right.
//
// A ring is one loop. A line is walked there and back, which makes its ends corners of half a turn.
#ifndef VESICA_BUFFER_ROUTE_H
#define VESICA_BUFFER_ROUTE_H

#include "geometry/geometry.h"

/// How the offset gets from one leg to the next. A route knows only its caps, until `offset_plan`.
typedef enum {
    CORNER_OPEN,    ///< The offsets part, and a join closes the gap.
    CORNER_CAP,     ///< The end of a line.
    CORNER_SMOOTH,  ///< The offsets meet, but for rounding.
    CORNER_TRIMMED, ///< Two straight offsets cross, and both end there.
    CORNER_NOTCH,   ///< The offsets overlap in some other way, and are linked through the vertex.
} Corner;

/// A segment or an arc. A full circle is a loop of its own, and a point is a circle without radius.
typedef struct {
    Point start, middle, end;
    Point leaving, passing, arriving; ///< The unit tangents at those three.
    double curvature;                 ///< Positive if anticlockwise, and 0 for a segment.
    double length;
    double trimmed; ///< How much of its length the corners at its ends have taken.
    Index previous; ///< The leg before it in its loop.
    Corner corner;  ///< At its start.
} Leg;

/// A zeroed route is empty. The legs of a loop are consecutive.
typedef ARRAY(Leg) Route;

static inline bool leg_is_circle(const Leg *leg)
{
    return leg->curvature != 0 && point_equal(leg->start, leg->end);
}

/// Adds a ring of a valid polygon, with the polygon on its left, or on its right if `inward`.
Status route_add_ring(Task *task, Route *route, const Geometry *geometry, Path ring, bool inward);

/// Adds a ring that may run either way, as a polygon without holes, if a quick test shows it to be valid.
Status route_try_ring(Task *task, Route *route, const Geometry *geometry, Path ring, bool inward);

/// Adds both sides of a line, or a point. A point is a segment without length unless it `is_round`.
Status route_add_line(Task *task, Route *route, const Geometry *geometry, Path line, bool is_round);

#endif
