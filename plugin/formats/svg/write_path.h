// Path data for cutters: true curves, in all the digits that they need.
#ifndef VESICA_SVG_WRITE_PATH_H
#define VESICA_SVG_WRITE_PATH_H

#include "algebraic/parametric.h"
#include "formats/text.h"

typedef struct {
    Text *text;
    Arena *scrap;
    double unit;  ///< That of the geometry, in metres.
    Point origin; ///< In millimetres. Subtracting it from any point is exact.
} PathWriter;

/// A point of the geometry in millimetres.
Point point_in_millimetres(Xyz point, double unit);

/// An origin near a box in millimetres, since renderers and cutters work in single precision.
Point origin_near(Box box);

/// Whether SVG has a form for an ellipse or a spline.
bool svg_holds_curve(const Parametric *curve);

/// Appends a subpath. A point is a line without length.
Status path_write(PathWriter *writer, Role role, Segments segments);

#endif
