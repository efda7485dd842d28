// Double-double numbers, good to about 104 bits, from Dekker's error-free sums and products.
#ifndef VESICA_NUMBER_DOUBLE_DOUBLE_H
#define VESICA_NUMBER_DOUBLE_DOUBLE_H

/// The number high + low, of which `high` is the nearest double.
typedef struct {
    double high, low;
} DoubleDouble;

/// a + b, exactly.
static inline DoubleDouble dd_sum(double a, double b)
{
    double sum = a + b, of_b = sum - a;
    return (DoubleDouble){sum, (a - (sum - of_b)) + (b - of_b)};
}

/// Two halves of 26 bits each, whose products are exact.
static inline DoubleDouble dd_split(double a)
{
    double scaled = a * (0x1p27 + 1), high = scaled - (scaled - a);
    return (DoubleDouble){high, a - high};
}

/// a b, exactly, short of underflow.
static inline DoubleDouble dd_product(double a, double b)
{
    DoubleDouble x = dd_split(a), y = dd_split(b);
    double product = a * b;
    return (DoubleDouble){product,
                          x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low};
}

static inline DoubleDouble dd_add(DoubleDouble a, DoubleDouble b)
{
    DoubleDouble sum = dd_sum(a.high, b.high);
    return dd_sum(sum.high, sum.low + (a.low + b.low));
}

static inline DoubleDouble dd_sub(DoubleDouble a, DoubleDouble b)
{
    return dd_add(a, (DoubleDouble){-b.high, -b.low});
}

static inline DoubleDouble dd_mul(DoubleDouble a, DoubleDouble b)
{
    DoubleDouble product = dd_product(a.high, b.high);
    return (DoubleDouble){product.high, product.low + (a.high * b.low + a.low * b.high)};
}

static inline DoubleDouble dd_div(DoubleDouble a, DoubleDouble b)
{
    double first = a.high / b.high;
    DoubleDouble rest = dd_sub(a, dd_mul(b, (DoubleDouble){first, 0}));
    return dd_sum(first, rest.high / b.high);
}

#endif
