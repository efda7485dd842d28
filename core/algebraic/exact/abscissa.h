// Real algebraic numbers, as the x-coordinates of events.
//
// Each is a root of its minimal polynomial, and exists once. So equality is that of pointers, a
// polynomial vanishes at one just if the minimal polynomial divides it, and refinement is needed
// only to order numbers that are known to differ.
#ifndef VESICA_EXACT_ABSCISSA_H
#define VESICA_EXACT_ABSCISSA_H

#include "algebraic/exact/registry.h"
#include "algebraic/exact/rough_roots.h"
#include "base/task.h"

/// The bits of a first attempt in ball arithmetic. Each further attempt doubles them.
enum { FIRST_PRECISION = 64 };

typedef struct Abscissa Abscissa;

/// Two curves meet in no more points than this, and no polynomial here has more distinct roots.
enum { MAX_ROOTS = MAX_DEGREE * (MAX_DEGREE + 1) };

/// Abscissae in rising order.
typedef struct {
    Abscissa *at[MAX_ROOTS];
    bool is_simple[MAX_ROOTS];
    int count;
} RealRoots;

/// Owns the abscissae of one arrangement.
typedef struct {
    Task *task;
    slong window; ///< Irrational roots of magnitude over 2^window are ignored.
    Registry minimals;
} AbscissaPool;

void axis_free(AbscissaPool *axis);

/// The distinct real roots of a nonzero polynomial.
Status axis_roots(AbscissaPool *axis, const fmpz_poly_t polynomial, RealRoots *roots);

Status axis_rational(AbscissaPool *axis, const fmpq_t value, Abscissa **x);

/// A short rational strictly between `low` and a greater `high`.
Status axis_between(AbscissaPool *axis, Abscissa *low, Abscissa *high, Abscissa **x);

/// The sign of `a - b`.
int abscissa_compare(Abscissa *a, Abscissa *b);

/// Encloses `x` with a relative error of about 2^-precision.
void abscissa_ball(arb_t ball, Abscissa *x, slong precision);

/// A double that is more than two units in its last place from both, and between them. NaN if none is.
double abscissa_double_between(const Abscissa *low, const Abscissa *high);

/// A double within two units in the last place.
double abscissa_round(const Abscissa *x);

const fmpz_poly_struct *abscissa_minimal(const Abscissa *x);

bool abscissa_is_root(const Abscissa *x, const fmpz_poly_t polynomial);

/// Whether both are roots of the same polynomials.
bool abscissa_is_conjugate(const Abscissa *a, const Abscissa *b);

uint64_t hash_polynomial(uint64_t hash, const fmpz_poly_t polynomial);

static inline Abscissa *abscissa_min(Abscissa *a, Abscissa *b)
{
    return abscissa_compare(a, b) <= 0 ? a : b;
}

static inline Abscissa *abscissa_max(Abscissa *a, Abscissa *b)
{
    return abscissa_compare(a, b) >= 0 ? a : b;
}

#endif
