#include "algebraic/flint_fibres.h"

#include "number/roots.h"

#include <float.h>

/// A value in double-double is within this share of the sum of its terms' sizes: Horner's rule takes up
/// to 4 `MAX_DEGREE` steps that lose 2⁻¹⁰³ each. In doubles it is 2 `MAX_DEGREE` + 1 roundings.
#define EVALUATION_ERROR 0x1p-96
#define ROUGH_ERROR 0x1p-47
#define UNDERFLOW_ERROR 0x1p-900

enum { NEWTON_STEPS = 6 };

DoubleDouble dd_of(const arf_t x)
{
    arf_t rest;
    arf_init(rest);
    DoubleDouble rounded = {arf_get_d(x, ARF_RND_NEAR), 0};
    arf_set_d(rest, rounded.high);
    arf_sub(rest, x, rest, DBL_MANT_DIG, ARF_RND_NEAR);
    rounded.low = arf_get_d(rest, ARF_RND_NEAR);
    arf_clear(rest);
    return rounded;
}

/// Replaces the terms of f(t), which lie `stride` apart, by those of f(t + step), exactly.
static void shift_terms(arf_ptr terms, int stride, int degree, double step)
{
    arf_t shift;
    arf_init(shift);
    arf_set_d(shift, step);
    for (int done = 0; done < degree && step != 0; done++)
        for (int i = degree - 1; i >= done; i--)
            arf_addmul(terms + i * stride, terms + (i + 1) * stride, shift, EXACTLY);
    arf_clear(shift);
}

void fibres_round_about(RoundedFibres *rounded, const Fibres *fibres, Point centre)
{
    int in_x = fibres->degrees[AXIS_X], in_y = fibres->degrees[AXIS_Y], count = (in_x + 1) * (in_y + 1);
    arf_ptr terms = flint_calloc(count, sizeof *terms); // A zeroed number is initialized.
    for (int j = 0; j <= in_y; j++) {
        const fmpz_poly_struct *row = fibres->polynomial.terms + j;
        for (int i = 0; i < row->length; i++)
            arf_set_fmpz(terms + i * (in_y + 1) + j, row->coeffs + i);
        shift_terms(terms + j, in_y + 1, (int)row->length - 1, centre.x);
    }
    for (int i = 0; i <= in_x; i++)
        shift_terms(terms + i * (in_y + 1), 1, in_y, centre.y);
    slong bits = -ARF_PREC_EXACT;
    for (int k = 0; k < count; k++)
        bits = FLINT_MAX(bits, arf_abs_bound_lt_2exp_si(terms + k));
    *rounded = (RoundedFibres){.centre = centre,
                               .degree = in_y,
                               .bottom = nextafter(fibres->bottom - centre.y, INFINITY),
                               .top = nextafter(fibres->top - centre.y, -INFINITY)};
    for (int k = 0; k < count; k++) {
        int i = k / (in_y + 1), j = k % (in_y + 1);
        arf_mul_2exp_si(terms + k, terms + k, -bits);
        rounded->terms[i][j] = dd_of(terms + k);
        rounded->lengths[j] = arf_is_zero(terms + k) ? rounded->lengths[j] : i + 1;
        arf_clear(terms + k);
    }
    flint_free(terms);
}

void fibres_init(Fibres *fibres, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring, double bottom, double top)
{
    fibres->bottom = bottom;
    fibres->top = top;
    for (Axis axis = AXIS_X; axis <= AXIS_Y; axis++)
        fibres->degrees[axis] = (int)fmpz_mpoly_degree_si(f, axis, ring);
    bivariate_init(&fibres->polynomial);
    bivariate_set_mpoly(&fibres->polynomial, f, ring);
    fibres_round_about(&fibres->rounded, fibres, (Point){0, 0});
}

void fibres_clear(Fibres *fibres)
{
    bivariate_clear(&fibres->polynomial);
}

// In exact arithmetic --------------------------------------------------------------------------

void fibres_restrict(fmpz_poly_t f, const Fibres *fibres, Axis fixed, const arf_t value)
{
    fmpz_t numerator, sum, term;
    fmpz_init(numerator);
    fmpz_init(sum);
    fmpz_init(term);
    slong exponent = last_place(value), degree = fibres->degrees[fixed];
    arf_get_fmpz_fixed_si(numerator, value, exponent);
    fmpz_poly_zero(f);
    for (slong j = fibres->degrees[!fixed]; j >= 0; j--) {
        fmpz_zero(sum);
        for (slong i = degree; i >= 0; i--) {
            fmpz_poly_get_coeff_fmpz(term, fibres->polynomial.terms + (fixed == AXIS_X ? j : i),
                                     fixed == AXIS_X ? i : j);
            fmpz_mul_2exp(term, term, -exponent * (degree - i));
            fmpz_addmul(term, sum, numerator);
            fmpz_swap(sum, term);
        }
        fmpz_poly_set_coeff_fmpz(f, j, sum);
    }
    fmpz_clear(numerator);
    fmpz_clear(sum);
    fmpz_clear(term);
}

void brackets_init_between(Brackets *brackets, const fmpz_poly_t f, double low, double high, slong depth)
{
    arf_t from, to;
    arf_init(from);
    arf_init(to);
    arf_set_d(from, low);
    arf_set_d(to, high);
    brackets_init(brackets, f, from, to, depth);
    arf_clear(from);
    arf_clear(to);
}

double bracket_round(Bracket *bracket, const fmpz_poly_t f)
{
    if (bracket->count == 1)
        bracket_narrow(bracket, f, FIBRE_EXPONENT - 2);
    return fibres_round(arf_get_d(bracket->low, ARF_RND_NEAR));
}

/// Finds the lower or the upper of two real zeros that share a bracket, from the derivative's zero between
/// them. That converges fast however close they are. Says whether it could.
static bool solve_pair(const fmpz_poly_t f, const Bracket *pair, bool is_upper, double *y)
{
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, f);
    Brackets middle, outer = {0};
    brackets_init(&middle, derivative, pair->low, pair->high, 0);
    bool is_found = middle.count == 1 && middle.at[0].count == 1;
    if (is_found) {
        *y = bracket_round(middle.at, derivative);
        brackets_init(&outer, f, is_upper ? middle.at->high : pair->low,
                      is_upper ? pair->high : middle.at->low, 0);
        is_found = outer.count == 0 || outer.at[0].count == 1; // With none, it is in the middle's bracket.
    }
    if (is_found && outer.count)
        *y = bracket_round(outer.at, f);
    brackets_clear(&middle);
    brackets_clear(&outer);
    fmpz_poly_clear(derivative);
    return is_found;
}

// Where Descartes' bounds add up to the known count, no complex zero is among them. So only the wanted zero
// has to be parted from its neighbours, and only down to the accuracy.
bool fibres_solve(const Fibres *fibres, const arf_t x, int count, int rank, double *y)
{
    static const slong DEPTHS[] = {CLUSTER_DEPTH / 8, CLUSTER_DEPTH, UNTIL_APART};
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fibres_restrict(f, fibres, AXIS_X, x);
    bool is_found = false;
    for (size_t attempt = 0; attempt < sizeof DEPTHS / sizeof *DEPTHS && !is_found; attempt++) {
        Brackets zeros;
        brackets_init_between(&zeros, f, fibres->bottom, fibres->top, DEPTHS[attempt]);
        int total = 0, below = 0;
        Bracket *wanted = NULL;
        for (slong i = 0; i < zeros.count; total += zeros.at[i++].count) {
            wanted = total <= rank ? &zeros.at[i] : wanted;
            below = total <= rank ? total : below;
        }
        if (total == count && wanted && (wanted->count == 1 || DEPTHS[attempt] >= CLUSTER_DEPTH)) {
            *y = bracket_round(wanted, f);
            is_found = true;
        } else if (total == count && wanted && wanted->count == 2) {
            is_found = solve_pair(f, wanted, rank > below, y);
        }
        brackets_clear(&zeros);
    }
    fmpz_poly_clear(f);
    return is_found;
}

// In floating point ----------------------------------------------------------------------------

/// The polynomial in y at one x.
typedef struct {
    int degree;
    DoubleDouble terms[MAX_DEGREE + 1];
    double rough[MAX_DEGREE + 1], sizes[MAX_DEGREE + 1];
} Fibre;

static void fibre_at(Fibre *fibre, const RoundedFibres *fibres, DoubleDouble x)
{
    fibre->degree = fibres->degree;
    for (int j = 0; j <= fibre->degree; j++) {
        DoubleDouble sum = {0, 0};
        double size = 0;
        for (int i = fibres->lengths[j] - 1; i >= 0; i--) {
            DoubleDouble term = fibres->terms[i][j];
            sum = dd_add(dd_mul(sum, x), term);
            size = size * fabs(x.high) + fabs(term.high);
        }
        fibre->terms[j] = sum;
        fibre->rough[j] = sum.high;
        fibre->sizes[j] = size;
    }
}

/// The value is 0 if its sign is in doubt.
static Jet fibre_value(const Fibre *fibre, double y)
{
    DoubleDouble sum = {0, 0};
    double slope = 0, size = 0;
    for (int j = fibre->degree; j >= 0; j--) {
        slope = slope * y + sum.high;
        sum = dd_add(dd_mul(sum, (DoubleDouble){y, 0}), fibre->terms[j]);
        size = size * fabs(y) + fibre->sizes[j];
    }
    return (Jet){fabs(sum.high) > EVALUATION_ERROR * size + UNDERFLOW_ERROR ? sum.high : 0, slope};
}

static Jet rough_value(const Fibre *fibre, double y, double *size)
{
    return jet_with_size(fibre->rough, fibre->sizes, fibre->degree, y, size);
}

/// 0 if it is in doubt.
static int fibre_sign(const Fibre *fibre, double y)
{
    double size, value = rough_value(fibre, y, &size).value;
    return sign_of(fabs(value) > ROUGH_ERROR * size + UNDERFLOW_ERROR ? value : fibre_value(fibre, y).value);
}

/// Takes Newton's steps in doubles, while those can tell the value from 0.
static double approach_zero(const Fibre *fibre, double y)
{
    for (int i = 0; i < NEWTON_STEPS; i++) {
        double size;
        Jet jet = rough_value(fibre, y, &size);
        if (fabs(jet.value) <= ROUGH_ERROR * size)
            break;
        y -= jet.value / jet.slope;
    }
    return y;
}

static double polish(const Fibre *fibre, double y)
{
    double step = 1;
    for (int i = 0; i < NEWTON_STEPS && fabs(step) > DBL_EPSILON; i++) {
        Jet jet = fibre_value(fibre, y);
        step = jet.value / jet.slope;
        y -= step;
    }
    return y;
}

/// Polishes one of the guesses, and says whether it is right. If `count` intervals in the range each have
/// a change of sign, then each has one zero, and so the rank is proved.
static bool prove(const RoundedFibres *fibres, const Fibre *fibre, Guesses *guesses, int rank)
{
    double low = fibres->bottom, *zeros = guesses->at, y = zeros[rank] = polish(fibre, zeros[rank]);
    for (int i = 0, sign = fibre_sign(fibre, low); i < guesses->count; i++, sign = -sign) {
        double high = i + 1 < guesses->count ? (zeros[i] + zeros[i + 1]) / 2 : fibres->top;
        if (!(low < zeros[i] && zeros[i] < high) || fibre_sign(fibre, high) * sign >= 0)
            return false;
        low = high;
    }
    return sign_of(fibre_value(fibre, y - DBL_EPSILON).value) *
               sign_of(fibre_value(fibre, y + DBL_EPSILON).value) <
           0;
}

bool fibres_estimate(const RoundedFibres *fibres, DoubleDouble x, Guesses *guesses, int rank)
{
    Fibre fibre;
    fibre_at(&fibre, fibres, x);
    for (int i = 0; i < guesses->count; i++)
        guesses->at[i] = approach_zero(&fibre, guesses->at[i]);
    return prove(fibres, &fibre, guesses, rank) ||
           (sign_changes(fibre.rough, fibre.degree, fibres->bottom, fibres->top, guesses->at) ==
                guesses->count &&
            prove(fibres, &fibre, guesses, rank));
}
