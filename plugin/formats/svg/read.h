// Reads the shapes of an SVG file, with its transforms applied and y pointing up.
#ifndef VESICA_SVG_READ_H
#define VESICA_SVG_READ_H

#include "formats/drawing/drawing.h"

typedef struct {
    const char *layer; ///< The one layer to keep, or NULL for all.
    bool skips_damaged;
} SvgChoice;

/// Fills a drawing that has only its name.
Status svg_read(Task *task, const void *bytes, size_t size, SvgChoice choice, vesica_drawing *drawing);

#endif
