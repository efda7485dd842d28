// What a buffer is drawn along: closed loops of legs, each with the buffer on its right.
//
// A ring is one loop. A line is walked there and back, which makes its ends corners of half a turn.
#ifndef VESICA_BUFFER_ROUTE_H
#define VESICA_BUFFER_ROUTE_H

#include "geometry/geometry.h"

/// How the offset gets from one leg to the next. A route knows only its caps and ends, until `offset_plan`.
typedef enum {
    CORNER_OPEN,    ///< The offsets part, and a join closes the gap.
    CORNER_CAP,     ///< The end of a line.
    CORNER_END,     ///< The end of a line of which the route has just one side. Nothing goes around it.
    CORNER_SMOOTH,  ///< The offsets meet, but for rounding.
    CORNER_TRIMMED, ///< Two straight offsets cross, and both end there.
    CORNER_NOTCH,   ///< The offsets overlap in some other way, and are linked through the vertex.
} Corner;

typedef enum {
    LOOP_ANY,       ///< It may cross itself.
    LOOP_SIMPLE,    ///< A simple ring, or both sides of a simple line.
    LOOP_CLOCKWISE, ///< A simple ring with the buffer inside it.
} LoopKind;

/// A side of a line, as seen along it. The values are those of `vesica_side`.
typedef enum { LINE_BOTH_SIDES, LINE_LEFT, LINE_RIGHT } LineSide;

/// A segment or an arc. A full circle is a loop of its own, and a point is a circle without radius.
typedef struct {
    Point start, middle, end;
    Point leaving, passing, arriving; ///< The unit tangents at those three.
    double curvature;                 ///< Positive if anticlockwise, and 0 for a segment.
    double length;
    double trimmed; ///< How much of its length the corners at its ends have taken.
    Index previous; ///< The leg before it in its loop.
    Corner corner;  ///< At its start.
    LoopKind loop;  ///< Of its loop, if it is the first leg.
} Leg;

/// A zeroed route is empty. The legs of a loop are consecutive.
typedef ARRAY(Leg) Route;

static inline bool leg_is_circle(const Leg *leg)
{
    return leg->curvature != 0 && point_equal(leg->start, leg->end);
}

/// The leg after the last one of the loop that holds `leg`, or `limit` if that comes first.
static inline Index route_loop_end(Route route, Index leg, Index limit)
{
    do
        leg++;
    while (leg < limit && route.at[leg].previous == leg - 1);
    return leg;
}

/// Adds a ring of a valid polygon, with the polygon on its left, or on its right if `inward`.
Status route_add_ring(Task *task, Route *route, const Geometry *geometry, Path ring, bool inward);

/// Adds both sides of a line, or a point. A point is a segment without length unless it `is_round`.
Status route_add_line(Task *task, Route *route, const Geometry *geometry, Path line, bool is_round,
                      LoopKind kind);

/// Adds one side of a line, if that has any length. Only bands can be drawn along it.
Status route_add_side(Task *task, Route *route, const Geometry *geometry, Path line, LineSide side);

#endif
