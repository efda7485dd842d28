// Mending the faults that fitting and rounding give a polygon of a drawing where its sides touch.
#ifndef VESICA_DRAWING_MEND_H
#define VESICA_DRAWING_MEND_H

#include "builders/normalize/normalize.h"
#include "formats/drawing/drawing.h"

/// Replaces a polygon by those of its map, which are valid, and gives the error of that.
Status polygon_repair(Task *task, Geometry *polygon, Precision precision, double *error);

/// Repairs a polygon if it overlaps itself by no more than a sliver of `width`, and says whether it did.
Status fitting_repair_slivers(Task *task, Fitting *fitting, Geometry *polygon, double width, bool *is_valid);

/// Opens the cusps and the points of tangency that have closed, and says whether the polygon is then valid.
Status fitting_ease(Task *task, Fitting *fitting, Geometry *polygon, bool *is_valid);

/// Does whichever of those helps. Any other fault, such as a figure of eight, is the drawing's own, and
/// stays.
Status fitting_mend(Task *task, Fitting *fitting, Geometry *polygon, bool *is_valid);

#endif
