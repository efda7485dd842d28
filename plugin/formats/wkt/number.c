// Decimal numbers, correctly rounded, whatever the locale.
//
// The C library does the rounding. Only its decimal point depends on the locale, so it is given
// whole numbers with an exponent, and only the digits of what it prints are used.
#include "formats/wkt/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /// No point halfway between two doubles has more significant digits. Of any further ones, it
    /// only matters whether all are 0.
    MAX_DIGITS = 768,
    /// Every power of ten up to this one is a double.
    MAX_EXACT_POWER = 22,
    /// A number is written with an exponent if it needs more zeros before or after its digits.
    MAX_LEADING_ZEROS = 5,
    MAX_WHOLE_DIGITS = 21,
};

/// A written exponent stops growing here, further out than the digits of any text can undo.
#define MAX_EXPONENT (INT64_MAX / 100)

/// The whole number in `digits`, times ten to the `exponent`.
typedef struct {
    char digits[MAX_DIGITS + WKT_NUMBER_SIZE];
    int count;
    int64_t exponent;
} Decimal;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static double decimal_value(Decimal *decimal)
{
    if (decimal->count == 0)
        return 0;
    if (decimal->count <= DBL_DIG && llabs(decimal->exponent) <= MAX_EXACT_POWER) {
        // Both operands are exact, so the result is rounded once (Clinger's fast path).
        double whole = 0, power = 1;
        for (int i = 0; i < decimal->count; i++)
            whole = whole * 10 + (decimal->digits[i] - '0');
        for (long long i = llabs(decimal->exponent); i > 0; i--)
            power *= 10;
        return decimal->exponent < 0 ? whole / power : whole * power;
    }
    (void)snprintf(decimal->digits + decimal->count, sizeof decimal->digits - (size_t)decimal->count, "e%lld",
                   (long long)decimal->exponent);
    return strtod(decimal->digits, NULL);
}

static const char *read_sign(const char *at, const char *end, bool *negative)
{
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static const char *read_digits(const char *at, const char *end, Decimal *decimal)
{
    bool any = false, past_point = false, inexact = false;
    decimal->count = 0;
    decimal->exponent = 0;
    for (; at < end && (is_digit(*at) || (*at == '.' && !past_point)); at++) {
        if (*at == '.') {
            past_point = true;
            continue;
        }
        any = true;
        decimal->exponent -= past_point;
        if (decimal->count == MAX_DIGITS) {
            decimal->exponent++;
            inexact |= *at != '0';
        } else if (decimal->count > 0 || *at != '0') {
            decimal->digits[decimal->count++] = *at;
        }
    }
    if (inexact) {
        decimal->digits[decimal->count++] = '1';
        decimal->exponent--;
    }
    return any ? at : NULL;
}

static const char *read_exponent(const char *at, const char *end, Decimal *decimal)
{
    if (at == end || (*at != 'e' && *at != 'E'))
        return at;
    bool negative;
    const char *first = read_sign(at + 1, end, &negative);
    int64_t exponent = 0;
    for (at = first; at < end && is_digit(*at); at++)
        if (exponent < MAX_EXPONENT)
            exponent = exponent * 10 + (*at - '0');
    decimal->exponent += negative ? -exponent : exponent;
    return at > first ? at : NULL;
}

const char *wkt_number_read(const char *at, const char *end, double *value)
{
    bool negative;
    Decimal decimal;
    at = read_digits(read_sign(at, end, &negative), end, &decimal);
    at = at ? read_exponent(at, end, &decimal) : NULL;
    if (at)
        *value = negative ? -decimal_value(&decimal) : decimal_value(&decimal);
    return at;
}

static void round_to_digits(double magnitude, int count, Decimal *decimal)
{
    char printed[2 * WKT_NUMBER_SIZE];
    (void)snprintf(printed, sizeof printed, "%.*e", count - 1, magnitude);
    const char *at = printed;
    for (decimal->count = 0; decimal->count < count; at++)
        if (is_digit(*at))
            decimal->digits[decimal->count++] = *at;
    decimal->exponent = strtol(strrchr(printed, 'e') + 1, NULL, 10) - (count - 1);
}

/// Says whether some number of `count` digits reads back to `magnitude`, and leaves it in `decimal`.
static bool fits_in_digits(double magnitude, int count, Decimal *decimal)
{
    round_to_digits(magnitude, count, decimal);
    if (count == DBL_DECIMAL_DIG || decimal_value(decimal) == magnitude)
        return true;
    // Doubles lie twice as far apart above a power of two as below it, so the next number up may
    // read back where the nearest did not. One that ends in 0 was tried with fewer digits.
    int exponent;
    if (frexp(magnitude, &exponent) != 0.5 || decimal->digits[count - 1] == '9')
        return false;
    decimal->digits[count - 1]++;
    return decimal_value(decimal) == magnitude;
}

static void shortest_decimal(double magnitude, Decimal *decimal)
{
    // A normal double that fits in fewer than DBL_DIG digits rounds to those, followed by zeros.
    int count = magnitude < DBL_MIN ? 1 : DBL_DIG;
    while (!fits_in_digits(magnitude, count, decimal))
        count++;
    for (; decimal->count > 1 && decimal->digits[decimal->count - 1] == '0'; decimal->count--)
        decimal->exponent++;
}

size_t wkt_number_write(double value, char text[WKT_NUMBER_SIZE])
{
    Decimal decimal;
    shortest_decimal(fabs(value), &decimal);
    int whole_digits = decimal.count + (int)decimal.exponent;
    bool plain = whole_digits >= -MAX_LEADING_ZEROS && whole_digits <= MAX_WHOLE_DIGITS;
    int point = plain ? whole_digits : 1;

    char *at = text;
    if (signbit(value))
        *at++ = '-';
    for (int i = point > 0 ? 0 : point - 1; i < decimal.count || i < point; i++) {
        if (i == point)
            *at++ = '.';
        *at++ = (char)(i >= 0 && i < decimal.count ? decimal.digits[i] : '0');
    }
    *at = '\0';
    if (!plain)
        at += snprintf(at, WKT_NUMBER_SIZE - (size_t)(at - text), "e%d", whole_digits - 1);
    return (size_t)(at - text);
}
