// What an SVG file for a cutter holds. It is kept until the end, since the page depends on all of it.
#ifndef VESICA_SVG_WRITE_H
#define VESICA_SVG_WRITE_H

#include "base/task.h"
#include "formats/svg/values.h"
#include "geometry/geometry.h"

typedef struct {
    Index layer;  ///< Its place among the sheet's, or NONE.
    Paint colour; ///< Negative for none.
} Ink;

typedef struct {
    Ink ink, hole_ink;
    const char *fields; ///< As markup.
} SheetFeature;

typedef struct {
    double unit; ///< That of the geometry, in metres.
    bool has_outlines;
    Geometry geometry; ///< With ellipses and splines.
    /// For outlines, a feature for each of those paths: a shell in lines and arcs if it is closed, or else
    /// nothing.
    Geometry contours;
    ARRAY(SheetFeature) features;
    const char *const *layers;
    Box extent;
} Sheet;

/// Appends the sheet as an SVG document.
Status sheet_write(Task *task, const Sheet *sheet, Text *svg);

#endif
