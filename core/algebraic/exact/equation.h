// The exact equations of input curves.
#ifndef VESICA_EXACT_EQUATION_H
#define VESICA_EXACT_EQUATION_H

#include "algebraic/exact/bivariate.h"
#include "number/point.h"
#include "number/polynomial.h"

/// The distinct irreducible factors of a polynomial.
typedef struct {
    Bivariate at[MAX_DEGREE];
    int count;
} Factors;

/// Factors a polynomial, and says whether FLINT could. Clear the result either way.
bool factors_init(Factors *factors, Polynomial f);
bool factors_init_mpoly(Factors *factors, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring);
void factors_clear(Factors *factors);

void rational_of_double(fmpq_t rational, double value);

/// The line through two different points.
void equation_of_line(Bivariate *line, Point a, Point b);

/// The circle of an arc, whose three points are as in `curve/arc.h`. Returns whether it runs anticlockwise.
bool equation_of_circle(Bivariate *circle, Point start, Point through, Point end);

/// Whether a height is above that of the circle's centre.
bool circle_is_below(const Bivariate *circle, double y);

#endif
