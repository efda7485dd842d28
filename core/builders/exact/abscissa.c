#include "builders/exact/abscissa.h"

#include "builders/exact/irreducible.h"
#include "number/point.h"

/// A primitive irreducible polynomial with a positive leading coefficient.
typedef struct {
    fmpz_poly_t polynomial;
    Abscissa *roots;
    int root_count;
} Minimal;

/// An end of an isolating interval. The minimal polynomial is never zero there, for it has no
/// rational root.
typedef struct {
    arf_t x, value;
} Bound;

typedef struct {
    Bound low, high;
    slong gain; ///< How many bits the next step of refinement hopes for.
} Interval;

struct Abscissa {
    const Minimal *minimal;
    double below, above; ///< The filter of comparisons.
    Interval *interval;  ///< NULL for a rational.
};

enum { FIRST_GAIN = 2, GUESSED_BITS = 38, HASH_MODULUS = 2147483647 };

// Refinement -----------------------------------------------------------------------------------

static void bound_set(Bound *bound, const fmpz_poly_t polynomial, const arf_t x)
{
    arf_set(bound->x, x);
    arf_zero(bound->value);
    for (slong i = fmpz_poly_degree(polynomial); i >= 0; i--) {
        arf_mul(bound->value, bound->value, x, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_add_fmpz(bound->value, bound->value, polynomial->coeffs + i, ARF_PREC_EXACT, ARF_RND_DOWN);
    }
}

static void bound_clear(Bound *bound)
{
    arf_clear(bound->x);
    arf_clear(bound->value);
}

/// Moves one end of the interval to `cut`, if that lies within it.
static void cut_interval(Abscissa *x, const arf_t cut)
{
    Interval *interval = x->interval;
    if (arf_cmp(cut, interval->low.x) <= 0 || arf_cmp(cut, interval->high.x) >= 0)
        return;
    Bound bound;
    arf_init(bound.x);
    arf_init(bound.value);
    bound_set(&bound, x->minimal->polynomial, cut);
    Bound *end = arf_sgn(bound.value) == arf_sgn(interval->low.value) ? &interval->low : &interval->high;
    bound_clear(end);
    *end = bound;
}

/// One step of Abbott's quadratic interval refinement: part the interval into 2^gain cells, and cut
/// it one cell to each side of the secant's root. The gain doubles while that catches the root.
static void refine(Abscissa *x, const arf_t width, slong gain)
{
    Interval *interval = x->interval;
    arf_t cell, from, to;
    arf_init(cell);
    arf_init(from);
    arf_init(to);
    arf_mul_2exp_si(cell, width, -gain);
    arf_sub(from, interval->low.value, interval->high.value, gain + FIRST_GAIN, ARF_RND_NEAR);
    arf_div(from, interval->low.value, from, gain + FIRST_GAIN, ARF_RND_NEAR);
    arf_mul_2exp_si(from, from, gain);
    arf_floor(from, from);
    arf_mul(from, from, cell, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(from, from, interval->low.x, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_add(to, from, cell, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_sub(from, from, cell, ARF_PREC_EXACT, ARF_RND_DOWN);
    cut_interval(x, from);
    cut_interval(x, to);
    bool caught = arf_cmp(from, interval->low.x) <= 0 && arf_cmp(interval->high.x, to) <= 0;
    interval->gain = FLINT_MAX(FIRST_GAIN, caught ? 2 * gain : gain / 2);
    arf_clear(cell);
    arf_clear(from);
    arf_clear(to);
}

void abscissa_ball(arb_t ball, Abscissa *x, slong precision)
{
    Interval *interval = x->interval;
    if (!interval) {
        const fmpz *coefficients = x->minimal->polynomial->coeffs;
        arb_fmpz_div_fmpz(ball, coefficients, coefficients + 1, precision);
        arb_neg(ball, ball);
        return;
    }
    arf_t width;
    arf_init(width);
    for (;;) {
        arf_sub(width, interval->high.x, interval->low.x, ARF_PREC_EXACT, ARF_RND_DOWN);
        slong size =
            FLINT_MAX(arf_abs_bound_lt_2exp_si(interval->low.x), arf_abs_bound_lt_2exp_si(interval->high.x));
        slong missing = precision - (size - arf_abs_bound_lt_2exp_si(width));
        if (missing <= 0)
            break;
        refine(x, width, FLINT_MIN(interval->gain, missing + FIRST_GAIN));
    }
    arb_set_interval_arf(ball, interval->low.x, interval->high.x, precision);
    arf_clear(width);
}

/// The root by bisection in doubles. It may be anywhere, if they cannot hold the polynomial.
static double guess_root(const Abscissa *x)
{
    const fmpz_poly_struct *polynomial = x->minimal->polynomial;
    slong bits = FLINT_ABS(fmpz_poly_max_bits(polynomial)), exponent;
    double terms[MAX_ROOTS + 1];
    for (slong i = 0; i < polynomial->length; i++) {
        double fraction = fmpz_get_d_2exp(&exponent, polynomial->coeffs + i);
        terms[i] = ldexp(fraction, (int)(exponent - bits));
    }
    double low = arf_get_d(x->interval->low.x, ARF_RND_NEAR),
           high = arf_get_d(x->interval->high.x, ARF_RND_NEAR);
    bool rises = arf_sgn(x->interval->low.value) < 0;
    for (int step = 0; step < FIRST_PRECISION; step++) {
        double middle = (low + high) / 2, value = 0;
        for (slong i = polynomial->length - 1; i >= 0; i--)
            value = value * middle + terms[i];
        *((value < 0) == rises ? &low : &high) = middle;
    }
    return low;
}

/// Cuts the interval to each side of a guess, which saves the slow first steps of refinement if it is good.
static void start_from_guess(Abscissa *x)
{
    double guess = guess_root(x);
    arf_t cut;
    arf_init(cut);
    for (int side = -1; side <= 1; side += 2) {
        arf_set_d(cut, guess + side * ldexp(guess, -GUESSED_BITS));
        cut_interval(x, cut);
    }
    x->interval->gain = GUESSED_BITS;
    arf_clear(cut);
}

static void set_filter(Abscissa *x)
{
    if (x->interval)
        start_from_guess(x);
    arb_t ball;
    arf_t end;
    arb_init(ball);
    arf_init(end);
    abscissa_ball(ball, x, FIRST_PRECISION);
    arb_get_lbound_arf(end, ball, FIRST_PRECISION);
    x->below = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, ball, FIRST_PRECISION);
    x->above = arf_get_d(end, ARF_RND_CEIL);
    arb_clear(ball);
    arf_clear(end);
}

/// Encloses two different numbers in disjoint balls.
static void separate(arb_t ball_a, arb_t ball_b, Abscissa *a, Abscissa *b)
{
    slong precision = FIRST_PRECISION;
    do {
        abscissa_ball(ball_a, a, precision);
        abscissa_ball(ball_b, b, precision);
        precision *= 2;
    } while (arb_overlaps(ball_a, ball_b));
}

int abscissa_compare(Abscissa *a, Abscissa *b)
{
    if (a == b)
        return 0;
    if (a->above < b->below || b->above < a->below)
        return a->above < b->below ? -1 : 1;
    arb_ptr balls = _arb_vec_init(2);
    separate(balls, balls + 1, a, b);
    int sign = arb_lt(balls, balls + 1) ? -1 : 1;
    _arb_vec_clear(balls, 2);
    return sign;
}

double abscissa_double_between(const Abscissa *low, const Abscissa *high)
{
    double middle = low->above / 2 + high->below / 2, margin = 8 * ROUNDOFF * fabs(middle);
    return low->above < middle - margin && middle + margin < high->below ? middle : NAN;
}

double abscissa_round(const Abscissa *x)
{
    return x->below / 2 + x->above / 2;
}

bool abscissa_is_root(const Abscissa *x, const fmpz_poly_t polynomial)
{
    if (fmpz_poly_degree(polynomial) < fmpz_poly_degree(x->minimal->polynomial))
        return fmpz_poly_is_zero(polynomial);
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    bool divides = fmpz_poly_divides(quotient, polynomial, x->minimal->polynomial);
    fmpz_poly_clear(quotient);
    return divides;
}

bool abscissa_is_conjugate(const Abscissa *a, const Abscissa *b)
{
    return a->minimal == b->minimal;
}

// Isolation ------------------------------------------------------------------------------------

/// Descartes' bound on the number of roots between `cell` and `cell + 1` times 2^scale. It is exact
/// if it is 0 or 1.
static int bound_root_count(const fmpz_poly_t polynomial, const fmpz_t cell, slong scale)
{
    slong length = fmpz_poly_length(polynomial);
    fmpz *terms = _fmpz_vec_init(length);
    for (slong i = 0; i < length; i++)
        fmpz_mul_2exp(terms + i, polynomial->coeffs + i, scale >= 0 ? scale * i : -scale * (length - 1 - i));
    const fmpz one = 1;
    _fmpz_poly_taylor_shift_horner(terms, cell, length);
    _fmpz_poly_reverse(terms, terms, length, length);
    _fmpz_poly_taylor_shift_horner(terms, &one, length);
    int changes = 0;
    for (int i = 0, last = 0; i < length; i++) {
        int sign = fmpz_sgn(terms + i);
        changes += sign * last < 0;
        last = sign ? sign : last;
    }
    _fmpz_vec_clear(terms, length);
    return changes;
}

static Status add_isolated_root(Axis *axis, Minimal *minimal, const fmpz_t cell, slong scale)
{
    Interval *interval;
    TRY(ALLOC_ZERO(&axis->task->arena, interval, 1)); // Zeroed memory is an initialized `arf_t`.
    interval->gain = FIRST_GAIN;
    arf_t end;
    arf_init(end);
    for (int side = 0; side < 2; side++) {
        arf_set_fmpz(end, cell);
        arf_add_si(end, end, side, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(end, end, scale);
        bound_set(side ? &interval->high : &interval->low, minimal->polynomial, end);
    }
    arf_clear(end);
    minimal->roots[minimal->root_count++] = (Abscissa){.minimal = minimal, .interval = interval};
    return STATUS_OK;
}

/// Each root is smaller than 2 to this power, by Fujiwara's bound.
static slong root_exponent(const fmpz_poly_t polynomial)
{
    slong degree = fmpz_poly_degree(polynomial), lead = (slong)fmpz_bits(fmpz_poly_lead(polynomial));
    slong exponent = -lead;
    for (slong i = 0; i < degree; i++)
        exponent =
            FLINT_MAX(exponent, ((slong)fmpz_bits(polynomial->coeffs + i) - lead + 1) / (degree - i) + 1);
    return exponent + 1;
}

/// Walks the dyadic cells of the window from left to right, and halves those that may hold several roots.
static Status isolate_roots(Axis *axis, Minimal *minimal)
{
    fmpz_t cell;
    fmpz_init_set_si(cell, -1);
    Status status = STATUS_OK;
    slong window = FLINT_MIN(axis->window, root_exponent(minimal->polynomial));
    for (slong scale = window; status == STATUS_OK && (scale < window || !fmpz_is_one(cell));) {
        int count = bound_root_count(minimal->polynomial, cell, scale);
        if (count > 1) {
            fmpz_mul_2exp(cell, cell, 1);
            scale--;
            continue;
        }
        if (count == 1)
            status = add_isolated_root(axis, minimal, cell, scale);
        for (fmpz_add_ui(cell, cell, 1); scale < window && fmpz_is_even(cell); scale++)
            fmpz_fdiv_q_2exp(cell, cell, 1);
    }
    fmpz_clear(cell);
    return status;
}

// The axis -------------------------------------------------------------------------------------

uint64_t hash_polynomial(uint64_t hash, const fmpz_poly_t polynomial)
{
    for (slong i = 0; i < fmpz_poly_length(polynomial); i++)
        hash = hash_mix(hash + 1, fmpz_fdiv_ui(polynomial->coeffs + i, HASH_MODULUS));
    return hash;
}

static bool has_polynomial(const void *minimal, const void *polynomial)
{
    return fmpz_poly_equal(((const Minimal *)minimal)->polynomial, polynomial);
}

static Status find_minimal(Axis *axis, const fmpz_poly_t polynomial, Minimal **found)
{
    uint64_t hash = hash_polynomial(0, polynomial);
    *found = registry_find(&axis->minimals, hash, has_polynomial, polynomial);
    if (*found)
        return STATUS_OK;
    Minimal *minimal = *found = registry_add(&axis->task->arena, &axis->minimals, hash, sizeof *minimal);
    if (!minimal)
        return STATUS_NO_MEMORY;
    fmpz_poly_init(minimal->polynomial);
    fmpz_poly_set(minimal->polynomial, polynomial);
    TRY(ALLOC(&axis->task->arena, minimal->roots, fmpz_poly_degree(polynomial)));
    if (fmpz_poly_degree(polynomial) == 1)
        minimal->roots[minimal->root_count++] = (Abscissa){.minimal = minimal};
    else
        TRY(isolate_roots(axis, minimal));
    for (int i = 0; i < minimal->root_count; i++)
        set_filter(&minimal->roots[i]);
    return STATUS_OK;
}

/// Merges in the roots of an irreducible polynomial, which it makes primitive.
static Status add_roots(Axis *axis, fmpz_poly_t irreducible, Roots *roots)
{
    Minimal *minimal;
    fmpz_poly_primitive_part(irreducible, irreducible);
    TRY(find_minimal(axis, irreducible, &minimal));
    for (int i = 0; i < minimal->root_count; i++) {
        int place = roots->count++;
        for (; place > 0 && abscissa_compare(&minimal->roots[i], roots->at[place - 1]) < 0; place--)
            roots->at[place] = roots->at[place - 1];
        roots->at[place] = &minimal->roots[i];
    }
    return STATUS_OK;
}

Status axis_roots(Axis *axis, const fmpz_poly_t polynomial, Roots *roots)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    if (fmpz_poly_degree(polynomial) >= 1 && is_plainly_irreducible(polynomial))
        fmpz_poly_factor_insert(factors, polynomial, 1);
    else
        fmpz_poly_factor(factors, polynomial);
    Status status = STATUS_OK;
    *roots = (Roots){.are_simple = true};
    for (slong i = 0; i < factors->num && status == STATUS_OK; i++) {
        roots->are_simple &= factors->exp[i] == 1;
        status = add_roots(axis, factors->p + i, roots);
    }
    fmpz_poly_factor_clear(factors);
    return status;
}

Status axis_rational(Axis *axis, const fmpq_t value, Abscissa **x)
{
    fmpz_poly_t linear;
    fmpz_poly_init(linear);
    fmpz_poly_set_coeff_fmpz(linear, 0, fmpq_numref(value));
    fmpz_poly_neg(linear, linear);
    fmpz_poly_set_coeff_fmpz(linear, 1, fmpq_denref(value));
    Minimal *minimal;
    Status status = find_minimal(axis, linear, &minimal);
    fmpz_poly_clear(linear);
    *x = status == STATUS_OK ? minimal->roots : NULL;
    return status;
}

Status axis_between(Axis *axis, Abscissa *low, Abscissa *high, Abscissa **x)
{
    arb_ptr balls = _arb_vec_init(3);
    arb_ptr middle = balls + 2;
    separate(balls, balls + 1, low, high);
    // The middle of the gap between the balls, to more and more bits until it falls in that gap.
    arf_t from, to;
    arf_init(from);
    arf_init(to);
    arb_get_ubound_arf(from, balls, ARF_PREC_EXACT);
    arb_get_lbound_arf(to, balls + 1, ARF_PREC_EXACT);
    slong bits = FIRST_GAIN;
    do {
        arf_add(arb_midref(middle), from, to, bits *= 2, ARF_RND_NEAR);
        arb_mul_2exp_si(middle, middle, -1);
    } while (!arb_lt(balls, middle) || !arb_lt(middle, balls + 1));
    fmpq_t value;
    fmpq_init(value);
    arf_get_fmpq(value, arb_midref(middle));
    Status status = axis_rational(axis, value, x);
    fmpq_clear(value);
    arf_clear(from);
    arf_clear(to);
    _arb_vec_clear(balls, 3);
    return status;
}

void axis_free(Axis *axis)
{
    for (size_t i = 0; i < axis->minimals.capacity; i++) {
        Minimal *minimal = axis->minimals.slots[i].object;
        if (!minimal)
            continue;
        for (int k = 0; k < minimal->root_count && minimal->roots[k].interval; k++) {
            bound_clear(&minimal->roots[k].interval->low);
            bound_clear(&minimal->roots[k].interval->high);
        }
        fmpz_poly_clear(minimal->polynomial);
    }
}
