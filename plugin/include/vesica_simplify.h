/// \file
/// Drawing a layer with fewer lines and arcs. Include `vesica.h`, which includes this.
///
/// Both calls take areas, lines and points. A boundary that features share is drawn once, so they still
/// match, and the topology is kept. Each piece is a feature, which is its one parent.
#ifndef VESICA_SIMPLIFY_H
#define VESICA_SIMPLIFY_H

#include "vesica.h"

#ifdef __cplusplus
extern "C" {
#endif

/// Recovers the arcs of a layer that was flattened. An arc passes within `max_offset` of each vertex that it
/// replaces. Those are `min_vertices` at least, with its ends, and at most `max_step` degrees apart on it.
/// 0 stands for the defaults, which are 4 vertices and 20 degrees.
VESICA_API vesica_status vesica_layer_fit_arcs(vesica_context *context, const vesica_layer *layer,
                                               double max_offset, int min_vertices, double max_step,
                                               vesica_piece_fn piece, void *user);

/// Draws a layer with few lines and arcs, within `max_error` of it. No feature, part or hole is lost. If
/// `no_arcs` is nonzero, all edges are straight. If `preserve_boundary` is, edges with an area on just one
/// side stay as they are.
VESICA_API vesica_status vesica_layer_simplify(vesica_context *context, const vesica_layer *layer,
                                               double max_error, int no_arcs, int preserve_boundary,
                                               vesica_piece_fn piece, void *user);

#ifdef __cplusplus
}
#endif

#endif
