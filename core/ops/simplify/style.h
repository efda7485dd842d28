// The two ways to redraw a chain, and which spans each allows.
#ifndef VESICA_OPS_SIMPLIFY_STYLE_H
#define VESICA_OPS_SIMPLIFY_STYLE_H

#include "number/grid.h"
#include "ops/simplify/span.h"

typedef enum {
    AIM_FEW_POINTS, ///< Lines and arcs that stay within the distance of their links.
    AIM_TRUE_ARCS,  ///< Arcs that pass within the distance of the vertices of a flattened curve.
} Aim;

typedef struct {
    Aim aim;
    double distance;
    bool has_no_arcs;
    bool keeps_boundary; ///< Whether edges with an area on just one side stay as they are.
    Index min_links;     ///< The fewest that an arc replaces.
    double max_step;     ///< The most that a link turns about the centre of a true arc, in radians.
    Grid grid;           ///< That of the through points.
} Style;

/// The span that leaves one link as it is.
static inline Span span_keeping(Index place)
{
    return (Span){.from = place, .to = place + 1, .kind = SPAN_KEPT};
}

/// Whether a run is straight enough for one span. With AIM_TRUE_ARCS that span keeps its links.
bool style_fits_line(const Style *style, Run run, Span *span);

/// Whether a run may become one arc.
bool style_fits_arc(const Style *style, Scratch *scratch, Run run, Span *span);

/// Whether a run is clearly its arc, and not a straight run that has been rounded.
bool style_is_curved(const Style *style, Run run, Span arc);

/// What a span of a run's chain costs, as a squared distance. Of two ways to draw a run, the cheaper is
/// better.
double style_cost(const Style *style, Run run, Span span);

/// No span of a run deviates by more than this.
double style_reach(const Style *style, Run run);

#endif
