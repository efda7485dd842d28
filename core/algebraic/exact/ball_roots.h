// The real roots of a curve's polynomial over one abscissa, in ball arithmetic.
#ifndef VESICA_EXACT_BALL_ROOTS_H
#define VESICA_EXACT_BALL_ROOTS_H

#include "algebraic/exact/abscissa.h"
#include "algebraic/exact/bivariate.h"

/// Balls that each hold one root, in rising order. They shrink to the roots as the precision grows.
typedef struct {
    arb_struct at[MAX_DEGREE];
    int count;
    int doubled; ///< The rank of the double root, or -1.
} BallRoots;

void ball_roots_init(BallRoots *roots);
void ball_roots_clear(BallRoots *roots);

/// Encloses all real roots, at this precision or as much more as it takes to part them. The polynomial must
/// keep its degree over `x`. Its roots there must be simple, but for one double one if `has_double`.
void ball_roots_find(BallRoots *roots, const Bivariate *f, Abscissa *x, bool has_double, slong precision);

/// Encloses the one root between two doubles, which is simple.
void ball_root_between(arb_t root, const Bivariate *f, Abscissa *x, double low, double high, slong precision);

/// The rank of the one root whose ball overlaps `ball`, or -1.
int ball_roots_rank(const BallRoots *roots, const arb_t ball);

#endif
