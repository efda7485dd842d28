// Numbers for predicates whose formula is written once and evaluated up to twice.
//
// The first evaluation is in doubles, each with a bound on its error. If that leaves a sign unsure,
// the second is exact. Doubles are dyadic fractions, so sums and products of them are too.
#ifndef VESICA_NUMBER_REAL_H
#define VESICA_NUMBER_REAL_H

#include "number/dyadic.h"
#include "number/point.h"

typedef struct {
    Scratch *exact; ///< NULL in the first evaluation.
    bool unsure;    ///< Whether the first evaluation has had to guess.
} Evaluation;

typedef struct {
    double value, error;
    const Dyadic *exact;
} Real;

typedef struct {
    Real x, y;
} RealPoint;

/// Sets `result` to `formula(reckoning, ...)`, evaluated exactly if need be.
#define DECIDE(result, scratch, formula, ...)                                                                \
    do {                                                                                                     \
        Evaluation rough = {NULL, false};                                                                    \
        (result) = formula(&rough, __VA_ARGS__);                                                             \
        if (rough.unsure)                                                                                    \
            (result) = formula(&(Evaluation){scratch_clear(scratch), false}, __VA_ARGS__);                   \
    } while (0)

/// Marks a formula. Inlined, its first evaluation compiles to plain arithmetic.
#define FORMULA static inline __attribute__((always_inline))

/// Covers what a product loses to underflow, and keeps the error terms themselves clear of it.
#define UNDERFLOW_ERROR 0x1p-960

/// Covers the roundings in the error terms.
#define ERROR_MARGIN (1 + 0x1p-40)

FORMULA Real real_exactly(const Dyadic *exact)
{
    return (Real){0, 0, exact};
}

/// A freshly rounded value, whose operands' errors added up to `inherited`.
FORMULA Real real_rounded(double value, double inherited)
{
    return (Real){value, inherited + fabs(value) * ROUNDOFF, NULL};
}

FORMULA Real real_of(Evaluation *r, double value)
{
    return r->exact ? real_exactly(dyadic_of(r->exact, value)) : (Real){value, 0, NULL};
}

FORMULA Real real_add(Evaluation *r, Real a, Real b)
{
    return r->exact ? real_exactly(dyadic_add(r->exact, a.exact, b.exact, 1))
                    : real_rounded(a.value + b.value, a.error + b.error);
}

FORMULA Real real_sub(Evaluation *r, Real a, Real b)
{
    return r->exact ? real_exactly(dyadic_add(r->exact, a.exact, b.exact, -1))
                    : real_rounded(a.value - b.value, a.error + b.error);
}

FORMULA Real real_mul(Evaluation *r, Real a, Real b)
{
    return r->exact ? real_exactly(dyadic_mul(r->exact, a.exact, b.exact))
                    : real_rounded(a.value * b.value, (fabs(a.value) + a.error) * b.error +
                                                          fabs(b.value) * a.error + UNDERFLOW_ERROR);
}

/// `a` times a whole power of two, or its negative.
FORMULA Real real_times(Evaluation *r, Real a, int factor)
{
    return r->exact ? real_mul(r, a, real_of(r, factor))
                    : (Real){a.value * factor, a.error * fabs((double)factor), NULL};
}

/// The root of a number that is not negative. The second evaluation gives it to 128 bits at least, and
/// exactly if it is dyadic. So it serves constructions, not signs.
FORMULA Real real_sqrt(Evaluation *r, Real a)
{
    if (r->exact)
        return real_exactly(dyadic_sqrt(r->exact, a.exact));
    double root = sqrt(greater(a.value, UNDERFLOW_ERROR));
    return real_rounded(root, (a.error + UNDERFLOW_ERROR) / root);
}

FORMULA int real_sign(Evaluation *r, Real a)
{
    if (r->exact)
        return dyadic_sign(a.exact);
    r->unsure |= !(fabs(a.value) > a.error * ERROR_MARGIN) && a.error != 0; // so also after an overflow
    return sign_of(a.value);
}

/// The sign of u + v √delta.
FORMULA int real_sign_with_root(Evaluation *r, Real u, Real v, Real delta)
{
    if (!r->exact)
        return real_sign(r, real_add(r, u, real_mul(r, v, real_sqrt(r, delta))));
    int first = real_sign(r, u), second = real_sign(r, v) * real_sign(r, delta);
    if (first * second >= 0)
        return first ? first : second;
    return first * real_sign(r, real_sub(r, real_mul(r, u, u), real_mul(r, real_mul(r, v, v), delta)));
}

/// origin + top / bottom. The first evaluation must be within `slack` before it rounds; the second
/// rounds the true value.
FORMULA double real_offset(Evaluation *r, double origin, Real top, Real bottom, double slack)
{
    if (r->exact)
        return dyadic_ratio(r->exact, real_add(r, real_mul(r, real_of(r, origin), bottom), top).exact,
                            bottom.exact);
    double step = top.value / bottom.value;
    r->unsure |= !(top.error + fabs(step) * bottom.error < slack * (fabs(bottom.value) - bottom.error)) ||
                 !isfinite(bottom.value);
    return origin + step;
}

/// The vector from `from` to `to`.
FORMULA RealPoint real_step(Evaluation *r, Point from, Point to)
{
    return (RealPoint){real_sub(r, real_of(r, to.x), real_of(r, from.x)),
                       real_sub(r, real_of(r, to.y), real_of(r, from.y))};
}

FORMULA Real real_dot(Evaluation *r, RealPoint a, RealPoint b)
{
    return real_add(r, real_mul(r, a.x, b.x), real_mul(r, a.y, b.y));
}

/// a b - c d.
FORMULA Real real_determinant(Evaluation *r, Real a, Real b, Real c, Real d)
{
    return real_sub(r, real_mul(r, a, b), real_mul(r, c, d));
}

FORMULA Real real_cross(Evaluation *r, RealPoint a, RealPoint b)
{
    return real_determinant(r, a.x, b.y, a.y, b.x);
}

/// s a - t b.
FORMULA RealPoint real_blend(Evaluation *r, Real s, RealPoint a, Real t, RealPoint b)
{
    return (RealPoint){real_determinant(r, s, a.x, t, b.x), real_determinant(r, s, a.y, t, b.y)};
}

/// `a` turned a quarter anticlockwise.
FORMULA RealPoint real_left(Evaluation *r, RealPoint a)
{
    return (RealPoint){real_times(r, a.y, -1), a.x};
}

#endif
