// Finding the one line or arc that a chain of edges is.
#ifndef VESICA_OPS_FIT_H
#define VESICA_OPS_FIT_H

#include "curve/arc.h"
#include "map/map.h"

typedef struct {
    Point start, end; ///< In the order of `point_precedes`.
    bool is_arc;
    Arc arc;
    double error_bound;
} Fit;

/// Says whether half-edges that follow each other stay within `epsilon` of one curve between their two
/// ends. An arc's through point is one that the chain already has, so it is on any grid that they are on.
bool fit_chain(Scratch *scratch, const Map *map, List halves, double epsilon, Fit *fit);

static inline Curve fit_curve(const Fit *fit)
{
    return (Curve){fit->start, fit->end, fit->is_arc ? &fit->arc.shape : &LINE};
}

#endif
