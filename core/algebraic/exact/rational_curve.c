#include "algebraic/exact/rational_curve.h"

/// The coordinates of a curve while they have fractions, and the variables of its equation.
enum { OF_X, OF_Y, OF_W, COORDINATES };
enum { OF_T = OF_W, VARIABLES };

static void add_multiple(fmpq_poly_t sum, const fmpq_poly_t f, double factor)
{
    fmpq_t rational;
    fmpq_poly_t product;
    fmpq_init(rational);
    fmpq_poly_init(product);
    rational_of_double(rational, factor);
    fmpq_poly_scalar_mul_fmpq(product, f, rational);
    fmpq_poly_add(sum, sum, product);
    fmpq_clear(rational);
    fmpq_poly_clear(product);
}

static void add_point_times(fmpq_poly_struct *coordinates, const fmpq_poly_t f, Point point)
{
    add_multiple(coordinates + OF_X, f, point.x);
    add_multiple(coordinates + OF_Y, f, point.y);
}

static void init_all(fmpq_poly_struct *polynomials, int count)
{
    for (int i = 0; i < count; i++)
        fmpq_poly_init(polynomials + i);
}

static void clear_all(fmpq_poly_struct *polynomials, int count)
{
    for (int i = 0; i < count; i++)
        fmpq_poly_clear(polynomials + i);
}

/// Makes a curve of three coordinates, less their denominators and their common factor, and clears them.
static void init_reduced(RationalCurve *curve, fmpq_poly_struct *coordinates)
{
    fmpz_poly_struct *whole[] = {curve->x, curve->y, curve->w};
    fmpz_poly_t common;
    fmpz_poly_init(common);
    for (int i = 0; i < COORDINATES; i++) {
        fmpz_poly_init(whole[i]);
        fmpq_poly_get_numerator(whole[i], coordinates + i);
        for (int k = 1; k < COORDINATES; k++)
            fmpz_poly_scalar_mul_fmpz(whole[i], whole[i], coordinates[(i + k) % COORDINATES].den);
        fmpz_poly_gcd(common, common, whole[i]);
    }
    if (fmpz_sgn(common->coeffs) < 0)
        fmpz_poly_neg(common, common);
    for (int i = 0; i < COORDINATES; i++)
        fmpz_poly_div(whole[i], whole[i], common);
    fmpz_poly_clear(common);
    clear_all(coordinates, COORDINATES);
}

void rational_curve_init_bezier(RationalCurve *curve, Bezier bezier)
{
    fmpq_poly_struct coordinates[COORDINATES], work[2], *basis = work, *weighted = work + 1;
    init_all(coordinates, COORDINATES);
    init_all(work, 2);
    for (int i = 0; i <= bezier.degree; i++) {
        fmpq_poly_zero(basis);
        fmpq_poly_set_coeff_si(basis, 0, 1);
        fmpq_poly_set_coeff_si(basis, 1, -1);
        fmpq_poly_pow(basis, basis, bezier.degree - i);
        fmpq_poly_shift_left(basis, basis, i);
        for (int k = 1; k <= i; k++) { // The binomial coefficient.
            fmpq_poly_scalar_mul_si(basis, basis, bezier.degree + 1 - k);
            fmpq_poly_scalar_div_si(basis, basis, k);
        }
        fmpq_poly_zero(weighted);
        add_multiple(weighted, basis, bezier.weights[i]);
        add_point_times(coordinates, weighted, bezier.points[i]);
        add_multiple(coordinates + OF_W, weighted, 1);
    }
    clear_all(work, 2);
    init_reduced(curve, coordinates);
}

// A vector (c, s) at half of an angle gives the point (c² - s², 2cs) / (c² + s²) of the unit circle.
void rational_curve_init_ellipse(RationalCurve *curve, const Ellipse *ellipse, int half)
{
    Point ends[3];
    ellipse_half_angles(ellipse, ends);
    fmpq_poly_struct coordinates[COORDINATES], work[4], *term = work + 2, *other = work + 3;
    init_all(coordinates, COORDINATES);
    init_all(work, 4);
    fmpq_poly_set_coeff_si(term, 1, 1);
    add_point_times(work, term, ends[half + 1]);
    fmpq_poly_set_coeff_si(term, 0, 1);
    fmpq_poly_set_coeff_si(term, 1, -1);
    add_point_times(work, term, ends[half]);

    fmpq_poly_mul(term, work + OF_X, work + OF_X);
    fmpq_poly_mul(other, work + OF_Y, work + OF_Y);
    fmpq_poly_add(coordinates + OF_W, term, other);
    add_point_times(coordinates, coordinates + OF_W, ellipse->centre);
    fmpq_poly_sub(term, term, other);
    add_point_times(coordinates, term, ellipse->u);
    fmpq_poly_mul(term, work + OF_X, work + OF_Y);
    add_point_times(coordinates, term, point_scale(ellipse->v, 2));
    clear_all(work, 4);
    init_reduced(curve, coordinates);
}

void rational_curve_clear(RationalCurve *curve)
{
    fmpz_poly_clear(curve->x);
    fmpz_poly_clear(curve->y);
    fmpz_poly_clear(curve->w);
}

void rational_curve_end(fmpq_t x, fmpq_t y, const RationalCurve *curve, int end)
{
    fmpz t = end;
    fmpz_poly_evaluate_fmpz(fmpq_numref(x), curve->x, &t);
    fmpz_poly_evaluate_fmpz(fmpq_numref(y), curve->y, &t);
    fmpz_poly_evaluate_fmpz(fmpq_denref(x), curve->w, &t);
    fmpz_set(fmpq_denref(y), fmpq_denref(x));
    fmpq_canonicalise(x);
    fmpq_canonicalise(y);
}

void rational_curve_speed(fmpz_poly_t speed, const RationalCurve *curve)
{
    fmpz_poly_t other;
    fmpz_poly_init(other);
    fmpz_poly_derivative(speed, curve->x);
    fmpz_poly_mul(speed, speed, curve->w);
    fmpz_poly_derivative(other, curve->w);
    fmpz_poly_mul(other, other, curve->x);
    fmpz_poly_sub(speed, speed, other);
    fmpz_poly_clear(other);
}

/// Sets `f` to the polynomial that is zero where a variable is `numerator(t) / w(t)`.
static void set_condition(fmpz_mpoly_t f, int variable, const fmpz_poly_t numerator, const fmpz_poly_t w,
                          const fmpz_mpoly_ctx_t ring)
{
    ulong powers[VARIABLES] = {0};
    for (powers[OF_T] = 0; powers[OF_T] < (ulong)numerator->length; powers[OF_T]++)
        fmpz_mpoly_set_coeff_fmpz_ui(f, numerator->coeffs + powers[OF_T], powers, ring);
    fmpz_mpoly_neg(f, f, ring);
    powers[variable] = 1;
    for (powers[OF_T] = 0; powers[OF_T] < (ulong)w->length; powers[OF_T]++)
        fmpz_mpoly_set_coeff_fmpz_ui(f, w->coeffs + powers[OF_T], powers, ring);
}

/// Sets `numerator` and `w` to a coordinate in lowest terms, so that no parameter is a root of both.
static void reduce(fmpz_poly_t numerator, fmpz_poly_t w, const RationalCurve *curve, int variable)
{
    const fmpz_poly_struct *given = variable == OF_X ? curve->x : curve->y;
    fmpz_poly_gcd(w, given, curve->w);
    fmpz_poly_div(numerator, given, w);
    fmpz_poly_div(w, curve->w, w);
}

bool rational_curve_equation(Factors *factors, const RationalCurve *curve)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_struct conditions[3], *equation = conditions + 2;
    fmpz_poly_t numerator, w;
    fmpz_mpoly_ctx_init(ring, VARIABLES, ORD_LEX);
    fmpz_poly_init(numerator);
    fmpz_poly_init(w);
    for (int i = 0; i < 3; i++)
        fmpz_mpoly_init(conditions + i, ring);
    for (int variable = OF_X; variable <= OF_Y; variable++) {
        reduce(numerator, w, curve, variable);
        set_condition(conditions + variable, variable, numerator, w, ring);
    }
    factors->count = 0;
    bool is_found = fmpz_mpoly_resultant(equation, conditions + OF_X, conditions + OF_Y, OF_T, ring) &&
                    factors_init_mpoly(factors, equation, ring) && factors->count == 1;
    for (int i = 0; i < 3; i++)
        fmpz_mpoly_clear(conditions + i, ring);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(w);
    fmpz_mpoly_ctx_clear(ring);
    return is_found;
}

void rational_curve_parameters(Bivariate *f, const RationalCurve *curve)
{
    fmpz_poly_t numerator, w;
    fmpz_poly_init(numerator);
    fmpz_poly_init(w);
    reduce(numerator, w, curve, OF_X);
    fmpz_poly_neg(numerator, numerator);
    for (slong i = 0; i < numerator->length; i++)
        fmpz_poly_set_coeff_fmpz(f->terms + i, 0, numerator->coeffs + i);
    for (slong i = 0; i < w->length; i++)
        fmpz_poly_set_coeff_fmpz(f->terms + i, 1, w->coeffs + i);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(w);
}
