// Strokes in the forms that DXF has for them, which entities and the loops of hatches share.
#ifndef VESICA_DXF_WRITE_CURVES_H
#define VESICA_DXF_WRITE_CURVES_H

#include "dxf/write.h"

/// Strokes that each start where the last one ended.
typedef struct {
    const Stroke *at;
    size_t count;
} Run;

size_t count_kind(Run run, StrokeKind kind);

/// A run of segments and arcs as the vertices of a polyline, with their bulges.
int64_t count_vertices(Run run, bool closed);
void put_vertices(Buffer *text, Run run, bool closed, bool always_bulge);

/// `flags` say where the loop lies (see codes.h).
void put_hatch_loop(Buffer *text, Run ring, int flags);

/// Returns a stroke as one or two parts. Angles cannot tell an arc that all but closes from a tiny one.
int split_if_nearly_whole(Stroke stroke, Stroke parts[2]);

/// An elliptical arc as DXF has it: by its principal axes, with parameters that rise anticlockwise.
typedef struct {
    Xyz centre, major;
    double ratio;
    double from, to; ///< In degrees.
    bool is_whole;
} Principal;

Principal principal_of(Stroke stroke);

/// A stroke's own spline, which ends exactly where its neighbours do.
Freeform *trimmed_spline(Stroke stroke);

bool is_rational(const Freeform *spline);
size_t knot_count(const Freeform *spline);

#endif
