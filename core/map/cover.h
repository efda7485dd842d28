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
/// feature is the union of its polygons. Of `input`, this reads only the paths, `path_of` and the
/// feature count, so a builder of other curves can describe its loops without points.
Status map_cover_faces(Task *task, const Map *map, const Geometry *input, Lists *covers);

#endif
