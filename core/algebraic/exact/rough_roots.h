// The floating-point filter of root isolation.
#ifndef VESICA_EXACT_ROUGH_ROOTS_H
#define VESICA_EXACT_ROUGH_ROOTS_H

#include "number/flint_roots.h"
#include "number/polynomial.h"

/// A polynomial whose terms are rounded. Each has a size, which is the same calculation on absolute values,
/// and is wrong by `roundings` roundings of that at most.
typedef struct {
    int degree, roundings;
    double values[MAX_DEGREE + 1], sizes[MAX_DEGREE + 1];
} RoughPolynomial;

/// A size is at least this, which covers what underflow has lost of its term.
#define LEAST_SIZE 0x1p-900

/// Disjoint intervals in rising order, each of which holds one simple root.
typedef struct {
    int count; ///< Of all the roots, or -1 if doubles cannot tell.
    struct {
        double low, middle, high;
        int sign; ///< At `low`.
    } at[MAX_DEGREE];
} RoughRoots;

/// Finds all real roots. If it can, the leading term is not zero.
void rough_roots_find(RoughRoots *roots, const RoughPolynomial *f);

/// Does what `brackets_init` does for the roots of magnitude below 2^window, and narrows the brackets as far
/// as doubles can. If those leave a sign in doubt, it returns false and leaves `brackets` alone.
bool brackets_init_roughly(Brackets *brackets, const fmpz_poly_t f, slong window);

#endif
