// Segments in the forms that DXF has for them, which entities and the loops of hatches share.
#ifndef VESICA_DXF_WRITE_CURVES_H
#define VESICA_DXF_WRITE_CURVES_H

#include "formats/dxf/write.h"

/// An arc of a greater bulge is halved, since the rounding of its ends would move it.
#define MAX_BULGE 64

/// The centre of an arc of a lesser bulge is too far away to place its ends.
#define FLAT_BULGE 0x1p-26

/// Segments that each start where the last one ended.
typedef struct {
    const Segment *at;
    size_t count;
} SegmentList;

size_t count_kind(SegmentList run, SegmentKind kind);

/// A run of segments and arcs as the vertices of a polyline, with their bulges.
int64_t count_vertices(SegmentList run, bool closed);
void put_vertices(Text *text, SegmentList run, bool closed, bool always_bulge);

/// `flags` say where the loop lies (see codes.h).
Status put_hatch_loop(EntityWriter *writer, SegmentList ring, int flags);

/// Returns a segment as one or two parts. Angles cannot tell an arc that all but closes from a tiny one.
int split_if_nearly_whole(Segment segment, Segment parts[2]);

/// An elliptical arc as DXF has it: by its principal axes, with parameters that rise anticlockwise.
typedef struct {
    Xyz centre, major;
    double ratio;
    double from, to; ///< In degrees.
    bool is_whole;
} Principal;

Principal principal_of(Segment segment);

/// Makes a segment's own spline, which ends exactly where its neighbours do.
Status trim_spline(Arena *arena, Segment segment, Nurbs *spline);

bool is_rational(const Nurbs *spline);

#endif
