#include "algebraic/flint_fibres.h"

#include "number/roots.h"

#include <float.h>
#include <string.h>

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

void fibres_init(Fibres *fibres, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring, double bottom, double top)
{
    memset(fibres, 0, sizeof *fibres);
    fibres->bottom = bottom;
    fibres->top = top;
    slong bits = FLINT_ABS(fmpz_mpoly_max_bits(f));
    arf_t scaled;
    arf_init(scaled);
    for (slong i = 0; i < fmpz_mpoly_length(f, ring); i++) {
        slong powers[2];
        fmpz_mpoly_get_term_exp_si(powers, f, i, ring);
        fmpz *term = &fibres->terms[powers[AXIS_X]][powers[AXIS_Y]];
        fmpz_mpoly_get_term_coeff_fmpz(term, f, i, ring);
        arf_set_fmpz(scaled, term);
        arf_mul_2exp_si(scaled, scaled, -bits);
        fibres->rounded[powers[AXIS_X]][powers[AXIS_Y]] = dd_of(scaled);
        fibres->lengths[powers[AXIS_Y]] = FLINT_MAX(fibres->lengths[powers[AXIS_Y]], (int)powers[AXIS_X] + 1);
        for (int axis = 0; axis < 2; axis++)
            fibres->degrees[axis] = FLINT_MAX(fibres->degrees[axis], (int)powers[axis]);
    }
    arf_clear(scaled);
}

void fibres_clear(Fibres *fibres)
{
    for (int i = 0; i <= fibres->degrees[AXIS_X]; i++)
        for (int j = 0; j <= fibres->degrees[AXIS_Y]; j++)
            fmpz_clear(&fibres->terms[i][j]);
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
            fmpz_mul_2exp(term, fixed == AXIS_X ? &fibres->terms[i][j] : &fibres->terms[j][i],
                          -exponent * (degree - i));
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

bool fibres_solve(const Fibres *fibres, const arf_t x, int count, int rank, double *y)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fibres_restrict(f, fibres, AXIS_X, x);
    Brackets zeros;
    brackets_init_between(&zeros, f, fibres->bottom, fibres->top, UNTIL_APART);
    bool agrees = zeros.count == count;
    if (agrees)
        *y = bracket_round(&zeros.at[rank], f);
    brackets_clear(&zeros);
    fmpz_poly_clear(f);
    return agrees;
}

// In floating point ----------------------------------------------------------------------------

/// The polynomial in y at one x.
typedef struct {
    int degree;
    DoubleDouble terms[MAX_DEGREE + 1];
    double rough[MAX_DEGREE + 1], sizes[MAX_DEGREE + 1];
} Fibre;

static void fibre_at(Fibre *fibre, const Fibres *fibres, DoubleDouble x)
{
    fibre->degree = fibres->degrees[AXIS_Y];
    for (int j = 0; j <= fibre->degree; j++) {
        DoubleDouble sum = {0, 0};
        double size = 0;
        for (int i = fibres->lengths[j] - 1; i >= 0; i--) {
            DoubleDouble term = fibres->rounded[i][j];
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
    Jet jet = {0, 0};
    *size = 0;
    for (int j = fibre->degree; j >= 0; j--) {
        jet = (Jet){jet.value * y + fibre->rough[j], jet.slope * y + jet.value};
        *size = *size * fabs(y) + fibre->sizes[j];
    }
    return jet;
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
static bool prove(const Fibres *fibres, const Fibre *fibre, Guesses *guesses, int rank)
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

bool fibres_estimate(const Fibres *fibres, DoubleDouble x, Guesses *guesses, int rank)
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
