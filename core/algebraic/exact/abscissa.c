#include "algebraic/exact/abscissa.h"

#include "algebraic/exact/irreducible.h"
#include "number/point.h"

/// A primitive irreducible polynomial with a positive leading coefficient.
typedef struct {
    fmpz_poly_t polynomial;
    Brackets brackets; ///< None if its degree is 1.
    Abscissa *roots;
    int root_count;
} Minimal;

struct Abscissa {
    const Minimal *minimal;
    double below, above; ///< The filter of comparisons.
    Bracket *bracket;    ///< NULL for a rational.
};

enum { SPARE_BITS = 8, HASH_MODULUS = 2147483647 };

// Numbers --------------------------------------------------------------------------------------

void abscissa_ball(arb_t ball, Abscissa *x, slong precision)
{
    Bracket *bracket = x->bracket;
    if (!bracket) {
        const fmpz *coefficients = x->minimal->polynomial->coeffs;
        arb_fmpz_div_fmpz(ball, coefficients, coefficients + 1, precision);
        arb_neg(ball, ball);
        return;
    }
    // The root's size shows only as the bracket narrows, so this may take several rounds.
    for (;;) {
        arb_set_interval_arf(ball, bracket->low, bracket->high, precision + SPARE_BITS);
        if (arb_rel_accuracy_bits(ball) >= precision)
            return;
        slong size =
            FLINT_MAX(arf_abs_bound_lt_2exp_si(bracket->low), arf_abs_bound_lt_2exp_si(bracket->high));
        bracket_narrow(bracket, x->minimal->polynomial, size - precision - SPARE_BITS);
    }
}

static void set_filter(Abscissa *x)
{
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

const fmpz_poly_struct *abscissa_minimal(const Abscissa *x)
{
    return x->minimal->polynomial;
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

static void isolate_roots(const AbscissaPool *axis, Minimal *minimal)
{
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arf_set_si_2exp_si(low, -1, axis->window);
    arf_neg(high, low);
    if (!brackets_init_roughly(&minimal->brackets, minimal->polynomial, axis->window))
        brackets_init(&minimal->brackets, minimal->polynomial, low, high, UNTIL_APART);
    for (slong i = 0; i < minimal->brackets.count; i++)
        minimal->roots[minimal->root_count++] =
            (Abscissa){.minimal = minimal, .bracket = minimal->brackets.at + i};
    arf_clear(low);
    arf_clear(high);
}

static Status find_minimal(AbscissaPool *axis, const fmpz_poly_t polynomial, Minimal **found)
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
        isolate_roots(axis, minimal);
    for (int i = 0; i < minimal->root_count; i++)
        set_filter(&minimal->roots[i]);
    return STATUS_OK;
}

/// Merges in the roots of an irreducible polynomial, which it makes primitive.
static Status add_roots(AbscissaPool *axis, fmpz_poly_t irreducible, bool is_simple, RealRoots *roots)
{
    Minimal *minimal;
    fmpz_poly_primitive_part(irreducible, irreducible);
    TRY(find_minimal(axis, irreducible, &minimal));
    for (int i = 0; i < minimal->root_count; i++) {
        int place = roots->count++;
        for (; place > 0 && abscissa_compare(&minimal->roots[i], roots->at[place - 1]) < 0; place--) {
            roots->at[place] = roots->at[place - 1];
            roots->is_simple[place] = roots->is_simple[place - 1];
        }
        roots->is_simple[place] = is_simple;
        roots->at[place] = &minimal->roots[i];
    }
    return STATUS_OK;
}

Status axis_roots(AbscissaPool *axis, const fmpz_poly_t polynomial, RealRoots *roots)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    if (fmpz_poly_degree(polynomial) >= 1 && is_plainly_irreducible(polynomial))
        fmpz_poly_factor_insert(factors, polynomial, 1);
    else
        fmpz_poly_factor(factors, polynomial);
    Status status = STATUS_OK;
    roots->count = 0;
    for (slong i = 0; i < factors->num && status == STATUS_OK; i++)
        status = add_roots(axis, factors->p + i, factors->exp[i] == 1, roots);
    fmpz_poly_factor_clear(factors);
    return status;
}

Status axis_rational(AbscissaPool *axis, const fmpq_t value, Abscissa **x)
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

Status axis_between(AbscissaPool *axis, Abscissa *low, Abscissa *high, Abscissa **x)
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
    slong bits = 2;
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

void axis_free(AbscissaPool *axis)
{
    for (size_t i = 0; i < axis->minimals.capacity; i++) {
        Minimal *minimal = axis->minimals.slots[i].object;
        if (!minimal)
            continue;
        brackets_clear(&minimal->brackets);
        fmpz_poly_clear(minimal->polynomial);
    }
}
