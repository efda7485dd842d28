// Tracing the segments of a result back to those of the input.
//
// Within a geometry, a segment is named by its first point. Beside WKB, it is named by its ordinal.
#ifndef VESICA_GEOMETRY_PROVENANCE_H
#define VESICA_GEOMETRY_PROVENANCE_H

#include "geometry/geometry.h"

/// Makes each segment of the paths from `first_path` on its own origin, as a feature of an input layer.
Status provenance_begin(Arena *arena, Geometry *geometry, Index first_path, Index layer, Index feature);

/// Gives those paths the provenance that was exported with their WKB.
Status provenance_import(Arena *arena, Geometry *geometry, Index first_path, Provenances by_ordinal);

/// Replaces `by_ordinal` by the provenance of all paths.
Status provenance_export(Arena *arena, const Geometry *geometry, Provenances *by_ordinal);

/// The share of the input segment at a share of the stretch. It is exact at the stretch's ends.
double provenance_share(Provenance stretch, double share);

/// Notes that the segment of `out` that starts at its last point runs along a segment of `input`, between
/// two points that are in the order of that segment, or against it. A segment of `input` has one origin at
/// most.
Status provenance_follow(Task *task, const Geometry *input, Index segment, Point from, Point to,
                         bool is_against, Geometry *out);

#endif
