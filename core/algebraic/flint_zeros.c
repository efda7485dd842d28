// Factoring a polynomial, and moving each factor into the window in which it is followed.
#include "algebraic/flint_zeros.h"

#include "algebraic/exact/resultant.h"
#include "algebraic/flint_branches.h"
#include "curve/line.h"

/// The window's margins, as shares of its scale. Those in y have long mantissas, so that no point of
/// a curve with short coefficients lies on them, nor on a line that halves the range between them.
#define SIDE_MARGIN 0x1p-6
#define BOTTOM_MARGIN 0x1.6a09e667f3bcdp-7
#define TOP_MARGIN 0x1.bb67ae8584caap-7

/// The least multiple of `step` that is at least `x`.
static double round_up(double x, double step)
{
    return ceil(x / step) * step;
}

static double origin_between(double low, double high)
{
    int exponent;
    frexp(high - low, &exponent);
    return low <= 0 && high >= 0 ? 0 : round_up((low + high) / 2, ldexp(1, exponent - 3));
}

static Window window_around(Box box)
{
    Window window = {.origin = {origin_between(box.xmin, box.xmax), origin_between(box.ymin, box.ymax)}};
    Point low = point_sub((Point){box.xmin, box.ymin}, window.origin);
    Point high = point_sub((Point){box.xmax, box.ymax}, window.origin);
    int exponent;
    frexp(box_magnitude(box_of(low, high)) / (1 - 2 * SIDE_MARGIN), &exponent);
    window.scale = ldexp(1, exponent);
    Box local = window.box = box_of(point_scale(low, 1 / window.scale), point_scale(high, 1 / window.scale));
    window.padded = (Box){-round_up(SIDE_MARGIN - local.xmin, SIDE_MARGIN), local.ymin - BOTTOM_MARGIN,
                          round_up(SIDE_MARGIN + local.xmax, SIDE_MARGIN), local.ymax + TOP_MARGIN};
    return window;
}

// Factors --------------------------------------------------------------------------------------

typedef struct {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_t f; ///< The polynomial that is being worked on.
} Factorization;

/// Reads and factors a polynomial. Clear the factorization even if this fails.
static Status factorization_init(Task *task, Factorization *factored, Polynomial f)
{
    fmpz_mpoly_ctx_init(factored->ring, 2, ORD_LEX);
    fmpz_mpoly_init(factored->f, factored->ring);
    fmpz_t term;
    fmpz_init(term);
    for (int i = f.degree; i >= 0; i--) {
        for (int j = f.degree - i; j >= 0; j--) {
            fmpz_set_mpz(term, polynomial_term(f, i, j));
            fmpz_mpoly_set_coeff_fmpz_ui(factored->f, term, (ulong[]){i, j}, factored->ring);
        }
    }
    fmpz_clear(term);
    // Factoring into the member itself makes GCC 15 take it for its first field, and warn of an overflow.
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_factor_init(factors, factored->ring);
    bool is_factored = fmpz_mpoly_factor(factors, factored->f, factored->ring);
    *factored->factors = *factors;
    if (!is_factored)
        return FAIL(task, STATUS_LIMIT, "a polynomial of degree %d could not be factored", f.degree);
    return STATUS_OK;
}

static void factorization_clear(Factorization *factored)
{
    fmpz_mpoly_clear(factored->f, factored->ring);
    fmpz_mpoly_factor_clear(factored->factors, factored->ring);
    fmpz_mpoly_ctx_clear(factored->ring);
}

/// Replaces the variable t along an axis by `origin + scale t`, and the polynomial by a multiple.
static void substitute(Factorization *factored, Axis axis, double origin, double scale)
{
    const fmpz_mpoly_ctx_struct *ring = factored->ring;
    arf_t shift, factor;
    arf_init(shift);
    arf_init(factor);
    arf_set_d(shift, origin);
    arf_set_d(factor, scale);
    slong exponent = FLINT_MIN(last_place(shift), last_place(factor));
    fmpz_t number;
    fmpz_init(number);
    fmpz_mpoly_t line, sum, row;
    fmpz_mpoly_init(line, ring);
    fmpz_mpoly_init(sum, ring);
    fmpz_mpoly_init(row, ring);
    fmpz_mpoly_gen(line, axis, ring);
    arf_get_fmpz_fixed_si(number, factor, exponent);
    fmpz_mpoly_scalar_mul_fmpz(line, line, number, ring);
    arf_get_fmpz_fixed_si(number, shift, exponent);
    fmpz_mpoly_add_fmpz(line, line, number, ring);
    fmpz_one(number);
    for (slong i = fmpz_mpoly_degree_si(factored->f, axis, ring); i >= 0; i--) {
        fmpz_mpoly_get_coeff_vars_ui(row, factored->f, (slong[]){axis}, (ulong[]){i}, 1, ring);
        fmpz_mpoly_scalar_mul_fmpz(row, row, number, ring);
        fmpz_mpoly_mul(sum, sum, line, ring);
        fmpz_mpoly_add(sum, sum, row, ring);
        fmpz_mul_2exp(number, number, -exponent);
    }
    _fmpz_vec_content(number, sum->coeffs, sum->length);
    fmpz_mpoly_scalar_divexact_fmpz(factored->f, sum, number, ring);
    fmpz_mpoly_clear(line, ring);
    fmpz_mpoly_clear(sum, ring);
    fmpz_mpoly_clear(row, ring);
    fmpz_clear(number);
    arf_clear(shift);
    arf_clear(factor);
}

/// Multiplies `critical` by the polynomial whose root is a bound, in the window's coordinates.
static void add_bound(fmpz_poly_t critical, const Window *window, Fraction bound)
{
    mpq_t local, term;
    mpq_inits(local, term, NULL);
    mpq_set_d(term, window->origin.x);
    mpq_sub(local, term, bound);
    mpq_set_d(term, window->scale);
    mpq_div(local, local, term);
    fmpz_poly_t factor;
    fmpz_poly_init2(factor, 2);
    fmpz_set_mpz(factor->coeffs, mpq_numref(local));
    fmpz_set_mpz(factor->coeffs + 1, mpq_denref(local));
    _fmpz_poly_set_length(factor, 2);
    fmpz_poly_mul(critical, critical, factor);
    fmpz_poly_clear(factor);
    mpq_clears(local, term, NULL);
}

// Tracing --------------------------------------------------------------------------------------

static Status trace_verticals(Task *task, const Window *window, const Fibres *fibres, Tracing *tracing)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    arf_t zero;
    arf_init(zero);
    fibres_restrict(f, fibres, AXIS_Y, zero);
    Brackets roots;
    brackets_init_between(&roots, f, window->padded.xmin, window->padded.xmax, UNTIL_APART);
    Status status = RESERVE(&task->arena, tracing->tracks, roots.count);
    for (slong i = 0; i < roots.count && status == STATUS_OK; i++) {
        double x = bracket_round(&roots.at[i], f);
        Curve line = line_between(window_point(window, (Point){x, fibres->bottom}),
                                  window_point(window, (Point){x, fibres->top}));
        status = trace_curve(task, line, &tracing->tracks.at[tracing->tracks.count++]);
    }
    brackets_clear(&roots);
    fmpz_poly_clear(f);
    return status;
}

static Status trace_graphs(Task *task, const InputCurve *input_curve, const Window *window,
                           const Fibres *fibres, Tracing *tracing)
{
    fmpz_poly_t critical;
    fmpz_poly_init(critical);
    Status status = bivariate_critical(task, critical, &fibres->polynomial);
    if (status == STATUS_OK) {
        if (input_curve->zeros.xmin) {
            add_bound(critical, window, input_curve->zeros.xmin);
            add_bound(critical, window, input_curve->zeros.xmax);
        }
        Stops stops;
        stops_init(&stops, fibres, critical, window->padded.xmin, window->padded.xmax);
        status = trace_branches(task, input_curve, window, fibres, &stops, tracing);
        stops_clear(&stops);
    }
    fmpz_poly_clear(critical);
    return status;
}

/// Traces `algebra->f`, which is square-free, and either is in x alone or has no such factor.
static Status trace_factor(Task *task, const InputCurve *input_curve, Box box, Factorization *factored,
                           Tracing *tracing)
{
    Window window = window_around(box);
    substitute(factored, AXIS_X, window.origin.x, window.scale);
    substitute(factored, AXIS_Y, window.origin.y, window.scale);
    Fibres fibres;
    fibres_init(&fibres, factored->f, factored->ring, window.padded.ymin, window.padded.ymax);
    Status status = fibres.degrees[AXIS_Y] ? trace_graphs(task, input_curve, &window, &fibres, tracing)
                                           : trace_verticals(task, &window, &fibres, tracing);
    fibres_clear(&fibres);
    return status;
}

/// The branches of a bounded segment are counted over all factors, so those are traced together.
static Status trace_bounded(Task *task, const InputCurve *input_curve, Box box, Factorization *factored,
                            Tracing *tracing)
{
    fmpz_mpoly_one(factored->f, factored->ring);
    for (slong i = 0; i < factored->factors->num; i++)
        if (fmpz_mpoly_degree_si(factored->factors->poly + i, AXIS_Y, factored->ring) > 0)
            fmpz_mpoly_mul(factored->f, factored->f, factored->factors->poly + i, factored->ring);
    char name[CURVE_NAME_SIZE];
    if (fmpz_mpoly_is_one(factored->f, factored->ring))
        return FAIL(task, STATUS_BAD_INPUT, "%s: " NO_BRANCH_OF_VERTICAL,
                    input_curve_name(input_curve, name));
    return trace_factor(task, input_curve, box, factored, tracing);
}

Status trace_zeros(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing)
{
    Factorization factored;
    Status status = factorization_init(task, &factored, input_curve->zeros.polynomial);
    if (status == STATUS_OK && input_curve->zeros.xmin)
        status = trace_bounded(task, input_curve, box, &factored, tracing);
    for (slong i = 0; status == STATUS_OK && !input_curve->zeros.xmin && i < factored.factors->num; i++) {
        fmpz_mpoly_set(factored.f, factored.factors->poly + i, factored.ring);
        status = trace_factor(task, input_curve, box, &factored, tracing);
    }
    factorization_clear(&factored);
    return status;
}

static Status keep_product(Arena *arena, const Factorization *factored, int degree, Polynomial *kept)
{
    mpz_t terms[TERM_COUNT(MAX_DEGREE)];
    for (int i = 0; i < TERM_COUNT(degree); i++)
        mpz_init(terms[i]);
    for (slong i = 0; i < factored->f->length; i++) {
        slong powers[2];
        fmpz_mpoly_get_term_exp_si(powers, factored->f, i, factored->ring);
        fmpz_get_mpz(terms[term_index((int)powers[AXIS_X], (int)powers[AXIS_Y])], factored->f->coeffs + i);
    }
    Status status = polynomial_keep(arena, terms[0], degree, kept);
    for (int i = 0; i < TERM_COUNT(degree); i++)
        mpz_clear(terms[i]);
    return status;
}

Status polynomial_keep_odd_factors(Task *task, Polynomial *f)
{
    Factorization factored;
    Status status = factorization_init(task, &factored, *f);
    if (status == STATUS_OK) {
        fmpz_mpoly_set_fmpz(factored.f, factored.factors->constant, factored.ring);
        for (slong i = 0; i < factored.factors->num; i++)
            if (fmpz_is_odd(factored.factors->exp + i))
                fmpz_mpoly_mul(factored.f, factored.f, factored.factors->poly + i, factored.ring);
        status = keep_product(&task->arena, &factored, f->degree, f);
    }
    factorization_clear(&factored);
    return status;
}
