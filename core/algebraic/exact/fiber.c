// Dividing in a number field is dear, so the remainders are taken over the integer polynomials in x. They are
// subresultants (Collins, Brown), and those keep their meaning over an abscissa where no degree falls.
#include "algebraic/exact/fiber.h"

/// Replaces a polynomial by one with the same roots over `x`, which keeps its degree there, and whose terms
/// are reduced modulo the minimal polynomial.
static void reduce(Bivariate *f, const Abscissa *x)
{
    const fmpz_poly_struct *minimal = abscissa_minimal(x);
    int degree = bivariate_degree(f);
    ulong powers[MAX_DEGREE + 1], highest = 0; // Of the minimal polynomial's leading term, as factors.
    for (int i = 0; i <= degree; i++) {
        powers[i] = 0;
        if (f->terms[i].length >= minimal->length)
            fmpz_poly_pseudo_rem(f->terms + i, &powers[i], f->terms + i, minimal);
        highest = FLINT_MAX(highest, powers[i]);
    }
    fmpz_t factor;
    fmpz_init(factor);
    for (int i = 0; i <= degree; i++) {
        fmpz_pow_ui(factor, fmpz_poly_lead(minimal), highest - powers[i]);
        fmpz_poly_scalar_mul_fmpz(f->terms + i, f->terms + i, factor);
    }
    fmpz_clear(factor);
    if (bivariate_degree(f) >= 0)
        bivariate_make_primitive(f);
}

static void scale(Bivariate *f, const fmpz_poly_t factor)
{
    for (int i = bivariate_degree(f); i >= 0; i--)
        fmpz_poly_mul(f->terms + i, f->terms + i, factor);
}

/// Divides by a common factor of all terms.
static void unscale(Bivariate *f, const fmpz_poly_t factor)
{
    for (int i = bivariate_degree(f); i >= 0; i--)
        fmpz_poly_div(f->terms + i, f->terms + i, factor);
}

/// Pseudo-division, which leaves the remainder in `f`. `quotient` starts as zero, or is NULL.
static void divide(Bivariate *quotient, Bivariate *f, const Bivariate *divisor)
{
    int degree = bivariate_degree(divisor);
    fmpz_poly_t lead, product;
    fmpz_poly_init(lead);
    fmpz_poly_init(product);
    for (int top = bivariate_degree(f); top >= degree; top--) {
        fmpz_poly_zero(lead);
        fmpz_poly_swap(lead, f->terms + top);
        scale(f, divisor->terms + degree);
        for (int i = 0; i < degree; i++) {
            fmpz_poly_mul(product, lead, divisor->terms + i);
            fmpz_poly_sub(f->terms + top - degree + i, f->terms + top - degree + i, product);
        }
        if (quotient) {
            scale(quotient, divisor->terms + degree);
            fmpz_poly_set(quotient->terms + top - degree, lead);
        }
    }
    fmpz_poly_clear(lead);
    fmpz_poly_clear(product);
}

/// Two successive remainders. The degree of `high` is not below that of `low`.
typedef struct {
    Bivariate *high, *low;
    fmpz_poly_struct *lead;      ///< The leading term of `high`, or 1 at the start.
    fmpz_poly_struct *principal; ///< That of the subresultant of its degree, or 1 at the start.
} Remainders;

/// Goes on by one remainder.
static void take_remainder(Remainders *chain)
{
    int degree = bivariate_degree(chain->low), fall = bivariate_degree(chain->high) - degree;
    fmpz_poly_t power, factor;
    fmpz_poly_init(power);
    fmpz_poly_init(factor);
    fmpz_poly_pow(power, chain->principal, fall);
    fmpz_poly_mul(factor, power, chain->lead);
    divide(NULL, chain->high, chain->low);
    unscale(chain->high, factor);
    fmpz_poly_set(chain->lead, chain->low->terms + degree);
    fmpz_poly_pow(factor, chain->lead, fall);
    fmpz_poly_mul(factor, factor, chain->principal);
    fmpz_poly_div(chain->principal, factor, power);
    *chain = (Remainders){chain->low, chain->high, chain->lead, chain->principal};
    fmpz_poly_clear(power);
    fmpz_poly_clear(factor);
}

/// The greatest common divisor over `x` of two reduced polynomials, which are used up. It is the last
/// subresultant whose principal term is not zero there.
static void find_gcd(Bivariate *gcd, Bivariate *f, Bivariate *g, const Abscissa *x)
{
    fmpz_poly_struct terms[2];
    for (int i = 0; i < 2; i++) {
        fmpz_poly_init(terms + i);
        fmpz_poly_one(terms + i);
    }
    bool is_lower = bivariate_degree(f) < bivariate_degree(g);
    Remainders chain = {is_lower ? g : f, is_lower ? f : g, terms, terms + 1};
    bivariate_set(gcd, chain.high);
    while (bivariate_degree(chain.low) >= 0) {
        take_remainder(&chain);
        if (abscissa_is_root(x, chain.principal))
            continue;
        bivariate_set(gcd, chain.high);
        if (abscissa_is_root(x, chain.lead)) {
            scale(gcd, chain.principal);
            unscale(gcd, chain.lead);
        }
    }
    fmpz_poly_clear(terms);
    fmpz_poly_clear(terms + 1);
}

void fiber_distinct(Bivariate *distinct, const Bivariate *f, const Abscissa *x)
{
    if (bivariate_degree(f) == 1 && !abscissa_is_root(x, f->terms + 1)) {
        bivariate_set(distinct, f);
        return;
    }
    Bivariate work[4], *whole = work, *copy = work + 1, *derivative = work + 2, *repeated = work + 3;
    for (int i = 0; i < 4; i++)
        bivariate_init(work + i);
    bivariate_set(whole, f);
    reduce(whole, x);
    bivariate_set(copy, whole);
    bivariate_derivative(derivative, whole);
    find_gcd(repeated, copy, derivative, x);
    if (bivariate_degree(repeated) > 0) {
        for (int i = 0; i <= MAX_DEGREE; i++)
            fmpz_poly_zero(distinct->terms + i);
        divide(distinct, whole, repeated);
    } else {
        bivariate_set(distinct, whole);
    }
    for (int i = 0; i < 4; i++)
        bivariate_clear(work + i);
}

void fiber_common(Bivariate *common, const Bivariate *f, const Bivariate *g, const Abscissa *x)
{
    Bivariate reduced[2];
    for (int i = 0; i < 2; i++) {
        bivariate_init(reduced + i);
        bivariate_set(reduced + i, i ? g : f);
        reduce(reduced + i, x);
    }
    find_gcd(common, reduced, reduced + 1, x);
    fiber_distinct(common, common, x);
    bivariate_clear(reduced);
    bivariate_clear(reduced + 1);
}
