#include "algebraic/exact/equation.h"

// Polynomials ----------------------------------------------------------------------------------

bool factors_init_mpoly(Factors *factors, const fmpz_mpoly_t f, const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_factor_t found;
    fmpz_mpoly_factor_init(found, ring);
    bool factored = fmpz_mpoly_factor(found, f, ring);
    factors->count = factored ? (int)found->num : 0;
    for (int i = 0; i < factors->count; i++) {
        bivariate_init(&factors->at[i]);
        bivariate_set_mpoly(&factors->at[i], found->poly + i, ring);
    }
    fmpz_mpoly_factor_clear(found, ring);
    return factored;
}

bool factors_init(Factors *factors, Polynomial f)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t whole;
    fmpz_t coefficient;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpz_mpoly_init(whole, ring);
    fmpz_init(coefficient);
    for (int i = 0; i <= f.degree; i++)
        for (int k = 0; i + k <= f.degree; k++) {
            fmpz_set_mpz(coefficient, polynomial_term(f, i, k));
            fmpz_mpoly_set_coeff_fmpz_ui(whole, coefficient, (ulong[]){i, k}, ring);
        }
    bool factored = factors_init_mpoly(factors, whole, ring);
    fmpz_clear(coefficient);
    fmpz_mpoly_clear(whole, ring);
    fmpz_mpoly_ctx_clear(ring);
    return factored;
}

void factors_clear(Factors *factors)
{
    for (int i = 0; i < factors->count; i++)
        bivariate_clear(&factors->at[i]);
}

// Lines and circles ----------------------------------------------------------------------------

/// The coefficients of a circle or a line: of x^2 + y^2, x, y and 1.
enum { SQUARES, OF_X, OF_Y, CONSTANT, TERMS };

void rational_of_double(fmpq_t rational, double value)
{
    arf_t exact;
    arf_init(exact);
    arf_set_d(exact, value);
    arf_get_fmpq(rational, exact);
    arf_clear(exact);
}

/// Adds `factor * a * b` to a coefficient.
static void add_product(fmpq *sum, const fmpq_t factor, double a, double b)
{
    fmpq *values = _fmpq_vec_init(2);
    rational_of_double(values, a);
    rational_of_double(values + 1, b);
    fmpq_mul(values, values, values + 1);
    fmpq_addmul(sum, values, factor);
    _fmpq_vec_clear(values, 2);
}

/// Adds `factor` times the cross product of the vectors from a point to `a` and to `b`.
static void add_cross(fmpq *terms, const fmpq_t factor, Point a, Point b)
{
    add_product(terms + OF_X, factor, a.y, 1);
    add_product(terms + OF_X, factor, b.y, -1);
    add_product(terms + OF_Y, factor, b.x, 1);
    add_product(terms + OF_Y, factor, a.x, -1);
    add_product(terms + CONSTANT, factor, a.x, b.y);
    add_product(terms + CONSTANT, factor, -a.y, b.x);
}

/// Adds `factor` times their dot product.
static void add_dot(fmpq *terms, const fmpq_t factor, Point a, Point b)
{
    add_product(terms + SQUARES, factor, 1, 1);
    add_product(terms + OF_X, factor, a.x, -1);
    add_product(terms + OF_X, factor, b.x, -1);
    add_product(terms + OF_Y, factor, a.y, -1);
    add_product(terms + OF_Y, factor, b.y, -1);
    add_product(terms + CONSTANT, factor, a.x, b.x);
    add_product(terms + CONSTANT, factor, a.y, b.y);
}

/// The value of one of those two products at a point.
static void evaluate(fmpq_t value, void (*add)(fmpq *, const fmpq *, Point, Point), Point a, Point b,
                     Point at)
{
    fmpq *terms = _fmpq_vec_init(TERMS);
    fmpq_one(value);
    add(terms, value, a, b);
    fmpq_set(value, terms + CONSTANT);
    add_product(value, terms + SQUARES, at.x, at.x);
    add_product(value, terms + SQUARES, at.y, at.y);
    add_product(value, terms + OF_X, at.x, 1);
    add_product(value, terms + OF_Y, at.y, 1);
    _fmpq_vec_clear(terms, TERMS);
}

static void set_equation(Bivariate *f, const fmpq *terms)
{
    fmpz *whole = _fmpz_vec_init(TERMS + 1);
    fmpz *denominator = whole + TERMS;
    fmpz_one(denominator);
    for (int i = 0; i < TERMS; i++)
        fmpz_lcm(denominator, denominator, fmpq_denref(terms + i));
    for (int i = 0; i < TERMS; i++) {
        fmpz_divexact(whole + i, denominator, fmpq_denref(terms + i));
        fmpz_mul(whole + i, whole + i, fmpq_numref(terms + i));
    }
    fmpz_poly_set_coeff_fmpz(f->terms, 0, whole + CONSTANT);
    fmpz_poly_set_coeff_fmpz(f->terms, 1, whole + OF_X);
    fmpz_poly_set_coeff_fmpz(f->terms, 2, whole + SQUARES);
    fmpz_poly_set_fmpz(f->terms + 1, whole + OF_Y);
    fmpz_poly_set_fmpz(f->terms + 2, whole + SQUARES);
    _fmpz_vec_clear(whole, TERMS + 1);
}

void equation_of_line(Bivariate *line, Point a, Point b)
{
    fmpq *terms = _fmpq_vec_init(TERMS + 1);
    fmpq_one(terms + TERMS);
    add_cross(terms, terms + TERMS, a, b);
    set_equation(line, terms);
    _fmpq_vec_clear(terms, TERMS + 1);
}

// All points of an arc see its chord under one angle, so the ratio of the two products is constant.
bool equation_of_circle(Bivariate *circle, Point start, Point through, Point end)
{
    fmpq *terms = _fmpq_vec_init(TERMS + 2);
    fmpq *cross = terms + TERMS, *dot = cross + 1;
    if (point_equal(start, end)) {
        fmpq_set_si(cross, -1, 1);
        end = through;
    } else {
        evaluate(cross, add_cross, start, end, through);
        evaluate(dot, add_dot, start, end, through);
    }
    bool anticlockwise = fmpq_sgn(cross) < 0;
    fmpq_neg(dot, dot);
    add_dot(terms, cross, start, end);
    add_cross(terms, dot, start, end);
    set_equation(circle, terms);
    _fmpq_vec_clear(terms, TERMS + 2);
    return anticlockwise;
}

bool circle_is_below(const Bivariate *circle, double y)
{
    fmpq *values = _fmpq_vec_init(2);
    rational_of_double(values, y);
    if (!fmpz_poly_is_zero(circle->terms + 1))
        fmpq_set_fmpz_frac(values + 1, circle->terms[1].coeffs, circle->terms[2].coeffs);
    fmpq_div_2exp(values + 1, values + 1, 1);
    fmpq_add(values, values, values + 1);
    bool below = fmpq_sgn(values) > 0;
    _fmpq_vec_clear(values, 2);
    return below;
}
