// Simplifying what lies outside a window, so that a large feature costs only its part in it.
#ifndef VESICA_PREFILTER_TRIM_H
#define VESICA_PREFILTER_TRIM_H

#include "geometry/geometry.h"

/// Adds the paths of `from` to the current feature of `to`. Each run of segments that stays beyond one side
/// of the window becomes a single segment. So every segment that meets the window is kept, and so is the
/// winding number of every point in it.
Status trim_to_window(Task *task, const Geometry *from, Box window, Geometry *to);

/// The same for one path, without giving `to` Z or M. `run_boxes` may be NULL.
Status trim_path(Task *task, const Geometry *from, Path path, Box window, const Box *run_boxes, Geometry *to);

enum { TRIM_RUN = 64 };

static inline Index trim_run_count(const Geometry *geometry)
{
    return geometry->points.count / TRIM_RUN + 1;
}

/// For a geometry that is trimmed again and again: box `i` holds the segments that start at the `TRIM_RUN`
/// points from `i * TRIM_RUN` on, so that trimming can pass over them at once.
Status trim_find_run_boxes(Task *task, const Geometry *geometry, const Box **run_boxes);

#endif
