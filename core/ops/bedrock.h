// The solid inside of a heap of polygons, which can stand in for all those that lie wholly within it.
//
// Bedrock is the cells of a grid that are each well inside one polygon. So it adds nothing to the union,
// and none of its edges is on the union's boundary.
#ifndef VESICA_OPS_BEDROCK_H
#define VESICA_OPS_BEDROCK_H

#include "map/drawing.h"

typedef struct {
    Point centre;
    double radius;
} Disk;

/// A disk about the middle of `box` that is `margin` inside the polygon whose shell is `shell`. Its radius
/// is not positive if there is none.
Disk disk_inside(Scratch *scratch, const Drawing *drawing, Index shell, Box box, double margin);

typedef struct {
    Point origin;
    double cell;
    Index columns, rows;
    bool *is_solid; ///< Row by row.
} Bedrock;

/// Lays the bedrock under some disks. It has no cells if they are too small for their spread.
Status bedrock_lay(Arena *arena, const Disk *disks, Index count, Bedrock *bedrock);

bool bedrock_buries(const Bedrock *bedrock, Box box);

/// Adds the bedrock to the current feature, as rectangles.
Status bedrock_draw(Arena *arena, const Bedrock *bedrock, Drawing *drawing);

#endif
