// The vertical lines at which a curve's branches turn, meet, or leave the range of y, and what
// happens on each. Between two such stops the branches are analytic, and keep their number and order.
#ifndef VESICA_ALGEBRAIC_FLINT_STOPS_H
#define VESICA_ALGEBRAIC_FLINT_STOPS_H

#include "algebraic/flint_fibres.h"

/// A point of the curve on a stop. The first and the last level are the ends of the range of y.
typedef struct {
    double y;
    double ceiling;   ///< A height between this level and the next, at which the curve has no point.
    int multiplicity; ///< Of the zero. It is over 1 at turning points and singular points.
    int branches[2];  ///< How many end here from the left, and from the right.
} Level;

typedef struct {
    arf_t x; ///< So near the true stop that the levels are right to `FIBRE_EXPONENT`.
    Level levels[MAX_DEGREE + 2];
    int count;
    int order; ///< Of its x, as a root of the critical polynomial.
} Stop;

typedef struct {
    Stop *at;
    slong count;
} Stops;

/// Finds the stops from `left` to `right`, which are stops too, as is each root of `critical`. That
/// polynomial must be a multiple of the leading coefficient and of the discriminant in y. Only their x is
/// set.
void stops_init(Stops *stops, const Fibres *fibres, const fmpz_poly_t critical, double left, double right);
void stops_clear(Stops *stops);

/// Finds the levels of one stop, and the branches that end at each.
void stops_survey(Stops *stops, slong i, const Fibres *fibres);

#endif
