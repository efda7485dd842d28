// Descartes' rule of signs in doubles. Each value comes with its size, which is the same calculation on
// absolute values, and has a small multiple of that as its error.
#include "algebraic/exact/rough_roots.h"

#include "number/point.h"

/// A term has two roundings of its own, and each step of Horner's rule adds three.
#define RELATIVE_ERROR (64 * ROUNDOFF)

/// The window has this many bits at most, and is halved as often at most. The ends of cells are then exact,
/// nothing overflows, and underflow costs less than the bound below.
enum { MAX_BITS = 40 };
#define UNDERFLOW_BOUND 0x1p-600

typedef struct {
    double values[MAX_ROOTS + 1], sizes[MAX_ROOTS + 1];
} Terms;

typedef struct {
    Terms terms;
    int degree, count;
    struct {
        double low, high;
        int sign; ///< At `low`.
    } roots[MAX_ROOTS];
} RootSearch;

static int certain_sign(double value, double size)
{
    return fabs(value) > RELATIVE_ERROR * size + UNDERFLOW_BOUND ? sign_of(value) : 0;
}

static int sign_at(const RootSearch *search, double x)
{
    double value = 0, size = 0;
    for (int i = search->degree; i >= 0; i--) {
        value = value * x + search->terms.values[i];
        size = size * fabs(x) + search->terms.sizes[i];
    }
    return certain_sign(value, size);
}

/// Makes (1 + t)^degree f((high + low t) / (1 + t)), whose positive roots stand for those between the ends.
static void map_cell(double *mapped, const double *f, int degree, double low, double high)
{
    double binomials[MAX_ROOTS + 1] = {1};
    mapped[0] = f[degree];
    for (int done = 1; done <= degree; done++) {
        mapped[done] = 0;
        for (int i = done; i > 0; i--) {
            binomials[i] += binomials[i - 1];
            mapped[i] = mapped[i] * high + mapped[i - 1] * low + f[degree - done] * binomials[i];
        }
        mapped[0] = mapped[0] * high + f[degree - done];
    }
}

/// The number of sign changes, or -1 if a sign is in doubt.
static int count_changes(const RootSearch *search, double low, double high)
{
    Terms terms;
    map_cell(terms.values, search->terms.values, search->degree, low, high);
    map_cell(terms.sizes, search->terms.sizes, search->degree, fabs(low), fabs(high));
    int changes = 0;
    for (int i = 0; i <= search->degree; i++) {
        if (certain_sign(terms.values[i], terms.sizes[i]) == 0)
            return -1;
        changes += i > 0 && (terms.values[i] < 0) != (terms.values[i - 1] < 0);
    }
    return changes;
}

/// Halves a cell that has one root until the sign in its middle is in doubt.
static bool add_root(RootSearch *search, double low, double high)
{
    int sign = sign_at(search, low);
    for (int way = sign; way != 0;) {
        double middle = (low + high) / 2;
        way = low < middle && middle < high ? sign_at(search, middle) * sign : 0;
        low = way > 0 ? middle : low;
        high = way < 0 ? middle : high;
    }
    search->roots[search->count].low = low;
    search->roots[search->count].high = high;
    search->roots[search->count++].sign = sign;
    return sign != 0;
}

static bool search_cell(RootSearch *search, double low, double high, int depth)
{
    int changes = depth <= MAX_BITS ? count_changes(search, low, high) : -1;
    if (changes <= 1)
        return changes == 0 || (changes == 1 && add_root(search, low, high));
    double middle = (low + high) / 2;
    return search_cell(search, low, middle, depth + 1) && search_cell(search, middle, high, depth + 1);
}

bool brackets_init_roughly(Brackets *brackets, const fmpz_poly_t f, slong window)
{
    RootSearch search = {.degree = (int)fmpz_poly_degree(f)};
    slong bits = FLINT_ABS(fmpz_poly_max_bits(f)), exponent;
    for (int i = 0; i <= search.degree; i++) {
        double fraction = fmpz_get_d_2exp(&exponent, f->coeffs + i);
        search.terms.values[i] = ldexp(fraction, (int)(exponent - bits));
        search.terms.sizes[i] = fabs(search.terms.values[i]);
    }
    double reach = ldexp(1, (int)window);
    if (FLINT_ABS(window) > MAX_BITS || !search_cell(&search, -reach, reach, 0))
        return false;
    *brackets = (Brackets){flint_calloc(MAX_ROOTS, sizeof(Bracket)), search.count};
    for (int i = 0; i < search.count; i++) {
        arf_set_d(brackets->at[i].low, search.roots[i].low);
        arf_set_d(brackets->at[i].high, search.roots[i].high);
        brackets->at[i].count = 1;
        brackets->at[i].sign = search.roots[i].sign;
    }
    return true;
}
