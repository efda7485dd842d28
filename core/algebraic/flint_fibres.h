// A square-free polynomial in x and y, and its zeros along vertical lines.
#ifndef VESICA_ALGEBRAIC_FLINT_FIBRES_H
#define VESICA_ALGEBRAIC_FLINT_FIBRES_H

#include "algebraic/exact/bivariate.h"
#include "number/double_double.h"
#include "number/flint_roots.h"
#include "number/point.h"

#include <math.h>
#include <stdbool.h>

typedef enum { AXIS_X, AXIS_Y } Axis;

/// The polynomial as seen from a centre, scaled so that no term is over 1, and rounded. Next to a singular
/// point, only one that is centred there can tell the branches apart.
typedef struct {
    Point centre;
    int degree;                                         ///< In y.
    DoubleDouble terms[MAX_DEGREE + 1][MAX_DEGREE + 1]; ///< By the power of x, and then of y.
    int lengths[MAX_DEGREE + 1];                        ///< For each power of y, how many powers of x it has.
    double bottom, top;                                 ///< The range of y, from the centre.
} RoundedFibres;

typedef struct {
    int degrees[2]; ///< In x and in y.
    Bivariate polynomial;
    double bottom, top;    ///< The range of y that matters, which lies within -1 to 1.
    RoundedFibres rounded; ///< About the origin.
} Fibres;

/// Zeros in that range are found to within 2 to this power.
enum { FIBRE_EXPONENT = -60 };

/// Zeros that this many halvings of the range do not part count as one multiple zero.
enum { CLUSTER_DEPTH = 4 - FIBRE_EXPONENT };

/// Drops the bits of a coordinate that are beyond that accuracy, so that a true zero comes out as 0.
static inline double fibres_round(double coordinate)
{
    return ldexp(round(ldexp(coordinate, -FIBRE_EXPONENT)), FIBRE_EXPONENT);
}

void fibres_init(Fibres *fibres, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring, double bottom,
                 double top);
void fibres_clear(Fibres *fibres);

void fibres_round_about(RoundedFibres *rounded, const Fibres *fibres, Point centre);

/// Sets `f` to a positive multiple of the polynomial in the other variable where `fixed` is `value`.
void fibres_restrict(fmpz_poly_t f, const Fibres *fibres, Axis fixed, const arf_t value);

/// As `brackets_init`, between two doubles.
void brackets_init_between(Brackets *brackets, const fmpz_poly_t f, double low, double high, slong depth);

/// Narrows a bracket, and rounds it. A root that is a short double comes out exactly.
double bracket_round(Bracket *bracket, const fmpz_poly_t f);

/// The number of zeros that are known to be in range between two stops, and where they last were, as
/// seen from the centre.
typedef struct {
    int count;
    double at[MAX_DEGREE];
} Guesses;

/// Moves the guesses to the zeros at `x`, which is from the centre, in floating point. Says whether it could
/// prove the `rank`-th right to the last bit of numbers near 1.
bool fibres_estimate(const RoundedFibres *fibres, DoubleDouble x, Guesses *guesses, int rank);

/// Finds the `rank`-th zero exactly, and says whether there were `count` zeros.
bool fibres_solve(const Fibres *fibres, const arf_t x, int count, int rank, double *y);

DoubleDouble dd_of(const arf_t x);

#endif
