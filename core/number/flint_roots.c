#include "number/flint_roots.h"

#include <stdbool.h>

/// Bits that a value gets beyond those that are needed of it.
enum { GUARD_BITS = 8 };

slong last_place(const arf_t x)
{
    return arf_is_zero(x) ? 0 : FLINT_MIN(0, fmpz_get_si(ARF_EXPREF(x)) - arf_bits(x));
}

// Isolation ------------------------------------------------------------------------------------

/// Descartes' bound on the number of roots between 0 and 1.
static int count_variations(const fmpz_poly_t f)
{
    fmpz_poly_t g;
    fmpz_poly_init(g);
    fmpz_poly_reverse(g, f, f->length);
    fmpz_poly_taylor_shift(g, g, &(fmpz){1});
    int count = 0, last = 0;
    for (slong i = 0; i < g->length; i++) {
        int sign = fmpz_sgn(g->coeffs + i);
        count += sign * last < 0;
        last = sign ? sign : last;
    }
    fmpz_poly_clear(g);
    return count;
}

/// Replaces f(t) by a positive multiple of f(t 2^exponent).
static void scale_variable(fmpz_poly_t f, slong exponent)
{
    for (slong i = 0; i < f->length; i++)
        fmpz_mul_2exp(f->coeffs + i, f->coeffs + i,
                      exponent < 0 ? -exponent * (f->length - 1 - i) : exponent * i);
}

/// Divides out the roots at 0, and counts them.
static int remove_zero_roots(fmpz_poly_t f)
{
    int count = 0;
    while (count < f->length && fmpz_is_zero(f->coeffs + count))
        count++;
    fmpz_poly_shift_right(f, f, count);
    return count;
}

static void bracket_init(Bracket *bracket, const arf_t low, const arf_t high, int count)
{
    *bracket = (Bracket){.count = count};
    arf_set(bracket->low, low);
    arf_set(bracket->high, high);
}

static void bracket_clear(Bracket *bracket)
{
    arf_clear(bracket->low);
    arf_clear(bracket->high);
}

/// Makes a bracket its own upper half, and `lower` the other. Each has a polynomial with the bracket's ends
/// at 0 and 1, and no root at 0. Returns the multiplicity of the root between them.
static int halve(Bracket *upper, fmpz_poly_t f, Bracket *lower, fmpz_poly_t lower_f)
{
    scale_variable(f, -1);
    fmpz_poly_set(lower_f, f);
    bracket_init(lower, upper->low, upper->high, count_variations(lower_f));
    arf_add(upper->low, lower->low, lower->high, EXACTLY);
    arf_mul_2exp_si(upper->low, upper->low, -1);
    arf_set(lower->high, upper->low);
    if (lower->count == upper->count) { // The halves' variations add up to at most the whole's.
        upper->count = 0;
        return 0;
    }
    fmpz_poly_taylor_shift(f, f, &(fmpz){1});
    int zeros = remove_zero_roots(f);
    upper->count = count_variations(f);
    return zeros;
}

/// Lists the roots in a bracket, which is used up. This recurs only where the count falls, so the stack
/// is no deeper than the degree, however close the roots are.
static void isolate(Brackets *brackets, Bracket bracket, fmpz_poly_t f, slong depth)
{
    fmpz_poly_t lower_f;
    fmpz_poly_init(lower_f);
    while (bracket.count > 1 && depth-- > 0) {
        Bracket lower;
        int count = bracket.count, zeros = halve(&bracket, f, &lower, lower_f);
        if (lower.count == count) {
            arf_swap(bracket.low, lower.low);
            arf_swap(bracket.high, lower.high);
            fmpz_poly_swap(f, lower_f);
            bracket.count = count;
            lower.count = 0;
        }
        isolate(brackets, lower, lower_f, depth);
        if (zeros)
            bracket_init(&brackets->at[brackets->count++], bracket.low, bracket.low, zeros);
    }
    fmpz_poly_clear(lower_f);
    Bracket *last = &brackets->at[brackets->count];
    *last = bracket;
    if (bracket.count > 0)
        brackets->at[brackets->count++].sign = fmpz_sgn(f->coeffs);
    else
        bracket_clear(last);
}

/// Replaces f(t) by a positive multiple of f(low + (high - low) t).
static void map_to_unit(fmpz_poly_t f, const arf_t low, const arf_t high)
{
    fmpz_t start, width, power;
    fmpz_init(start);
    fmpz_init(width);
    fmpz_init_set_ui(power, 1);
    slong exponent = FLINT_MIN(last_place(low), last_place(high));
    arf_get_fmpz_fixed_si(start, low, exponent);
    arf_get_fmpz_fixed_si(width, high, exponent);
    fmpz_sub(width, width, start);
    scale_variable(f, exponent);
    fmpz_poly_taylor_shift(f, f, start);
    for (slong i = 1; i < f->length; i++) {
        fmpz_mul(power, power, width);
        fmpz_mul(f->coeffs + i, f->coeffs + i, power);
    }
    fmpz_clear(start);
    fmpz_clear(width);
    fmpz_clear(power);
}

void brackets_init(Brackets *brackets, const fmpz_poly_t f, const arf_t low, const arf_t high, slong depth)
{
    *brackets = (Brackets){flint_malloc((f->length + 1) * sizeof(Bracket)), 0};
    fmpz_poly_t unit;
    fmpz_poly_init(unit);
    fmpz_poly_set(unit, f);
    map_to_unit(unit, low, high);
    remove_zero_roots(unit);
    Bracket whole;
    bracket_init(&whole, low, high, count_variations(unit));
    isolate(brackets, whole, unit, depth);
    fmpz_poly_clear(unit);
}

void brackets_clear(Brackets *brackets)
{
    for (slong i = 0; i < brackets->count; i++)
        bracket_clear(&brackets->at[i]);
    flint_free(brackets->at);
}

// Cauchy's bound.
slong roots_exponent(const fmpz_poly_t f)
{
    return FLINT_ABS(fmpz_poly_max_bits(f)) - (slong)fmpz_bits(fmpz_poly_lead(f)) + 2;
}

slong roots_count(const fmpz_poly_t f, const arf_t low, const arf_t high)
{
    Brackets brackets;
    brackets_init(&brackets, f, low, high, UNTIL_APART);
    slong count = brackets.count;
    brackets_clear(&brackets);
    return count;
}

// Refinement -----------------------------------------------------------------------------------

typedef struct {
    const fmpz_poly_struct *f;
    Bracket *bracket;
    slong precision;
    slong bits; ///< The next step tries to gain this many.
    arb_t at_low, at_high, value;
    arf_t step, probe;
} Refiner;

static void evaluate(Refiner *refiner, arb_t value, const arf_t x)
{
    arb_t ball;
    arb_init(ball);
    arb_set_arf(ball, x);
    for (;; refiner->precision *= 2) {
        arb_fmpz_poly_evaluate_arb(value, refiner->f, ball, refiner->precision);
        if (arb_is_exact(value) || arb_rel_accuracy_bits(value) >= 2 * refiner->bits + GUARD_BITS)
            break;
    }
    arb_clear(ball);
}

/// Moves an end of the bracket to the probe, if that lies within it, and returns the way to the root.
static int try_probe(Refiner *refiner)
{
    Bracket *bracket = refiner->bracket;
    if (arf_cmp(refiner->probe, bracket->low) <= 0 || arf_cmp(refiner->probe, bracket->high) >= 0)
        return 0;
    evaluate(refiner, refiner->value, refiner->probe);
    int way = arf_sgn(arb_midref(refiner->value)) * bracket->sign;
    if (way >= 0)
        arf_set(bracket->low, refiner->probe);
    if (way <= 0)
        arf_set(bracket->high, refiner->probe);
    arb_swap(way > 0 ? refiner->at_low : refiner->at_high, refiner->value);
    return way;
}

/// Probes the inner multiple of the step that is nearest to where the secant is zero.
static void aim_probe(Refiner *refiner)
{
    arf_ptr share = refiner->probe;
    slong precision = refiner->bits + GUARD_BITS;
    arf_sub(share, arb_midref(refiner->at_low), arb_midref(refiner->at_high), precision, ARF_RND_NEAR);
    if (!arf_is_zero(share))
        arf_div(share, arb_midref(refiner->at_low), share, precision, ARF_RND_NEAR);
    arf_mul_2exp_si(share, share, refiner->bits);
    fmpz_t steps;
    fmpz_init(steps);
    arf_get_fmpz(steps, share, ARF_RND_NEAR);
    if (fmpz_sgn(steps) <= 0)
        fmpz_one(steps);
    else if ((slong)fmpz_bits(steps) > refiner->bits)
        fmpz_sub_ui(steps, steps, 1);
    arf_mul_fmpz(refiner->probe, refiner->step, steps, EXACTLY);
    arf_add(refiner->probe, refiner->probe, refiner->bracket->low, EXACTLY);
    fmpz_clear(steps);
}

void bracket_narrow(Bracket *bracket, const fmpz_poly_t f, slong exponent)
{
    // A zeroed number is initialized.
    Refiner refiner = {.f = f, .bracket = bracket, .precision = 2 * FLINT_BITS, .bits = 2};
    // A bracket that already has many bits is likely to double them.
    arf_sub(refiner.step, bracket->high, bracket->low, EXACTLY);
    if (!arf_is_zero(refiner.step) && !arf_is_zero(bracket->low))
        refiner.bits = FLINT_MAX(refiner.bits, arf_abs_bound_lt_2exp_si(bracket->low) -
                                                   arf_abs_bound_lt_2exp_si(refiner.step) - GUARD_BITS);
    evaluate(&refiner, refiner.at_low, bracket->low);
    evaluate(&refiner, refiner.at_high, bracket->high);
    for (;;) {
        arf_sub(refiner.step, bracket->high, bracket->low, EXACTLY);
        if (arf_cmp_2exp_si(refiner.step, exponent) <= 0)
            break;
        refiner.bits = FLINT_MIN(refiner.bits, arf_abs_bound_lt_2exp_si(refiner.step) - exponent);
        arf_mul_2exp_si(refiner.step, refiner.step, -refiner.bits);
        aim_probe(&refiner);
        int way = try_probe(&refiner);
        arf_addmul_si(refiner.probe, refiner.step, way, EXACTLY);
        bool has_missed = way && try_probe(&refiner) == way;
        refiner.bits = has_missed ? (refiner.bits + 1) / 2 : 2 * refiner.bits;
    }
    arb_clear(refiner.at_low);
    arb_clear(refiner.at_high);
    arb_clear(refiner.value);
    arf_clear(refiner.step);
    arf_clear(refiner.probe);
}
