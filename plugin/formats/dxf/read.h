// Reads the model space of a DXF file, with its blocks inserted and in world coordinates.
#ifndef VESICA_DXF_READ_H
#define VESICA_DXF_READ_H

#include "formats/drawing/drawing.h"

typedef struct {
    const char *layer; ///< The one drawing layer to keep, as UTF-8, or NULL for all.
    bool skips_damaged, reads_widths, keeps_other;
} DxfChoice;

/// Fills a drawing that has only its name.
Status dxf_read(Task *task, const void *bytes, size_t size, DxfChoice choice, vesica_drawing *drawing);

#endif
