// Rings as closed contours, held back until the order of all is known.
#ifndef VESICA_DXF_OUTLINES_H
#define VESICA_DXF_OUTLINES_H

#include "formats/dxf/dress.h"
#include "formats/dxf/write.h"

/// Set the arena of its text, which holds the rest too.
typedef struct {
    Text text;        ///< The entity of each ring.
    Indices ends;     ///< For each ring, where that ends.
    Geometry rings;   ///< Each as a feature, in lines and arcs.
    Indices shell_of; ///< For each ring, the one in which it is a hole, or NONE.
} Outlines;

/// Whether each ring is one entity as it is. One that joins an ellipse or a spline to other curves is not.
Status rings_are_entities(Arena *scrap, const Geometry *geometry, bool *answer);

/// Writes the points and lines of a geometry, and holds its rings back. If it has ellipses or splines,
/// `fitted` has the same paths in lines and arcs.
Status outlines_add(Outlines *outlines, EntityWriter *writer, const Outfit *outfit, const Geometry *geometry,
                    const Geometry *fitted);

/// Appends the rings in the order in which to cut them.
Status outlines_write(Task *task, const Outlines *outlines, Text *text);

#endif
