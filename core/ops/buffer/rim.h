// The rim of a traced offset: the parts of its raw curves that lie inside no strip or wedge.
//
// That is the boundary of the buffer, and also each seam where two offsets meet back to back, as they do in a
// slot that is just twice the distance wide. Each offset along an edge accounts for one winding around the
// face on its left. So an edge is a seam if neither of its faces has more windings than that.
#ifndef VESICA_BUFFER_RIM_H
#define VESICA_BUFFER_RIM_H

#include "builders/normalize/normalize.h"

/// A half-edge with the buffer on its left.
typedef struct {
    Index half;
    Index rank; ///< The least among the offsets that run along it, or NONE (see `Offset`).
} RimEdge;

typedef struct {
    Map map;
    ARRAY(RimEdge) edges;
} Rim;

/// Builds the map of some traced raw curves, and adds its error to `error`.
Status rim_find(Task *task, const Geometry *raw, Precision precision, Rim *rim, double *error);

/// Adds the rim to `out`, as traced lines that together wind once around the buffer.
Status rim_extract(Task *task, const Geometry *raw, Precision precision, Geometry *out, double *error);

/// Extends the current path of `out`, which is empty or ends at the origin of a half-edge, along that.
Status rim_draw_half(Arena *arena, const Map *map, Index half, Geometry *out);

#endif
