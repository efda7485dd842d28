// Exact algebra on the polynomial in y that a curve has over one abscissa.
//
// Its coefficients lie in the number field of the abscissa. Greatest common divisors there give the multiple
// and the common roots, however many there are, so no input has to be sheared into general position.
#ifndef VESICA_EXACT_FIBER_H
#define VESICA_EXACT_FIBER_H

#include "algebraic/exact/abscissa.h"
#include "algebraic/exact/bivariate.h"

/// Makes polynomials that have each root of `f` over `x` once, and each multiple root once. Both keep their
/// degrees there. `f` must not vanish over `x`.
void fiber_split(Bivariate *distinct, Bivariate *multiple, const Bivariate *f, const Abscissa *x);

/// The same for the roots that two polynomials have in common.
void fiber_common(Bivariate *common, const Bivariate *f, const Bivariate *g, const Abscissa *x);

#endif
