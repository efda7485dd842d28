// Writing cells of a map of lines and arcs into a drawing.
#ifndef VESICA_OPS_SKETCH_H
#define VESICA_OPS_SKETCH_H

#include "map/outline.h"
#include "ops/select.h"
#include "ops/strokes.h"

/// Chains of edges that are written as one. Both are NULL if there are none.
typedef struct {
    const bool *is_skipped;     ///< For each vertex: whether it is inside a chain.
    const Shape *const *shapes; ///< For each edge, the shape of its whole chain.
} Joins;

typedef struct {
    Task *task;
    const Chart *chart;
    Joins joins;
    Outline outline;
    Strokes strokes;
    Indices points;
} Sketcher;

/// For faces alone, a chart needs only its map and an input without Z and M, which may be empty.
Status sketcher_init(Task *task, const Chart *chart, Sketcher *sketcher);

/// Adds the polygons, lines and points of a piece to the current feature of `out`, which gains the
/// input's Z and M.
Status sketch_piece(Sketcher *sketcher, Piece piece, const Lineage *lineage, Drawing *out);

/// Adds the union of some bounded faces.
Status sketch_faces(Sketcher *sketcher, List faces, Drawing *out);

/// Adds one line, along half-edges that follow each other.
Status sketch_line(Sketcher *sketcher, List halves, Drawing *out);

#endif
