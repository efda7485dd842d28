// Where linework nearly closes.
#ifndef VESICA_OPS_GAPS_H
#define VESICA_OPS_GAPS_H

#include "map/map.h"

typedef struct {
    double width; ///< Infinite if there is no gap.
    Point place;  ///< The loose end beside it.
} LineGap;

/// Finds the least distance from a loose end of a map of lines and arcs to another edge, or to the far end of
/// its own line. A gap is narrower than half the line that leads up to it, so a line that overshoots a
/// junction has none there.
Status map_find_smallest_gap(Task *task, Map *map, LineGap *gap);

#endif
