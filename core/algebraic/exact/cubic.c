#include "algebraic/exact/cubic.h"

void cubic_init(Cubic *f)
{
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        fmpz_poly_init(f->terms + i);
}

void cubic_clear(Cubic *f)
{
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        fmpz_poly_clear(f->terms + i);
}

void cubic_set(Cubic *f, const Cubic *g)
{
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        fmpz_poly_set(f->terms + i, g->terms + i);
}

bool cubic_equal(const Cubic *f, const Cubic *g)
{
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        if (!fmpz_poly_equal(f->terms + i, g->terms + i))
            return false;
    return true;
}

int cubic_degree(const Cubic *f)
{
    int degree = CUBIC_DEGREE;
    while (degree >= 0 && fmpz_poly_is_zero(f->terms + degree))
        degree--;
    return degree;
}

void cubic_make_primitive(Cubic *f)
{
    int degree = cubic_degree(f);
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

void cubic_derivative(Cubic *derivative, const Cubic *f)
{
    for (int i = 1; i <= CUBIC_DEGREE; i++)
        fmpz_poly_scalar_mul_si(derivative->terms + i - 1, f->terms + i, i);
    fmpz_poly_zero(derivative->terms + CUBIC_DEGREE);
}

// The determinant of Bezout's matrix, which is half the size of Sylvester's.
void cubic_resultant(fmpz_poly_t resultant, const Cubic *f, const Cubic *g)
{
    int size = FLINT_MAX(cubic_degree(f), cubic_degree(g));
    fmpz_poly_mat_t matrix;
    fmpz_poly_t product;
    fmpz_poly_mat_init(matrix, size, size);
    fmpz_poly_init(product);
    for (int row = 0; row < size; row++)
        for (int column = row; column < size; column++) {
            fmpz_poly_struct *entry = fmpz_poly_mat_entry(matrix, row, column);
            for (int low = row, high = column + 1; low >= 0 && high <= size; low--, high++) {
                fmpz_poly_mul(product, f->terms + high, g->terms + low);
                fmpz_poly_add(entry, entry, product);
                fmpz_poly_mul(product, f->terms + low, g->terms + high);
                fmpz_poly_sub(entry, entry, product);
            }
            fmpz_poly_set(fmpz_poly_mat_entry(matrix, column, row), entry);
        }
    fmpz_poly_mat_det(resultant, matrix);
    fmpz_poly_clear(product);
    fmpz_poly_mat_clear(matrix);
}

// Algebra over one abscissa --------------------------------------------------------------------

/// Drops the leading terms that vanish at `x`, and returns the degree that is left.
static int trim(Cubic *f, const Abscissa *x)
{
    int degree = cubic_degree(f);
    for (; degree >= 0 && abscissa_is_root(x, f->terms + degree); degree--)
        fmpz_poly_zero(f->terms + degree);
    return degree;
}

static void scale(Cubic *f, const fmpz_poly_t factor)
{
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        fmpz_poly_mul(f->terms + i, f->terms + i, factor);
}

/// Pseudo-division, which leaves the remainder in `f`. `quotient` starts as zero, or is NULL.
static void divide(Cubic *quotient, Cubic *f, const Cubic *divisor)
{
    int degree = cubic_degree(divisor);
    fmpz_poly_t lead, product;
    fmpz_poly_init(lead);
    fmpz_poly_init(product);
    for (int top = cubic_degree(f); top >= degree; top = cubic_degree(f)) {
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

void fiber_gcd(Cubic *gcd, const Cubic *f, const Cubic *g, const Abscissa *x)
{
    Cubic divisor;
    cubic_init(&divisor);
    cubic_set(&divisor, g);
    cubic_set(gcd, f);
    trim(gcd, x);
    while (trim(&divisor, x) >= 0) {
        divide(NULL, gcd, &divisor);
        Cubic remainder = *gcd;
        *gcd = divisor;
        divisor = remainder;
    }
    cubic_clear(&divisor);
}

void fiber_split(Cubic *distinct, Cubic *multiple, const Cubic *f, const Abscissa *x)
{
    Cubic work;
    cubic_init(&work);
    cubic_derivative(&work, f);
    fiber_gcd(multiple, f, &work, x);
    cubic_set(&work, f);
    trim(&work, x);
    divide(distinct, &work, multiple);
    if (cubic_degree(multiple) > 1) // A triple root, which is the only one.
        cubic_set(multiple, distinct);
    cubic_clear(&work);
}

// Roots in ball arithmetic ---------------------------------------------------------------------

/// The roots of y^2 + p.
static int solve_quadratic(arb_ptr roots, const arb_t p, slong precision)
{
    if (!arb_is_negative(p))
        return arb_is_positive(p) ? 0 : -1;
    arb_neg(roots + 1, p);
    arb_sqrt(roots + 1, roots + 1, precision);
    arb_neg(roots, roots + 1);
    return 2;
}

/// Cardano's formula for the one root of y^3 + 3py + 2q, with the cube root that does not cancel.
static void solve_one_root(arb_t root, const arb_t p, const arb_t q, const arb_t discriminant,
                           slong precision)
{
    arb_t u;
    arb_init(u);
    bool flipped = arf_sgn(arb_midref(q)) > 0;
    arb_sqrt(u, discriminant, precision);
    (flipped ? arb_add : arb_sub)(u, u, q, precision);
    arb_root_ui(u, u, 3, precision);
    arb_div(root, p, u, precision);
    arb_sub(root, u, root, precision);
    if (flipped)
        arb_neg(root, root);
    arb_clear(u);
}

/// Viete's formula for the three roots of y^3 + 3py + 2q: 2 sqrt(-p) cos(angle + k 120 degrees).
static void solve_three_roots(arb_ptr roots, const arb_t p, const arb_t q, const arb_t discriminant,
                              slong precision)
{
    arb_ptr work = _arb_vec_init(3);
    arb_ptr sine = work, cosine = work + 1, factor = work + 2;
    arb_neg(sine, discriminant);
    arb_sqrt(sine, sine, precision);
    arb_neg(cosine, q);
    arb_atan2(factor, sine, cosine, precision);
    arb_div_ui(factor, factor, 3, precision);
    arb_sin_cos(sine, cosine, factor, precision);
    arb_sqrt_ui(factor, 3, precision);
    arb_mul(sine, sine, factor, precision);
    arb_add(roots, sine, cosine, precision);
    arb_neg(roots, roots);
    arb_sub(roots + 1, sine, cosine, precision);
    arb_mul_2exp_si(roots + 2, cosine, 1);
    arb_neg(factor, p);
    arb_sqrt(factor, factor, precision);
    _arb_vec_scalar_mul(roots, roots, 3, factor, precision);
    _arb_vec_clear(work, 3);
}

/// The roots of y^3 + c[1] y + c[0]. Overwrites `c`.
static int solve_cubic(arb_ptr roots, arb_ptr c, slong precision)
{
    arb_ptr q = c, p = c + 1, discriminant = c + 2;
    arb_mul_2exp_si(q, q, -1);
    arb_div_ui(p, p, 3, precision);
    arb_sqr(discriminant, p, precision);
    arb_mul(discriminant, discriminant, p, precision);
    arb_addmul(discriminant, q, q, precision);
    if (arb_is_positive(discriminant)) {
        solve_one_root(roots, p, q, discriminant, precision);
        return 1;
    }
    if (!arb_is_negative(discriminant))
        return -1;
    solve_three_roots(roots, p, q, discriminant, precision);
    return 3;
}

int fiber_roots(arb_ptr roots, const Cubic *f, Abscissa *x, slong precision)
{
    int degree = cubic_degree(f);
    if (degree < 1)
        return 0;
    arb_ptr c = _arb_vec_init(degree + 1);
    abscissa_ball(roots, x, precision);
    for (int i = 0; i <= degree; i++)
        arb_fmpz_poly_evaluate_arb(c + i, f->terms + i, roots, precision);
    // Make the polynomial monic, and shift the mean of its roots to zero.
    _arb_vec_scalar_div(c, c, degree, c + degree, precision);
    arb_ptr mean = c + degree;
    arb_div_si(mean, c + degree - 1, -degree, precision);
    for (int low = 0; low < degree - 1; low++) {
        arb_add(c + degree - 1, c + degree - 1, mean, precision);
        for (int i = degree - 2; i >= low; i--)
            arb_addmul(c + i, c + i + 1, mean, precision);
    }
    arb_zero(roots);
    int count = degree == 1   ? 1
                : degree == 2 ? solve_quadratic(roots, c, precision)
                              : solve_cubic(roots, c, precision);
    for (int i = 0; i < count; i++)
        arb_add(roots + i, roots + i, mean, precision);
    _arb_vec_clear(c, degree + 1);
    return count;
}

int fiber_count(const Cubic *f, Abscissa *x)
{
    arb_ptr roots = _arb_vec_init(CUBIC_DEGREE);
    int count = cubic_degree(f) == 1 ? 1 : -1;
    for (slong precision = FIRST_PRECISION; count < 0; precision *= 2)
        count = fiber_roots(roots, f, x, precision);
    _arb_vec_clear(roots, CUBIC_DEGREE);
    return count;
}

/// The one ball among `roots` that overlaps `ball`, or -1.
static int sole_overlap(const arb_t ball, arb_srcptr roots, int count)
{
    int found = -1;
    for (int i = 0; i < count; i++) {
        if (!arb_overlaps(ball, roots + i))
            continue;
        if (found >= 0)
            return -1;
        found = i;
    }
    return found;
}

int fiber_ranks(int ranks[CUBIC_DEGREE], const Cubic *divisor, const Cubic *f, Abscissa *x)
{
    if (cubic_degree(divisor) == cubic_degree(f)) {
        for (int i = 0; i < CUBIC_DEGREE; i++)
            ranks[i] = i;
        return fiber_count(f, x);
    }
    arb_ptr some = _arb_vec_init(CUBIC_DEGREE);
    arb_ptr all = _arb_vec_init(CUBIC_DEGREE);
    int count = -1;
    for (slong precision = FIRST_PRECISION; count < 0; precision *= 2) {
        int total = fiber_roots(all, f, x, precision);
        count = fiber_roots(some, divisor, x, precision);
        for (int i = 0; i < count; i++) {
            ranks[i] = sole_overlap(some + i, all, total);
            if (ranks[i] < 0)
                count = -1;
        }
    }
    _arb_vec_clear(some, CUBIC_DEGREE);
    _arb_vec_clear(all, CUBIC_DEGREE);
    return count;
}
