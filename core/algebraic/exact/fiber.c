#include "algebraic/exact/fiber.h"

/// A polynomial in y over a number field. Each term is a polynomial in x, modulo the minimal one.
typedef struct {
    int degree;
    fmpq_poly_struct terms[MAX_DEGREE + 1];
} Fiber;

static void trim(Fiber *f)
{
    while (f->degree >= 0 && fmpq_poly_is_zero(f->terms + f->degree))
        f->degree--;
}

/// Without `g`, the fiber is zero.
static void fiber_init(Fiber *f, const Bivariate *g, const fmpq_poly_t minimal)
{
    f->degree = g ? bivariate_degree(g) : -1;
    for (int i = 0; i <= MAX_DEGREE; i++)
        fmpq_poly_init(f->terms + i);
    for (int i = 0; i <= f->degree; i++) {
        fmpq_poly_set_fmpz_poly(f->terms + i, g->terms + i);
        fmpq_poly_rem(f->terms + i, f->terms + i, minimal);
    }
    trim(f);
}

static void fiber_clear(Fiber *f)
{
    for (int i = 0; i <= MAX_DEGREE; i++)
        fmpq_poly_clear(f->terms + i);
}

static void make_monic(Fiber *f, const fmpq_poly_t minimal)
{
    fmpq_poly_t one, inverse, unused;
    fmpq_poly_init(one);
    fmpq_poly_init(inverse);
    fmpq_poly_init(unused);
    if (f->degree > 0)
        fmpq_poly_xgcd(one, unused, inverse, minimal, f->terms + f->degree);
    for (int i = 0; i < f->degree; i++) {
        fmpq_poly_mul(f->terms + i, f->terms + i, inverse);
        fmpq_poly_rem(f->terms + i, f->terms + i, minimal);
    }
    fmpq_poly_one(f->terms + f->degree);
    fmpq_poly_clear(one);
    fmpq_poly_clear(inverse);
    fmpq_poly_clear(unused);
}

/// Leaves in `f` its remainder by a monic divisor. `quotient` starts as zero, or is NULL.
static void divide(Fiber *quotient, Fiber *f, const Fiber *divisor, const fmpq_poly_t minimal)
{
    fmpq_poly_t product;
    fmpq_poly_init(product);
    if (quotient)
        quotient->degree = f->degree - divisor->degree;
    for (; f->degree >= divisor->degree; trim(f)) {
        fmpq_poly_struct *lead = f->terms + f->degree, *low = lead - divisor->degree;
        for (int i = 0; i < divisor->degree; i++) {
            fmpq_poly_mul(product, lead, divisor->terms + i);
            fmpq_poly_rem(product, product, minimal);
            fmpq_poly_sub(low + i, low + i, product);
        }
        if (quotient)
            fmpq_poly_set(quotient->terms + (low - f->terms), lead);
        fmpq_poly_zero(lead);
    }
    fmpq_poly_clear(product);
}

/// Leaves the greatest common divisor in `f`, and zero in `g`. It is monic unless `g` starts as zero.
static void take_gcd(Fiber *f, Fiber *g, const fmpq_poly_t minimal)
{
    while (g->degree >= 0) {
        make_monic(g, minimal);
        divide(NULL, f, g, minimal);
        Fiber remainder = *f;
        *f = *g;
        *g = remainder;
    }
}

static void clear_denominators(Bivariate *whole, const Fiber *f)
{
    fmpz_t common, factor;
    fmpz_init_set_ui(common, 1);
    fmpz_init(factor);
    for (int i = 0; i <= f->degree; i++)
        fmpz_lcm(common, common, f->terms[i].den);
    for (int i = 0; i <= MAX_DEGREE; i++) {
        fmpz_divexact(factor, common, f->terms[i].den);
        fmpq_poly_get_numerator(whole->terms + i, f->terms + i);
        fmpz_poly_scalar_mul_fmpz(whole->terms + i, whole->terms + i, factor);
    }
    fmpz_clear(common);
    fmpz_clear(factor);
}

/// Divides a fiber, which is used up, by what it has in common with its derivative.
static void keep_distinct(Bivariate *distinct, Fiber *f, const fmpq_poly_t minimal)
{
    if (f->degree <= 1) {
        clear_denominators(distinct, f);
        return;
    }
    Fiber repeated, other;
    fiber_init(&repeated, NULL, minimal);
    fiber_init(&other, NULL, minimal);
    repeated.degree = f->degree;
    other.degree = f->degree - 1;
    for (int i = 0; i <= f->degree; i++)
        fmpq_poly_set(repeated.terms + i, f->terms + i);
    for (int i = 1; i <= f->degree; i++)
        fmpq_poly_scalar_mul_si(other.terms + i - 1, f->terms + i, i);
    take_gcd(&repeated, &other, minimal);
    divide(&other, f, &repeated, minimal);
    clear_denominators(distinct, &other);
    fiber_clear(&repeated);
    fiber_clear(&other);
}

void fiber_common(Bivariate *common, const Bivariate *f, const Bivariate *g, const Abscissa *x)
{
    fmpq_poly_t minimal;
    fmpq_poly_init(minimal);
    fmpq_poly_set_fmpz_poly(minimal, abscissa_minimal(x));
    Fiber a, b;
    fiber_init(&a, f, minimal);
    fiber_init(&b, g, minimal);
    take_gcd(&a, &b, minimal);
    keep_distinct(common, &a, minimal);
    fiber_clear(&a);
    fiber_clear(&b);
    fmpq_poly_clear(minimal);
}

void fiber_distinct(Bivariate *distinct, const Bivariate *f, const Abscissa *x)
{
    fiber_common(distinct, f, NULL, x);
}
