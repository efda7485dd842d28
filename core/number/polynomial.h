// Polynomials in x and y with exact coefficients, as they are kept between calculations.
#ifndef VESICA_NUMBER_POLYNOMIAL_H
#define VESICA_NUMBER_POLYNOMIAL_H

#include "base/arena.h"

#include <gmp.h>

enum { MAX_DEGREE = 24 };

/// The number of terms of a full polynomial.
#define TERM_COUNT(degree) (((degree) + 1) * ((degree) + 2) / 2)

/// Rational coefficients are scaled, by a positive number, to integers without a common factor. That
/// changes neither the curve nor its sides. The integers are read-only, and their limbs lie in an arena.
typedef struct {
    int degree; ///< The total degree. A constant, zero included, has degree 0.
    mpz_srcptr terms;
} Polynomial;

/// An exact fraction in lowest terms, read-only like a coefficient.
typedef mpq_srcptr Fraction;

/// Terms are ordered by their total degree, and then by their power of y.
static inline int term_index(int x_power, int y_power)
{
    return TERM_COUNT(x_power + y_power - 1) + y_power;
}

/// The coefficient of a term whose total degree is at most the polynomial's.
static inline mpz_srcptr polynomial_term(Polynomial f, int x_power, int y_power)
{
    return f.terms + term_index(x_power, y_power);
}

/// Copies `TERM_COUNT(degree)` integers into the arena, less leading zeros and a common factor.
Status polynomial_keep(Arena *arena, mpz_srcptr terms, int degree, Polynomial *kept);

/// Replaces f(x, y) by a positive multiple of f(x + dx, y + dy), exactly.
Status polynomial_shift(Arena *arena, double dx, double dy, Polynomial *f);

Status fraction_keep(Arena *arena, mpq_srcptr value, Fraction *kept);

/// The double nearest to a fraction, or an infinity. A tie goes away from zero.
double fraction_round(mpq_srcptr value);

/// The same for the quotient of two integers.
double quotient_round(mpz_srcptr dividend, mpz_srcptr divisor);

/// The exact sign of the polynomial at a point.
int polynomial_sign(Polynomial f, double x, double y);

#endif
