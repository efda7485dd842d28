// Double-double numbers, good to about 104 bits, from Dekker's error-free sums and products.
#ifndef VESICA_NUMBER_TWOFOLD_H
#define VESICA_NUMBER_TWOFOLD_H

/// The number high + low, of which `high` is the nearest double.
typedef struct {
    double high, low;
} Twofold;

/// a + b, exactly.
static inline Twofold twofold_sum(double a, double b)
{
    double sum = a + b, of_b = sum - a;
    return (Twofold){sum, (a - (sum - of_b)) + (b - of_b)};
}

/// Two halves of 26 bits each, whose products are exact.
static inline Twofold twofold_split(double a)
{
    double scaled = a * (0x1p27 + 1), high = scaled - (scaled - a);
    return (Twofold){high, a - high};
}

/// a b, exactly, short of underflow.
static inline Twofold twofold_product(double a, double b)
{
    Twofold x = twofold_split(a), y = twofold_split(b);
    double product = a * b;
    return (Twofold){product, x.high * y.high - product + x.high * y.low + x.low * y.high + x.low * y.low};
}

static inline Twofold twofold_add(Twofold a, Twofold b)
{
    Twofold sum = twofold_sum(a.high, b.high);
    return twofold_sum(sum.high, sum.low + (a.low + b.low));
}

static inline Twofold twofold_sub(Twofold a, Twofold b)
{
    return twofold_add(a, (Twofold){-b.high, -b.low});
}

static inline Twofold twofold_mul(Twofold a, Twofold b)
{
    Twofold product = twofold_product(a.high, b.high);
    return (Twofold){product.high, product.low + (a.high * b.low + a.low * b.high)};
}

static inline Twofold twofold_div(Twofold a, Twofold b)
{
    double first = a.high / b.high;
    Twofold rest = twofold_sub(a, twofold_mul(b, (Twofold){first, 0}));
    return twofold_sum(first, rest.high / b.high);
}

#endif
