// Polynomials of degree three at most in y, whose coefficients are integer polynomials in x.
//
// Over one abscissa such a polynomial has coefficients in a number field, and Euclid's algorithm
// needs only to tell which of them are zero. That finds the multiple and the common roots of a
// fiber, however many there are, so no input has to be sheared into general position.
#ifndef VESICA_EXACT_CUBIC_H
#define VESICA_EXACT_CUBIC_H

#include "algebraic/exact/abscissa.h"

enum { CUBIC_DEGREE = 3 };

typedef struct {
    fmpz_poly_struct terms[CUBIC_DEGREE + 1]; ///< By the power of y.
} Cubic;

void cubic_init(Cubic *f);
void cubic_clear(Cubic *f);
void cubic_set(Cubic *f, const Cubic *g);
bool cubic_equal(const Cubic *f, const Cubic *g);

/// The degree in y, which is -1 for zero.
int cubic_degree(const Cubic *f);

/// Divides by the integer content, and makes the leading coefficient positive.
void cubic_make_primitive(Cubic *f);

void cubic_derivative(Cubic *derivative, const Cubic *f);

/// Eliminates y. If the degrees differ, the result also has the roots of the higher one's leading term.
void cubic_resultant(fmpz_poly_t resultant, const Cubic *f, const Cubic *g);

/// The greatest common divisor over `x`, up to a constant factor.
void fiber_gcd(Cubic *gcd, const Cubic *f, const Cubic *g, const Abscissa *x);

/// Parts a nonzero `f` over `x` into polynomials with its roots, and with its multiple roots, each once.
void fiber_split(Cubic *distinct, Cubic *multiple, const Cubic *f, const Abscissa *x);

/// Encloses the real roots over `x`, in rising order, and returns their number. The polynomial must
/// keep its degree there, and have no multiple root. Balls may overlap at a low `precision`, and the
/// result is -1 if that is too low to count them.
int fiber_roots(arb_ptr roots, const Cubic *f, Abscissa *x, slong precision);

/// The number of real roots over `x`, on the same conditions.
int fiber_count(const Cubic *f, Abscissa *x);

/// Sets `ranks` to the places that the real roots of `divisor` have among those of `f`, and returns
/// their number. Both polynomials meet the conditions of `fiber_roots`.
int fiber_ranks(int ranks[CUBIC_DEGREE], const Cubic *divisor, const Cubic *f, Abscissa *x);

#endif
