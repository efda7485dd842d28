// The real roots of integer polynomials, exactly.
#ifndef VESICA_NUMBER_FLINT_ROOTS_H
#define VESICA_NUMBER_FLINT_ROOTS_H

#include "number/flint.h"

/// As the last arguments of an operation on `arf` numbers: do not round.
#define EXACTLY ARF_PREC_EXACT, ARF_RND_DOWN

/// The greatest exponent up to 0 of a power of two that `x` is a multiple of.
slong last_place(const arf_t x);

/// An open interval that holds roots, or a single number if its ends are equal.
typedef struct {
    arf_t low, high;
    int count; ///< With multiplicity. If it is over 1, complex roots next to the interval count too.
    int sign;  ///< Of the polynomial, just above `low`.
} Bracket;

typedef struct {
    Bracket *at; ///< In rising order.
    slong count;
} Brackets;

/// As the depth of a search: go on until each root is alone. The polynomial must be square-free.
#define UNTIL_APART WORD_MAX

/// Brackets the roots strictly between two numbers by Descartes' rule of signs. Roots that are still
/// together after `depth` halvings share a bracket.
void brackets_init(Brackets *brackets, const fmpz_poly_t f, const arf_t low, const arf_t high, slong depth);
void brackets_clear(Brackets *brackets);

/// All roots are less than 2 to this power in size.
slong roots_exponent(const fmpz_poly_t f);

/// The number of roots of a square-free polynomial strictly between two numbers.
slong roots_count(const fmpz_poly_t f, const arf_t low, const arf_t high);

/// Narrows the bracket of a simple root to a width of at most 2 to the `exponent`, by Abbott's
/// quadratic interval refinement.
void bracket_narrow(Bracket *bracket, const fmpz_poly_t f, slong exponent);

#endif
