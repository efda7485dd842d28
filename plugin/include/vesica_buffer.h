/// \file
/// Buffers with true arcs. Include `vesica.h`, which includes this.
#ifndef VESICA_BUFFER_H
#define VESICA_BUFFER_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// How a buffer goes around a corner.
typedef enum {
    VESICA_JOIN_ROUND = 0,
    VESICA_JOIN_MITRE = 1,
    VESICA_JOIN_BEVEL = 2,
} vesica_join;

/// How a buffer goes around the end of a line. A point gives a circle, nothing or a square.
typedef enum {
    VESICA_CAP_ROUND = 0,
    VESICA_CAP_FLAT = 1,
    VESICA_CAP_SQUARE = 2,
} vesica_cap;

/// The area within `distance` of a geometry, without Z or M. A negative distance shrinks areas, and
/// leaves nothing of lines and points. A mitre is cut off at `mitre_limit` times the distance from
/// its corner. That is at least 1, or 0 for the default of 5.
VESICA_API vesica_status vesica_buffer(vesica_context *context, const void *a, size_t a_size, double distance,
                                       vesica_join join, vesica_cap cap, double mitre_limit,
                                       unsigned char **wkb, size_t *size);

/// `vesica_buffer` for each feature, which is its piece's one parent. `distance_count` is 1, or the
/// number of features. If `dissolve` is nonzero the buffers are united in one piece, whose parents
/// are all the features.
VESICA_API vesica_status vesica_layer_buffer(vesica_context *context, const vesica_layer *layer,
                                             const double *distances, size_t distance_count, vesica_join join,
                                             vesica_cap cap, double mitre_limit, int dissolve,
                                             vesica_piece_fn piece, void *user);

#ifdef __cplusplus
}
#endif

#endif
