// Where the user units of an SVG file lie in the drawing.
#ifndef VESICA_SVG_PAPER_H
#define VESICA_SVG_PAPER_H

#include "formats/svg/document.h"
#include "formats/svg/values.h"

#define MILLIMETRE 1e-3

typedef struct {
    Transform
        frame; ///< It turns y up. The origin is the page's lower left corner, or where `vesica:origin` says.
    Point viewport; ///< In user units.
    double unit;    ///< The millimetre, or 0 if the file has no size.
    bool is_in_pixels;
} Paper;

Status paper_read(const Document *document, Paper *paper);

#endif
