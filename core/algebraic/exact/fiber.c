// Euclid's algorithm in the number field is the fastest way while the minimal polynomial is short. Beyond
// that, inverses are too dear, and the remainders are taken over the integer polynomials in x. They are
// subresultants (Collins, Brown), which keep their meaning over an abscissa where no degree falls.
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

static bool has_cheap_inverses(const Abscissa *x)
{
    enum { MOST_BITS = 1024 };
    const fmpz_poly_struct *minimal = abscissa_minimal(x);
    return fmpz_poly_degree(minimal) == 1 || FLINT_ABS(fmpz_poly_max_bits(minimal)) <= MOST_BITS;
}

/// Makes a polynomial keep its degree over `x`. For subresultants it is not reduced, which would give each
/// term the minimal polynomial's degree and height.
static void prepare(Bivariate *f, const Abscissa *x)
{
    if (has_cheap_inverses(x))
        reduce(f, x);
    for (int top = bivariate_degree(f); top >= 0 && abscissa_is_root(x, f->terms + top); top--)
        fmpz_poly_zero(f->terms + top);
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

/// Multiplies a reduced polynomial by the inverse of its leading term over `x`, which leaves an integer
/// there.
static void make_monic(Bivariate *f, const Abscissa *x)
{
    fmpz_poly_struct *lead = f->terms + bivariate_degree(f);
    if (f->terms == lead)
        fmpz_poly_one(lead);
    if (fmpz_poly_degree(lead) == 0)
        return;
    fmpz_t resultant;
    fmpz_poly_t inverse, unused, primitive;
    fmpz_init(resultant);
    fmpz_poly_init(inverse);
    fmpz_poly_init(unused);
    fmpz_poly_init(primitive);
    fmpz_poly_primitive_part(primitive, lead);
    fmpz_poly_xgcd(resultant, unused, inverse, abscissa_minimal(x), primitive);
    fmpz_poly_primitive_part(inverse, inverse);
    scale(f, inverse);
    reduce(f, x);
    fmpz_clear(resultant);
    fmpz_poly_clear(inverse);
    fmpz_poly_clear(unused);
    fmpz_poly_clear(primitive);
}

static void gcd_by_inverses(Bivariate *gcd, Bivariate *f, Bivariate *g, const Abscissa *x)
{
    while (bivariate_degree(g) >= 0) {
        make_monic(g, x);
        divide(NULL, f, g);
        reduce(f, x);
        Bivariate *remainder = f;
        f = g;
        g = remainder;
    }
    bivariate_set(gcd, f);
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

/// The divisor is the last subresultant whose principal term is not zero over `x`.
static void gcd_by_subresultants(Bivariate *gcd, Bivariate *f, Bivariate *g, const Abscissa *x)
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

/// The greatest common divisor over `x` of two prepared polynomials, which are used up.
static void find_gcd(Bivariate *gcd, Bivariate *f, Bivariate *g, const Abscissa *x)
{
    (has_cheap_inverses(x) ? gcd_by_inverses : gcd_by_subresultants)(gcd, f, g, x);
}

/// Divides a prepared polynomial by what it has in common with its derivative, and gives that too.
static void take_out_repeats(Bivariate *f, Bivariate *repeated, const Abscissa *x)
{
    Bivariate copy, derivative;
    bivariate_init(&copy);
    bivariate_init(&derivative);
    bivariate_set(&copy, f);
    bivariate_derivative(&derivative, f);
    find_gcd(repeated, &copy, &derivative, x);
    if (bivariate_degree(repeated) > 0) {
        reduce(repeated, x);
        bivariate_set(&copy, f);
        for (int i = 0; i <= MAX_DEGREE; i++)
            fmpz_poly_zero(f->terms + i);
        divide(f, &copy, repeated);
    }
    bivariate_clear(&copy);
    bivariate_clear(&derivative);
}

static void keep_distinct(Bivariate *f, const Abscissa *x)
{
    if (bivariate_degree(f) <= 1)
        return;
    Bivariate unused;
    bivariate_init(&unused);
    reduce(f, x);
    take_out_repeats(f, &unused, x);
    bivariate_clear(&unused);
}

void fiber_split(Bivariate *distinct, Bivariate *multiple, const Bivariate *f, const Abscissa *x)
{
    bivariate_set(distinct, f);
    prepare(distinct, x);
    take_out_repeats(distinct, multiple, x);
    keep_distinct(multiple, x);
}

void fiber_common(Bivariate *common, const Bivariate *f, const Bivariate *g, const Abscissa *x)
{
    Bivariate copies[2];
    for (int i = 0; i < 2; i++) {
        bivariate_init(copies + i);
        bivariate_set(copies + i, i ? g : f);
        prepare(copies + i, x);
    }
    find_gcd(common, copies, copies + 1, x);
    keep_distinct(common, x);
    bivariate_clear(copies);
    bivariate_clear(copies + 1);
}
