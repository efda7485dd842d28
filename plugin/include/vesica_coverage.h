/// \file
/// Cleaning a coverage, which is a layer of areas that meet without overlaps or gaps. Include `vesica.h`,
/// which includes this.
#ifndef VESICA_COVERAGE_H
#define VESICA_COVERAGE_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Which of the features that overlap gets the overlap. Of equals, it is the first.
typedef enum {
    VESICA_MERGE_LONGEST_BORDER = 0,
    VESICA_MERGE_MAX_AREA = 1,
    VESICA_MERGE_MIN_AREA = 2,
    VESICA_MERGE_MIN_INDEX = 3,
} vesica_merge_strategy;

/// Hears that a feature gained an area, or lost one if `area` is negative. A feature may do both, and several
/// times. `wkb` is that area, or NULL for the balance of snapping. Return nonzero to cancel.
typedef int (*vesica_area_change_fn)(void *user, int64_t feature, double area, const unsigned char *wkb,
                                     size_t size);

/// The usual snapping distance for a layer: the diameter of its extent over 1e8.
VESICA_API double vesica_layer_snapping_distance(const vesica_layer *layer);

/// Makes a layer of areas a coverage. What lies within `snapping_distance`, or the context's tolerance if
/// that is larger, is merged. Each overlap goes to one feature. An enclosed gap goes to its neighbours if no
/// circle wider than `maximum_gap_width` fits into it.
///
/// `priorities` is NULL, or has a number for each feature, with NaN as the lowest. A feature of higher
/// priority wins each overlap, and the others snap to it. Each piece is a feature, which is its one parent. A
/// feature of which nothing is left has no piece. `change` may be NULL.
VESICA_API vesica_status vesica_layer_clean(vesica_context *context, const vesica_layer *layer,
                                            double snapping_distance, double maximum_gap_width,
                                            vesica_merge_strategy strategy, const double *priorities,
                                            vesica_piece_fn piece, vesica_area_change_fn change, void *user);

/// Makes `vesica_layer_clean` and `vesica_layer_overlay` merge each polygon of less than this area into the
/// neighbour with which it has the longest border. One without neighbours stays. The default is 0.
VESICA_API vesica_status vesica_context_set_minimum_area(vesica_context *context, double area);

#ifdef __cplusplus
}
#endif

#endif
