// Splinters are the segments of a buffer that only rounding gives any length.
//
// A fillet that is offset by its own radius becomes a corner. If its drawing was rounded, the two differ a
// little, and a speck of the arc is left. Where the offsets of curves that touch cross each other, a stub
// is left that runs on along one of them.
#ifndef VESICA_BUFFER_SPLINTERS_H
#define VESICA_BUFFER_SPLINTERS_H

#include "ops/buffer/offset.h"

typedef struct {
    double speck; ///< A segment this short is a splinter.
    double stub;  ///< So is one this short, if it is within `slack` of a neighbour's line or circle.
    double slack;
} Splinters;

Splinters splinters_of(const Offset *offset);

/// Closes up the splinters of valid polygons or of lines, unless that would make them invalid, and adds how
/// far they move to `error`.
Status splinters_remove(Task *task, Splinters splinters, Geometry *polygons, double *error);

#endif
