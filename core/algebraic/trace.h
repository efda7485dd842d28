// Laying the tracks of each kind of input curve.
#ifndef VESICA_ALGEBRAIC_TRACE_H
#define VESICA_ALGEBRAIC_TRACE_H

#include "algebraic/input_curve.h"
#include "algebraic/stretch.h"

#define NO_BRANCH_OF_VERTICAL "a vertical line has no branch over a range of x"

/// A point at which a polynomial seems to be singular, or to stand vertical without a plain turn.
typedef struct {
    Point place;
    const InputCurve *input_curve;
} SingularPoint;

typedef ARRAY(SingularPoint) SingularPoints;

/// A zeroed tracing is empty.
typedef struct {
    ARRAY(Track *) tracks;
    ARRAY(Point) points; ///< Isolated points.
    SingularPoints singular_points;
} Tracing;

/// Appends what an input curve has in a box, and perhaps more. A polynomial's repeated factors count once.
Status trace_input_curve(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing);

/// Lays the track of a line or an arc.
Status trace_curve(Task *task, Curve curve, Track **track);

/// The stretch of an edge of any shape. A line or an arc gets a new track.
Status trace_edge(Task *task, Curve curve, Stretch *stretch);

/// A box that holds an input curve other than a polynomial.
Box input_curve_box(Scratch *scratch, const InputCurve *input_curve);

Point ellipse_point(const Ellipse *ellipse, double t);

#endif
