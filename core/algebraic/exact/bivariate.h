// Polynomials in y, whose coefficients are integer polynomials in x.
#ifndef VESICA_EXACT_BIVARIATE_H
#define VESICA_EXACT_BIVARIATE_H

#include "number/flint.h"
#include "number/polynomial.h"

typedef struct {
    fmpz_poly_struct terms[MAX_DEGREE + 1]; ///< By the power of y.
} Bivariate;

void bivariate_init(Bivariate *f);
void bivariate_clear(Bivariate *f);
void bivariate_set(Bivariate *f, const Bivariate *g);
bool bivariate_equal(const Bivariate *f, const Bivariate *g);

/// Sets a zero polynomial to one in the first two variables of a ring.
void bivariate_set_mpoly(Bivariate *f, const fmpz_mpoly_t g, const fmpz_mpoly_ctx_t ring);

/// The degree in y, which is -1 for zero.
int bivariate_degree(const Bivariate *f);

/// Divides by the integer content, and makes the leading coefficient positive.
void bivariate_make_primitive(Bivariate *f);

void bivariate_derivative(Bivariate *derivative, const Bivariate *f);

/// Each sets `rest` to a positive multiple of the polynomial in the other variable.
void bivariate_at_x(fmpz_poly_t rest, const Bivariate *f, const arf_t x);
void bivariate_at_y(fmpz_poly_t rest, const Bivariate *f, const arf_t y);

#endif
