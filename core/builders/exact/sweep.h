// The Bentley-Ottmann sweep of an input (section 5 of the paper), with no condition of general position.
#ifndef VESICA_EXACT_SWEEP_H
#define VESICA_EXACT_SWEEP_H

#include "builders/exact/input.h"

/// An edge, which runs rightward or straight up.
typedef struct {
    Index start, end;
    Index piece; ///< The one that it starts on, or NONE if it is vertical.
} ExactEdge;

/// The arrangement's topology, and its vertices as exact points in the order of the sweep.
typedef struct {
    ARRAY(Site) vertices;
    ARRAY(ExactEdge) edges;
    Index *successors; ///< For each piece, the one into which an edge runs on from its end, or NONE.
    Pairs terms;       ///< Each edge with each term of its label.
    Pairs spokes;      ///< Each vertex with each half-edge that leaves it, in the order of `Map.spokes`.
    Pairs same_face;   ///< As `map_join_faces` takes it.
    Pairs isolated_vertices; ///< Each vertex without edges, with a half-edge of its face.
    Pairs marks;
} Topology;

/// `topology` starts zeroed.
Status exact_input_sweep(ExactInput *input, Topology *topology);

#endif
