#include "number/polynomial.h"

#include <float.h>
#include <math.h>
#include <string.h>

static Status integer_keep(Arena *arena, mpz_srcptr value, mpz_ptr kept)
{
    size_t size = mpz_size(value);
    mp_limb_t *limbs;
    TRY(ALLOC_ZERO(arena, limbs, size + 1)); // GMP may read one limb of a zero.
    memcpy(limbs, mpz_limbs_read(value), size * sizeof *limbs);
    mpz_roinit_n(kept, limbs, mpz_sgn(value) * (mp_size_t)size);
    return STATUS_OK;
}

Status polynomial_keep(Arena *arena, mpz_srcptr terms, int degree, Polynomial *kept)
{
    int count = TERM_COUNT(degree);
    while (count > 1 && mpz_sgn(terms + count - 1) == 0)
        count--;
    while (degree > 0 && TERM_COUNT(degree - 1) >= count)
        degree--;
    mpz_ptr copies;
    TRY(ALLOC(arena, copies, TERM_COUNT(degree)));
    mpz_t content, term;
    mpz_inits(content, term, NULL);
    for (int i = 0; i < count; i++)
        mpz_gcd(content, content, terms + i);
    Status status = STATUS_OK;
    for (int i = 0; i < TERM_COUNT(degree) && status == STATUS_OK; i++) {
        if (mpz_sgn(content) != 0)
            mpz_divexact(term, terms + i, content);
        status = integer_keep(arena, term, copies + i);
    }
    mpz_clears(content, term, NULL);
    *kept = (Polynomial){degree, copies};
    return status;
}

static mpz_ptr term_along(mpz_t *terms, bool along_y, int power, int other_power)
{
    return terms[along_y ? term_index(other_power, power) : term_index(power, other_power)];
}

/// Substitutes t + n/d for one variable t, and multiplies by d to the degree. With s = d t, that is Horner's
/// shift of s by the integer n.
static void shift_along(mpz_t *terms, int degree, bool along_y, double step)
{
    mpq_t shift;
    mpq_init(shift);
    mpq_set_d(shift, step);
    size_t bits = mpz_sizeinbase(mpq_denref(shift), 2) - 1;
    for (int row = 0; row <= degree; row++) {
        int top = degree - row;
        for (int i = 0; i <= top; i++)
            mpz_mul_2exp(term_along(terms, along_y, i, row), term_along(terms, along_y, i, row),
                         bits * (degree - i));
        for (int done = 0; done < top; done++)
            for (int i = top - 1; i >= done; i--)
                mpz_addmul(term_along(terms, along_y, i, row), term_along(terms, along_y, i + 1, row),
                           mpq_numref(shift));
        for (int i = 0; i <= top; i++)
            mpz_mul_2exp(term_along(terms, along_y, i, row), term_along(terms, along_y, i, row), bits * i);
    }
    mpq_clear(shift);
}

Status polynomial_shift(Arena *arena, double dx, double dy, Polynomial *f)
{
    mpz_t terms[TERM_COUNT(MAX_DEGREE)];
    int degree = f->degree;
    for (int i = 0; i < TERM_COUNT(degree); i++)
        mpz_init_set(terms[i], f->terms + i);
    shift_along(terms, degree, false, dx);
    shift_along(terms, degree, true, dy);
    Status status = polynomial_keep(arena, terms[0], degree, f);
    for (int i = 0; i < TERM_COUNT(degree); i++)
        mpz_clear(terms[i]);
    return status;
}

Status fraction_keep(Arena *arena, mpq_srcptr value, Fraction *kept)
{
    mpq_ptr copy;
    TRY(ALLOC(arena, copy, 1));
    TRY(integer_keep(arena, mpq_numref(value), mpq_numref(copy)));
    TRY(integer_keep(arena, mpq_denref(value), mpq_denref(copy)));
    *kept = copy;
    return STATUS_OK;
}

double fraction_round(mpq_srcptr value)
{
    long exponent = (long)mpz_sizeinbase(mpq_numref(value), 2) - (long)mpz_sizeinbase(mpq_denref(value), 2);
    if (exponent >= DBL_MAX_EXP - 2)
        return copysign(INFINITY, mpq_sgn(value));
    double inner = mpq_get_d(value), outer = nextafter(inner, copysign(INFINITY, mpq_sgn(value)));
    mpq_t middle, other;
    mpq_inits(middle, other, NULL);
    mpq_set_d(middle, inner);
    mpq_set_d(other, outer);
    mpq_add(middle, middle, other);
    mpq_div_2exp(middle, middle, 1);
    int side = mpq_cmp(value, middle);
    mpq_clears(middle, other, NULL);
    return (mpq_sgn(value) < 0 ? side <= 0 : side >= 0) ? outer : inner;
}

double quotient_round(mpz_srcptr dividend, mpz_srcptr divisor)
{
    mpq_t quotient;
    mpq_init(quotient);
    mpq_set_num(quotient, dividend);
    mpq_set_den(quotient, divisor);
    mpq_canonicalize(quotient);
    double rounded = fraction_round(quotient);
    mpq_clear(quotient);
    return rounded;
}

int polynomial_sign(Polynomial f, double x, double y)
{
    mpq_t exact_x, exact_y, sum, row, term;
    mpq_inits(exact_x, exact_y, sum, row, term, NULL);
    mpq_set_d(exact_x, x);
    mpq_set_d(exact_y, y);
    for (int j = f.degree; j >= 0; j--) {
        mpq_set_ui(row, 0, 1);
        for (int i = f.degree - j; i >= 0; i--) {
            mpq_set_z(term, polynomial_term(f, i, j));
            mpq_mul(row, row, exact_x);
            mpq_add(row, row, term);
        }
        mpq_mul(sum, sum, exact_y);
        mpq_add(sum, sum, row);
    }
    int sign = mpq_sgn(sum);
    mpq_clears(exact_x, exact_y, sum, row, term, NULL);
    return sign;
}
