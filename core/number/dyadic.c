// Exact binary fractions. Exponents count whole limbs, so sums need no shifting.
#include "number/dyadic.h"

#include <assert.h>
#include <gmp.h>
#include <math.h>
#include <string.h>

_Static_assert(sizeof(mp_limb_t) == 8, "Vesica needs limbs of 64 bits");

/// sign × limbs × 2^(64 exponent). Neither the first limb nor the last is zero.
struct Dyadic {
    int sign, size, exponent;
    mp_limb_t limbs[];
};

struct Scratch {
    size_t used;
    mp_limb_t room[];
};

static const Dyadic ZERO = {0, 0, 0};

Scratch *scratch_clear(Scratch *scratch)
{
    scratch->used = 0;
    return scratch;
}

static Dyadic *make(Scratch *scratch, int sign, int size, int exponent)
{
    Dyadic *number = (Dyadic *)(scratch->room + scratch->used);
    scratch->used += sizeof *number / sizeof(mp_limb_t) + (size_t)size;
    assert(sizeof *scratch + scratch->used * sizeof(mp_limb_t) <= SCRATCH_SIZE);
    *number = (Dyadic){sign, size, exponent};
    return number;
}

static const Dyadic *trim(Dyadic *number)
{
    while (number->size && !number->limbs[number->size - 1])
        number->size--;
    if (!number->size)
        return &ZERO;
    int zeros = 0;
    while (!number->limbs[zeros])
        zeros++;
    if (zeros) {
        number->size -= zeros;
        number->exponent += zeros;
        memmove(number->limbs, number->limbs + zeros, (size_t)number->size * sizeof(mp_limb_t));
    }
    return number;
}

/// A copy of `a` in `size` limbs from `exponent` up.
static Dyadic *widen(Scratch *scratch, const Dyadic *a, int size, int exponent)
{
    Dyadic *wide = make(scratch, a->sign, size, exponent);
    for (int i = 0, from = exponent - a->exponent; i < size; i++, from++)
        wide->limbs[i] = from >= 0 && from < a->size ? a->limbs[from] : 0;
    return wide;
}

const Dyadic *dyadic_of(Scratch *scratch, double value)
{
    enum { FRACTION_BITS = 52, LIMBS_BELOW_ONE = 17, LOWEST_BIT = 64 * LIMBS_BELOW_ONE - 1074 };
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t hidden = (uint64_t)1 << FRACTION_BITS, digits = bits % hidden;
    int biased = (int)(bits >> FRACTION_BITS & 0x7ff), bit = LOWEST_BIT;
    if (biased) {
        digits += hidden;
        bit += biased - 1;
    }
    Dyadic *number = make(scratch, value < 0 ? -1 : 1, 2, bit / 64 - LIMBS_BELOW_ONE);
    number->limbs[0] = digits << bit % 64;
    number->limbs[1] = digits >> 1 >> (63 - bit % 64);
    return trim(number);
}

const Dyadic *dyadic_add(Scratch *scratch, const Dyadic *a, const Dyadic *b, int sign)
{
    if (!b->sign)
        return a;
    int low = b->exponent, high = b->exponent + b->size;
    if (a->sign && a->exponent < low)
        low = a->exponent;
    if (a->sign && a->exponent + a->size > high)
        high = a->exponent + a->size;
    Dyadic *sum = widen(scratch, a, high - low + 1, low);
    mp_limb_t *part = sum->limbs + (b->exponent - low);
    if (a->sign * b->sign * sign >= 0) {
        mpn_add(part, part, high + 1 - b->exponent, b->limbs, b->size);
        sum->sign = b->sign * sign;
    } else if (mpn_sub(part, part, high + 1 - b->exponent, b->limbs, b->size)) {
        mpn_neg(sum->limbs, sum->limbs, sum->size);
        sum->sign = -sum->sign;
    }
    return trim(sum);
}

const Dyadic *dyadic_mul(Scratch *scratch, const Dyadic *a, const Dyadic *b)
{
    if (!a->sign || !b->sign)
        return &ZERO;
    const Dyadic *longer = a->size >= b->size ? a : b, *shorter = a->size >= b->size ? b : a;
    Dyadic *product = make(scratch, a->sign * b->sign, a->size + b->size, a->exponent + b->exponent);
    mpn_mul(product->limbs, longer->limbs, longer->size, shorter->limbs, shorter->size);
    return trim(product);
}

const Dyadic *dyadic_sqrt(Scratch *scratch, const Dyadic *a)
{
    if (!a->sign)
        return &ZERO;
    int extra = a->exponent % 2 ? 5 : 4;
    const Dyadic *wide = widen(scratch, a, a->size + extra, a->exponent - extra);
    Dyadic *root = make(scratch, 1, (wide->size + 1) / 2, wide->exponent / 2);
    mpn_sqrtrem(root->limbs, NULL, wide->limbs, wide->size);
    return trim(root);
}

int dyadic_sign(const Dyadic *a)
{
    return a->sign;
}

/// The top two limbs, as a multiple of the top one's unit.
static double leading_digits(const Dyadic *a)
{
    return a->sign *
           ((double)a->limbs[a->size - 1] + (a->size > 1 ? (double)a->limbs[a->size - 2] * 0x1p-64 : 0));
}

static double rough_ratio(const Dyadic *a, const Dyadic *b)
{
    return a->sign ? ldexp(leading_digits(a) / leading_digits(b),
                           64 * (a->exponent + a->size - b->exponent - b->size))
                   : 0;
}

double dyadic_ratio(Scratch *scratch, const Dyadic *a, const Dyadic *b)
{
    double guess = rough_ratio(a, b);
    return guess +
           rough_ratio(dyadic_add(scratch, a, dyadic_mul(scratch, b, dyadic_of(scratch, guess)), -1), b);
}
