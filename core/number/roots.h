// Roots of functions and polynomials, in floating point.
#ifndef VESICA_NUMBER_ROOTS_H
#define VESICA_NUMBER_ROOTS_H

#include "number/point.h"
#include "number/polynomial.h"

/// A function's value and derivative. A derivative that is unknown is NaN.
typedef struct {
    double value, slope;
} Jet;

/// Horner's rule on a polynomial's coefficients, and on their `sizes`, which gives a `size` to bound its
/// error.
static inline Jet jet_with_size(const double *values, const double *sizes, int degree, double x, double *size)
{
    Jet jet = {0, 0};
    *size = 0;
    for (int i = degree; i >= 0; i--) {
        jet = (Jet){jet.value * x + values[i], jet.slope * x + jet.value};
        *size = *size * fabs(x) + sizes[i];
    }
    return jet;
}

typedef Jet (*JetFn)(void *user, double t);

/// Finds where a function that is negative at `under` and positive at `over` passes zero, to within
/// `precision`. It takes Newton's steps from `guess` while they shrink fast enough, and halves otherwise.
static inline double root_between(JetFn function, void *user, double under, double over, double guess,
                                  double precision)
{
    double t = (guess - under) * (guess - over) <= 0 ? guess : (under + over) / 2;
    for (double allowed = 2 * fabs(over - under);;) {
        Jet jet = function(user, t);
        if (jet.value == 0)
            return t;
        *(jet.value < 0 ? &under : &over) = t;
        double next = t - jet.value / jet.slope;
        if (isfinite(jet.slope) && fabs(next - t) <= precision)
            return lesser(greater(next, lesser(under, over)), greater(under, over));
        if (!(lesser(under, over) < next && next < greater(under, over) && fabs(next - t) < allowed))
            next = (under + over) / 2;
        if (!(fabs(next - t) > precision) || next == under || next == over)
            return next;
        allowed = lesser(allowed * 0.75, 2 * fabs(next - t));
        t = next;
    }
}

/// Lists where the polynomial with these terms, lowest first, changes sign between `low` and `high`, in
/// rising order, and returns their number. Its degree is at most `MAX_DEGREE`.
int sign_changes(const double *terms, int degree, double low, double high, double *roots);

#endif
