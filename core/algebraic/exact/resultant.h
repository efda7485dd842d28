// Eliminating y from two polynomials.
#ifndef VESICA_EXACT_RESULTANT_H
#define VESICA_EXACT_RESULTANT_H

#include "algebraic/exact/bivariate.h"
#include "base/task.h"

/// The resultant in y, up to its sign. If the degrees differ, it may have a power of the higher one's
/// leading term as a further factor.
Status bivariate_resultant(Task *task, fmpz_poly_t resultant, const Bivariate *f, const Bivariate *g);

/// The resultant of a polynomial and its derivative in y: the leading term times the discriminant.
Status bivariate_critical(Task *task, fmpz_poly_t critical, const Bivariate *f);

#endif
