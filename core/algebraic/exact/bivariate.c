#include "algebraic/exact/bivariate.h"

void bivariate_init(Bivariate *f)
{
    for (int i = 0; i <= MAX_DEGREE; i++)
        fmpz_poly_init(f->terms + i);
}

void bivariate_clear(Bivariate *f)
{
    for (int i = 0; i <= MAX_DEGREE; i++)
        fmpz_poly_clear(f->terms + i);
}

void bivariate_set(Bivariate *f, const Bivariate *g)
{
    for (int i = 0; i <= MAX_DEGREE; i++)
        fmpz_poly_set(f->terms + i, g->terms + i);
}

bool bivariate_equal(const Bivariate *f, const Bivariate *g)
{
    for (int i = 0; i <= MAX_DEGREE; i++)
        if (!fmpz_poly_equal(f->terms + i, g->terms + i))
            return false;
    return true;
}

void bivariate_set_mpoly(Bivariate *f, const fmpz_mpoly_t g, const fmpz_mpoly_ctx_t ring)
{
    for (slong i = 0; i < fmpz_mpoly_length(g, ring); i++)
        fmpz_poly_set_coeff_fmpz(f->terms + fmpz_mpoly_get_term_var_exp_si(g, i, 1, ring),
                                 fmpz_mpoly_get_term_var_exp_si(g, i, 0, ring), g->coeffs + i);
}

int bivariate_degree(const Bivariate *f)
{
    int degree = MAX_DEGREE;
    while (degree >= 0 && fmpz_poly_is_zero(f->terms + degree))
        degree--;
    return degree;
}

void bivariate_make_primitive(Bivariate *f)
{
    int degree = bivariate_degree(f);
    fmpz_t content;
    fmpz_init(content);
    for (int i = 0; i <= degree; i++)
        for (slong k = 0; k < fmpz_poly_length(f->terms + i); k++)
            fmpz_gcd(content, content, f->terms[i].coeffs + k);
    if (fmpz_sgn(fmpz_poly_lead(f->terms + degree)) < 0)
        fmpz_neg(content, content);
    for (int i = 0; i <= degree; i++)
        fmpz_poly_scalar_divexact_fmpz(f->terms + i, f->terms + i, content);
    fmpz_clear(content);
}

void bivariate_derivative(Bivariate *derivative, const Bivariate *f)
{
    for (int i = 1; i <= MAX_DEGREE; i++)
        fmpz_poly_scalar_mul_si(derivative->terms + i - 1, f->terms + i, i);
    fmpz_poly_zero(derivative->terms + MAX_DEGREE);
}

void bivariate_at_x(fmpz_poly_t rest, const Bivariate *f, const arf_t x)
{
    fmpq_t place, value;
    fmpq_poly_t rational;
    fmpq_init(place);
    fmpq_init(value);
    fmpq_poly_init(rational);
    arf_get_fmpq(place, x);
    for (int i = bivariate_degree(f); i >= 0; i--) {
        fmpz_poly_evaluate_fmpq(value, f->terms + i, place);
        fmpq_poly_set_coeff_fmpq(rational, i, value);
    }
    fmpq_poly_get_numerator(rest, rational);
    fmpq_clear(place);
    fmpq_clear(value);
    fmpq_poly_clear(rational);
}

void bivariate_at_y(fmpz_poly_t rest, const Bivariate *f, const arf_t y)
{
    fmpq_t place;
    fmpz_t power;
    fmpq_init(place);
    fmpz_init_set_ui(power, 1);
    arf_get_fmpq(place, y);
    fmpz_poly_zero(rest);
    for (int i = bivariate_degree(f); i >= 0; i--) {
        fmpz_poly_scalar_mul_fmpz(rest, rest, fmpq_numref(place));
        fmpz_poly_scalar_addmul_fmpz(rest, f->terms + i, power);
        fmpz_mul(power, power, fmpq_denref(place));
    }
    fmpq_clear(place);
    fmpz_clear(power);
}
