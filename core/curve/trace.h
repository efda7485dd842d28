// Laying the tracks of each kind of source.
#ifndef VESICA_CURVE_TRACE_H
#define VESICA_CURVE_TRACE_H

#include "curve/source.h"
#include "curve/stretch.h"

#define NO_BRANCH_OF_VERTICAL "a vertical line has no branch over a range of x"

/// A zeroed tracing is empty.
typedef struct {
    ARRAY(Track *) tracks;
    ARRAY(Point) points; ///< Isolated points.
} Tracing;

/// Appends what a source has in a box, and perhaps more. A polynomial's repeated factors count once.
Status trace_source(Task *task, const Source *source, Box box, Tracing *tracing);

/// Lays the track of a line or an arc.
Status trace_curve(Task *task, Curve curve, Track **track);

/// The stretch of an edge of any shape. A line or an arc gets a new track.
Status trace_edge(Task *task, Curve curve, Stretch *stretch);

/// A box that holds a source other than a polynomial.
Box source_box(Scratch *scratch, const Source *source);

Point ellipse_point(const Ellipse *ellipse, double t);

#endif
