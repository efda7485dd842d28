// Replacing a line or an arc by a chain of edges through given vertices.
#ifndef VESICA_NORMALIZE_PIECES_H
#define VESICA_NORMALIZE_PIECES_H

#include "builders/normalize/edge_set.h"

/// The cosine of half of about 190°. An arc of more is ill-conditioned in its ends, so no piece is.
#define WIDE_COS_HALF (-0.09)

static inline bool curve_is_wide(Curve curve)
{
    return curve_arc(curve) && curve_arc(curve)->cos_half < WIDE_COS_HALF;
}

/// A curve that is being replaced, with the vertices that now stand for its ends.
typedef struct {
    Curve curve;
    Index start, end;
    Label label;
    bool straighten;  ///< Whether its pieces are to be straight, whatever their sagitta.
    bool must_shrink; ///< Whether to pass over a cut that would make a piece as long as the parent.
} Parent;

/// Sorts some vertices by their places along a curve.
Status pieces_order_cuts(EdgeSet *set, Curve curve, Index *cuts, Index count);

/// Adds the pieces of a parent, from cut to cut. The cuts are distinct vertices, and get reordered.
Status pieces_add(EdgeSet *set, Parent parent, Index *cuts, Index count);

/// Finds or makes the vertex next to the point at `share` of the way along a curve.
Status pieces_vertex_on(EdgeSet *set, Curve curve, double share, Index *vertex);

#endif
