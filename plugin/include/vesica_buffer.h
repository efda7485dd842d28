/// \file
/// Buffers and offset curves with true arcs. Include `vesica.h`, which includes this.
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

/// A side of a line, as seen along it.
typedef enum {
    VESICA_SIDE_BOTH = 0,
    VESICA_SIDE_LEFT = 1,
    VESICA_SIDE_RIGHT = 2,
} vesica_side;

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

/// `vesica_buffer`, at one side of each line, or at the other if the distance is negative. The ends are
/// then flat. Areas and points have no sides, and get their usual buffer.
VESICA_API vesica_status vesica_buffer_side(vesica_context *context, const void *a, size_t a_size,
                                            double distance, vesica_side side, vesica_join join,
                                            vesica_cap cap, double mitre_limit, unsigned char **wkb,
                                            size_t *size);

/// A `vesica_piece_fn` that also receives the piece's pass, which counts from 1.
typedef int (*vesica_pass_fn)(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                              size_t parent_count, int64_t pass);

/// `vesica_layer_buffer` with a side, at each feature's distance, then at twice that, and so on for at most
/// `passes` passes. A feature drops out once nothing is left of it, after one pass if its distance is 0,
/// and at once if that is NaN. All pieces of one pass come before those of the next.
VESICA_API vesica_status vesica_layer_buffer_passes(vesica_context *context, const vesica_layer *layer,
                                                    const double *distances, size_t distance_count,
                                                    vesica_side side, vesica_join join, vesica_cap cap,
                                                    double mitre_limit, int64_t passes, int dissolve,
                                                    vesica_pass_fn piece, void *user);

/// The curve at `distance` to the left of each line, or to its right if that is negative, without Z or M.
/// It runs the same way, and lacks what would come nearer to that line, so it may have several parts or
/// none. Areas give the outline of their buffer, clockwise around them, and points give nothing.
VESICA_API vesica_status vesica_offset(vesica_context *context, const void *a, size_t a_size, double distance,
                                       vesica_join join, double mitre_limit, unsigned char **wkb,
                                       size_t *size);

/// `vesica_offset` for each feature, which is its piece's one parent. `distance_count` is 1, or the number
/// of features. A feature whose distance is NaN gives nothing.
VESICA_API vesica_status vesica_layer_offset(vesica_context *context, const vesica_layer *layer,
                                             const double *distances, size_t distance_count, vesica_join join,
                                             double mitre_limit, vesica_piece_fn piece, void *user);

/// If nonzero, buffers and offsets take their input for a drawing that was saved with few decimals. Joints
/// that are tangent but for that stay tangent, and a fillet that is offset by its own radius becomes a
/// corner. The error bound includes what this moves. The default is 0.
VESICA_API void vesica_context_set_rounded_input(vesica_context *context, int is_rounded);

#ifdef __cplusplus
}
#endif

#endif
