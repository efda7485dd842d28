// Descartes' rule of signs in doubles. Each value comes with its size, which is the same calculation on
// absolute values, and has a small multiple of that as its error. An overflow leaves every sign in doubt.
#include "algebraic/exact/rough_roots.h"

#include "number/roots.h"

#include <float.h>

/// Each step of Horner's rule, or of `map_cell`, adds fewer roundings than this.
enum { ROUNDINGS_PER_STEP = 5 };
#define UNDERFLOW_BOUND 0x1p-1000

/// Cells are cut off their middle, where roots are common, and this often at most.
#define CUT_SHARE 0.4871
enum { MAX_CUTS = 48 };

static double error_of(const RoughPolynomial *f, double size)
{
    return (f->roundings + ROUNDINGS_PER_STEP * f->degree + 2) * ROUNDOFF * size + UNDERFLOW_BOUND;
}

static int certain_sign(const RoughPolynomial *f, double value, double size)
{
    return fabs(value) > error_of(f, size) ? sign_of(value) : 0;
}

static Jet value_at(const RoughPolynomial *f, double x, double *size)
{
    return jet_with_size(f->values, f->sizes, f->degree, x, size);
}

static int sign_at(const RoughPolynomial *f, double x)
{
    double size, value = value_at(f, x, &size).value;
    return certain_sign(f, value, size);
}

/// Makes (1 + t)^degree f((high + low t) / (1 + t)), whose positive roots stand for those between the ends.
static void map_cell(RoughPolynomial *mapped, const RoughPolynomial *f, double low, double high)
{
    double binomials[MAX_DEGREE + 1], *values = mapped->values, *sizes = mapped->sizes;
    binomials[0] = 1;
    values[0] = f->values[f->degree];
    sizes[0] = f->sizes[f->degree];
    for (int done = 1; done <= f->degree; done++) {
        double value = f->values[f->degree - done], size = f->sizes[f->degree - done];
        binomials[done] = values[done] = sizes[done] = 0;
        for (int i = done; i > 0; i--) {
            binomials[i] += binomials[i - 1];
            values[i] = values[i] * high + values[i - 1] * low + value * binomials[i];
            sizes[i] = sizes[i] * fabs(high) + sizes[i - 1] * fabs(low) + size * binomials[i];
        }
        values[0] = values[0] * high + value;
        sizes[0] = sizes[0] * fabs(high) + size;
    }
}

/// The number of sign changes, or 2 if a sign is in doubt.
static int count_changes(const RoughPolynomial *f, double low, double high)
{
    RoughPolynomial mapped;
    map_cell(&mapped, f, low, high);
    int changes = 0;
    for (int i = 0; i <= f->degree; i++) {
        if (certain_sign(f, mapped.values[i], mapped.sizes[i]) == 0)
            return 2;
        changes += i > 0 && (mapped.values[i] < 0) != (mapped.values[i - 1] < 0);
    }
    return changes;
}

/// The value is 0 where it is lost in rounding.
static Jet rounded_value(void *f, double x)
{
    double size;
    Jet jet = value_at(f, x, &size);
    return (Jet){fabs(jet.value) > ROUNDOFF * size ? jet.value : 0, jet.slope};
}

/// Narrows a cell that has one root to where the sign is in doubt.
static bool add_root(RoughRoots *roots, const RoughPolynomial *f, double low, double high)
{
    int sign = sign_at(f, low);
    double size, root = root_between(rounded_value, (void *)f, sign < 0 ? low : high, sign < 0 ? high : low,
                                     NAN, DBL_MIN);
    double slope = value_at(f, root, &size).slope, reach = 2 * error_of(f, size) / fabs(slope);
    reach = greater(reach, ROUNDOFF * ROUNDOFF * (high - low));
    if (low < root - reach && sign_at(f, root - reach) == sign)
        low = root - reach;
    if (high > root + reach && sign_at(f, root + reach) == -sign)
        high = root + reach;
    roots->at[roots->count].low = low;
    roots->at[roots->count].middle = root;
    roots->at[roots->count].high = high;
    roots->at[roots->count++].sign = sign;
    return sign != 0 && high - low <= 4 * reach;
}

static bool search_cell(RoughRoots *roots, const RoughPolynomial *f, double low, double high, int depth)
{
    int changes = count_changes(f, low, high);
    if (changes <= 1)
        return changes == 0 || add_root(roots, f, low, high);
    double cut = low + CUT_SHARE * (high - low);
    return depth < MAX_CUTS && sign_at(f, cut) && search_cell(roots, f, low, cut, depth + 1) &&
           search_cell(roots, f, cut, high, depth + 1);
}

static bool search_within(RoughRoots *roots, const RoughPolynomial *f, double reach)
{
    roots->count = 0;
    return sign_at(f, -reach) && sign_at(f, reach) && search_cell(roots, f, -reach, reach, 0);
}

/// Fujiwara's bound, twice the greatest k-th root of the ratio of a term to the leading one k above it. The
/// leading term is at least half its rounded value, so exponents put that ratio within a factor of 8.
static double bound_roots(const RoughPolynomial *f)
{
    int lead = ilogb(f->values[f->degree]), exponent = -DBL_MANT_DIG;
    for (int k = 1; k <= f->degree; k++) {
        int bits = ilogb(f->sizes[f->degree - k]) - lead + 3;
        if (exponent * k < bits)
            exponent = bits / k + (bits > 0 && bits % k);
    }
    return ldexp(2, exponent);
}

void rough_roots_find(RoughRoots *roots, const RoughPolynomial *f)
{
    double size;
    value_at(f, 1, &size);
    if (!isfinite(size) || !certain_sign(f, f->values[f->degree] / 2, f->sizes[f->degree]) ||
        !search_within(roots, f, bound_roots(f)))
        roots->count = -1;
}

bool brackets_init_roughly(Brackets *brackets, const fmpz_poly_t f, slong window)
{
    RoughPolynomial rough = {.degree = (int)fmpz_poly_degree(f), .roundings = 2};
    if (rough.degree > MAX_DEGREE)
        return false;
    slong bits = FLINT_ABS(fmpz_poly_max_bits(f)), exponent;
    for (int i = 0; i <= rough.degree; i++) {
        double fraction = fmpz_get_d_2exp(&exponent, f->coeffs + i);
        rough.values[i] = ldexp(fraction, (int)(exponent - bits));
        rough.sizes[i] = fabs(rough.values[i]) + LEAST_SIZE;
    }
    RoughRoots roots;
    if (!search_within(&roots, &rough, ldexp(1, (int)window)))
        return false;
    *brackets = (Brackets){flint_calloc(roots.count + 1, sizeof(Bracket)), roots.count};
    for (int i = 0; i < roots.count; i++) {
        arf_set_d(brackets->at[i].low, roots.at[i].low);
        arf_set_d(brackets->at[i].high, roots.at[i].high);
        brackets->at[i].count = 1;
        brackets->at[i].sign = roots.at[i].sign;
    }
    return true;
}
