// Each sign here is that of a polynomial in x, y and the terms. Its error is a small multiple of its size,
// which is the same polynomial in their absolute values.
#include "algebraic/exact/filter.h"

#include "number/point.h"

/// The discriminant is the worst. Each of its products has four terms at 2 roundings each, six factors x at
/// 4 each, and fewer than 40 roundings of its own.
#define RELATIVE_ERROR (128 * ROUNDOFF)

/// With coordinates and terms in these ranges, nothing overflows and underflow costs less than the last.
#define LARGEST_COORDINATE 0x1p60
#define SMALLEST_COORDINATE 0x1p-900
#define SMALLEST_TERM 0x1p-400
#define UNDERFLOW_BOUND 0x1p-480

enum { NEWTON_STEPS = 2 };

/// The polynomial in y over one x.
typedef struct {
    double value[CUBIC_DEGREE + 1], size[CUBIC_DEGREE + 1];
} Column;

Filter filter_of(const Cubic *f)
{
    Filter filter = {.degree = cubic_degree(f)};
    slong bits = 0;
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        bits = FLINT_MAX(bits, FLINT_ABS(fmpz_poly_max_bits(f->terms + i)));
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        for (slong k = 0; k < fmpz_poly_length(f->terms + i); k++) {
            slong exponent;
            double fraction = fmpz_get_d_2exp(&exponent, f->terms[i].coeffs + k);
            filter.terms[i][k] = ldexp(fraction, (int)(exponent - bits));
            if (fraction != 0 && fabs(filter.terms[i][k]) < SMALLEST_TERM)
                filter.degree = 0;
        }
    return filter;
}

static double horner(const double c[CUBIC_DEGREE + 1], double at)
{
    return ((c[3] * at + c[2]) * at + c[1]) * at + c[0];
}

static double horner_size(const double c[CUBIC_DEGREE + 1], double at)
{
    return horner((double[]){fabs(c[0]), fabs(c[1]), fabs(c[2]), fabs(c[3])}, fabs(at));
}

static double error_of(double size)
{
    return RELATIVE_ERROR * size + UNDERFLOW_BOUND;
}

static int certain_sign(double value, double size)
{
    return fabs(value) > error_of(size) ? sign_of(value) : 0;
}

/// The discriminant if `minus` is -1, and its size if that is 1. Each factor is then a size.
static double discriminant(const double c[CUBIC_DEGREE + 1], int degree, double minus)
{
    if (degree < CUBIC_DEGREE)
        return c[1] * c[1] + minus * 4 * c[2] * c[0];
    double outer = c[3] * c[0], inner = c[2] * c[1];
    return inner * (inner + 18 * outer) +
           minus * (27 * outer * outer + 4 * (c[3] * c[1] * c[1] * c[1] + c[0] * c[2] * c[2] * c[2]));
}

/// The number of real roots, or 0 if it is in doubt.
static int count_roots(const Column *column, int degree)
{
    int sign = certain_sign(discriminant(column->value, degree, -1), discriminant(column->size, degree, 1));
    if (sign == 0 || certain_sign(column->value[degree], column->size[degree]) == 0)
        return 0;
    return sign > 0 ? degree : degree - 2;
}

/// The formulas of Cardano and Viete. They may be far off, since each guess is checked.
static void guess_roots(const double c[CUBIC_DEGREE + 1], int degree, int count, double roots[CUBIC_DEGREE])
{
    double mean = -c[degree - 1] / (degree * c[degree]);
    if (degree < CUBIC_DEGREE) {
        double spread = degree == 2 ? sqrt(mean * mean - c[0] / c[2]) : 0;
        roots[0] = mean - spread;
        roots[1] = mean + spread;
        return;
    }
    double p = c[1] / (3 * c[3]) - mean * mean, q = horner(c, mean) / (2 * c[3]);
    if (count == 1) {
        double u = cbrt(-q - copysign(sqrt(q * q + p * p * p), q));
        roots[0] = mean + u - p / u;
        return;
    }
    double angle = atan2(sqrt(-q * q - p * p * p), -q) / 3;
    double cosine = sqrt(-p) * cos(angle), sine = sqrt(-3 * p) * sin(angle);
    roots[0] = mean - cosine - sine;
    roots[1] = mean - cosine + sine;
    roots[2] = mean + 2 * cosine;
}

static int sign_at(const Column *column, double y)
{
    return fabs(y) <= LARGEST_COORDINATE
               ? certain_sign(horner(column->value, y), horner(column->size, fabs(y)))
               : 0;
}

static double slope_at(const double c[CUBIC_DEGREE + 1], double y)
{
    return (3 * c[3] * y + 2 * c[2]) * y + c[1];
}

Heights filter_heights(const Filter *filter, double x)
{
    Heights heights = {.count = 0};
    if (filter->degree == 0 || !(fabs(x) <= LARGEST_COORDINATE) || (x != 0 && fabs(x) < SMALLEST_COORDINATE))
        return heights;
    Column column;
    for (int i = 0; i <= CUBIC_DEGREE; i++) {
        column.value[i] = horner(filter->terms[i], x);
        column.size[i] = horner_size(filter->terms[i], x);
    }
    int count = count_roots(&column, filter->degree);
    double roots[CUBIC_DEGREE];
    guess_roots(column.value, filter->degree, count, roots);
    for (int i = 0; i < count; i++) {
        double y = roots[i];
        for (int step = 0; step < NEWTON_STEPS; step++)
            y -= horner(column.value, y) / slope_at(column.value, y);
        double reach = 2 * error_of(horner(column.size, fabs(y))) / fabs(slope_at(column.value, y));
        heights.at[i].low = y - reach;
        heights.at[i].middle = y;
        heights.at[i].high = y + reach;
        if (sign_at(&column, y - reach) * sign_at(&column, y + reach) >= 0 ||
            (i > 0 && heights.at[i - 1].high >= y - reach))
            return heights;
    }
    heights.count = count;
    return heights;
}
