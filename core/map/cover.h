// Labelling: which features cover each face of a map.
#ifndef VESICA_MAP_COVER_H
#define VESICA_MAP_COVER_H

#include "geometry/geometry.h"
#include "map/map.h"

/// The most pairs of a face and a feature that covers it, in one map.
enum { MAX_COVERS = 100000000 };

/// Lists for each face the features that cover it, in rising order.
///
/// A ring encloses what it winds around, either way. A polygon is its shell less its holes, and a
/// feature is the union of its polygons.
Status map_cover_faces(Task *task, const Map *map, const Geometry *input, Lists *covers);

/// Lists for each face the features with a ring that winds around it the other way than around most of its
/// area.
Status map_find_inversions(Task *task, const Map *map, const Geometry *input, Lists *inversions);

/// `map_cover_faces` for a map whose labels name loops in place of segments. A loop is any set of closed
/// curves, such as the boundary of a region, and covers the faces that it winds around.
Status map_cover_faces_by_loops(Task *task, const Map *map, Index loop_count, Lists *covers);

#endif
