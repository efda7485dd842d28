// A square-free polynomial in x and y, and its zeros along vertical lines.
#ifndef VESICA_ALGEBRAIC_FLINT_FIBRES_H
#define VESICA_ALGEBRAIC_FLINT_FIBRES_H

#include "number/double_double.h"
#include "number/flint_roots.h"
#include "number/polynomial.h"

#include <math.h>
#include <stdbool.h>

typedef enum { AXIS_X, AXIS_Y } Axis;

typedef struct {
    int degrees[2];                                       ///< In x and in y.
    fmpz terms[MAX_DEGREE + 1][MAX_DEGREE + 1];           ///< By the power of x, and then of y.
    DoubleDouble rounded[MAX_DEGREE + 1][MAX_DEGREE + 1]; ///< The same, scaled so that none is over 1.
    int lengths[MAX_DEGREE + 1]; ///< For each power of y, how many powers of x it has.
    double bottom, top;          ///< The range of y that matters, which lies within -1 to 1.
} Fibres;

/// Zeros in that range are found to within 2 to this power.
enum { FIBRE_EXPONENT = -60 };

/// Drops the bits of a coordinate that are beyond that accuracy, so that a true zero comes out as 0.
static inline double fibres_round(double coordinate)
{
    return ldexp(round(ldexp(coordinate, -FIBRE_EXPONENT)), FIBRE_EXPONENT);
}

void fibres_init(Fibres *fibres, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring, double bottom,
                 double top);
void fibres_clear(Fibres *fibres);

/// Sets `f` to a positive multiple of the polynomial in the other variable where `fixed` is `value`.
void fibres_restrict(fmpz_poly_t f, const Fibres *fibres, Axis fixed, const arf_t value);

/// As `brackets_init`, between two doubles.
void brackets_init_between(Brackets *brackets, const fmpz_poly_t f, double low, double high, slong depth);

/// Narrows a bracket, and rounds it. A root that is a short double comes out exactly.
double bracket_round(Bracket *bracket, const fmpz_poly_t f);

/// The number of zeros that are known to be in range between two stops, and where they last were.
typedef struct {
    int count;
    double at[MAX_DEGREE];
} Guesses;

/// Moves the guesses to the zeros at `x`, in floating point. Says whether it could prove the `rank`-th
/// right to the last bit of numbers near 1.
bool fibres_estimate(const Fibres *fibres, DoubleDouble x, Guesses *guesses, int rank);

/// Finds the `rank`-th zero exactly, and says whether there were `count` zeros.
bool fibres_solve(const Fibres *fibres, const arf_t x, int count, int rank, double *y);

DoubleDouble dd_of(const arf_t x);

#endif
