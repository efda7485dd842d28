// How ellipses and splines pass through tools that know lines and arcs.
//
// The sweep finds where they truly meet other curves. Between those meetings, arcs stand in for them.
// A result is then made of pieces of those arcs, by which the DXF writer knows the curves again.
#ifndef VESICA_DXF_FITTING_H
#define VESICA_DXF_FITTING_H

#include "dxf/drawing.h"

/// A point where a freeform stroke meets another curve.
typedef struct {
    size_t stroke;
    double t;
    Xyz point;
} Meeting;

/// A segment or an arc that stands in for a stretch of a curve.
typedef struct {
    Stroke stroke;
    Freeform *curve;
    double from, to;
} StandIn;

/// Zero it, and set its drawing.
typedef struct {
    const DxfDrawing *drawing;
    double max_error;         ///< 0 for a millionth of each curve's size.
    double error;             ///< The most that any stand-in may stray.
    double resolution;        ///< The most that rounding may move a point of the job.
    VECTOR(Meeting) meetings; ///< In the order of their strokes.
    VECTOR(StandIn) stand_ins;
    CPLQuadTree *index; ///< Of the stand-ins.
} Fitting;

/// The drawings of a job. Either may be NULL.
typedef struct {
    Fitting *sides[2];
} Fittings;

/// Points nearer than this share of a curve's size are one meeting.
#define MEETING_SHARE 1e-9

/// Arranges the curves of the drawings with the sweep, and notes their meetings.
vesica_status fittings_find_meetings(Fittings fittings, vesica_context *context);

/// Extends the last trail of `figure` by a trail of the drawing, in segments and arcs. Returns false
/// if that passes the limit on stand-ins.
bool fitting_add_trail(Fitting *fitting, Trail trail, Figure *figure);

/// Replaces `restored` by `figure`, with each run of stand-ins as one stretch of its curve. All
/// trails must have been added by now.
void fittings_restore(Fittings fittings, const Figure *figure, Figure *restored);

void fitting_free(Fitting *fitting);

#endif
