// A coarse inside of many overlapping polygons. In their union it replaces all that lie wholly within it.
//
// The interior mask is the cells of a grid that are each well inside one polygon. So it adds nothing to the
// union, and none of its edges is on the union's boundary.
#ifndef VESICA_PREFILTER_INTERIOR_MASK_H
#define VESICA_PREFILTER_INTERIOR_MASK_H

#include "geometry/geometry.h"

typedef struct {
    Point centre;
    double radius;
} Disk;

/// A disk about the middle of `box` that is `margin` inside the polygon whose shell is `shell`. Its radius
/// is not positive if there is none.
Disk disk_inside(Scratch *scratch, const Geometry *geometry, Index shell, Box box, double margin);

typedef struct {
    Point origin;
    double cell;
    Index columns, rows;
    bool *is_solid; ///< Row by row.
} InteriorMask;

/// Builds the mask of the cells inside some disks. It has no cells if they are too small for their spread.
Status interior_mask_build(Arena *arena, const Disk *disks, Index count, InteriorMask *mask);

bool interior_mask_covers(const InteriorMask *mask, Box box);

/// Adds the interior mask to the current feature, as rectangles.
Status interior_mask_draw(Arena *arena, const InteriorMask *mask, Geometry *geometry);

#endif
