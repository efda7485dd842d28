// The geometry of a DXF file's model space, with blocks inserted and in world coordinates.
#ifndef VESICA_DXF_DRAWING_H
#define VESICA_DXF_DRAWING_H

#include "dxf/freeform.h"
#include "dxf/tags.h"

typedef struct {
    Entry entry;
    const char *layer; ///< As in the file. An entity on layer 0 of a block has the layer of the INSERT.
    const char *block; ///< The innermost block that holds it, or NULL.
    /// Its trails. Only a HATCH has several: shells are the loops that count at any depth, and holes
    /// are those that count only if fewer than `fill_depth` loops are around them.
    size_t first, count;
    size_t fill_depth;
} Entity;

/// The entities of one kind that were left out.
typedef struct {
    const char *kind;
    int64_t count;
} Skipped;

typedef VECTOR(Freeform *) Freeforms;

/// Zero it, and set the job and the path of its tags.
typedef struct {
    Tags tags;
    int units; ///< The code of $INSUNITS.
    Figure figure;
    VECTOR(Entity) entities;
    Freeforms curves; ///< Owns the curves of the figure.
    VECTOR(Skipped) skipped;
    char **layers; ///< All layers that were met, as UTF-8.
} DxfDrawing;

/// Reads a file's bytes. `layer`, unless NULL, is the one drawing layer to keep, as UTF-8.
bool dxf_read(DxfDrawing *drawing, const void *bytes, size_t size, const char *layer);

/// Converts all coordinates from one unit to another. Both are lengths in any third unit.
void dxf_rescale(DxfDrawing *drawing, double from, double to);

void dxf_skip(DxfDrawing *drawing, const char *kind);
void dxf_drawing_free(DxfDrawing *drawing);

#endif
