// The area that raw offset curves wind around.
#ifndef VESICA_BUFFER_WOUND_H
#define VESICA_BUFFER_WOUND_H

#include "builders/normalize/normalize.h"

/// Finds how often the paths of `raw`, from `first_path` on, wind around each face of its map.
Status wound_count(Arena *arena, const Map *map, const Geometry *raw, Index first_path, int **counts);

/// Adds the union of some faces of a map, if any, to `out`, without Z and M.
Status wound_extract_faces(Task *task, const Map *map, List faces, Geometry *out);

// These two add to `out` the points around which the rings of `raw` have a winding number of the sign
// `sense`.

/// Takes any rings, and adds the error of their map to `error`.
Status wound_extract(Task *task, const Geometry *raw, int sense, Precision precision, Geometry *out,
                     double *error);

/// Needs no map, but `is_done` only at full precision, and if the rings are seen to be simple and apart.
Status wound_extract_if_simple(Task *task, const Geometry *raw, int sense, Precision precision, Geometry *out,
                               bool *is_done);

#endif
