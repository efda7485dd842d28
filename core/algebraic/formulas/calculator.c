#include "algebraic/formulas/calculator.h"

#include <stdlib.h>
#include <string.h>

/// `terms` over a positive `denominator`. The terms past the degree are zero.
struct Operand {
    int degree;
    mpz_t denominator;
    mpz_t terms[TERM_COUNT(MAX_DEGREE)];
};

static Operand *operand_at(const Calculator *calculator, Index under)
{
    return calculator->operands.at[calculator->depth - 1 - under];
}

static Status refuse(Calculator *calculator, Status status, const char *complaint)
{
    calculator->complaint = complaint;
    return status;
}

static Status check_size(Calculator *calculator, long degree, double bits)
{
    _Static_assert(MAX_DEGREE == 24, "the message names the limit");
    if (degree > MAX_DEGREE)
        return refuse(calculator, STATUS_LIMIT, "the degree is past the limit of 24");
    long terms = TERM_COUNT(degree);
    if (bits * (double)terms > MAX_POLYNOMIAL_BITS)
        return refuse(calculator, STATUS_LIMIT,
                      "the numbers are past the limit of about 150,000 digits, shared among all the terms "
                      "of a polynomial's degree");
    return STATUS_OK;
}

static double bits_of(const Operand *a)
{
    size_t bits = mpz_sizeinbase(a->denominator, 2);
    for (int i = 0; i < TERM_COUNT(a->degree); i++)
        if (mpz_sizeinbase(a->terms[i], 2) > bits)
            bits = mpz_sizeinbase(a->terms[i], 2);
    return (double)bits;
}

/// Lowers the degree past zero terms, and cancels what the denominator shares with all terms.
static void reduce(Operand *a)
{
    int count = TERM_COUNT(a->degree);
    while (count > 1 && mpz_sgn(a->terms[count - 1]) == 0)
        count--;
    while (a->degree > 0 && TERM_COUNT(a->degree - 1) >= count)
        a->degree--;
    mpz_t shared;
    mpz_init_set(shared, a->denominator);
    for (int i = 0; i < count && mpz_cmp_ui(shared, 1) != 0; i++)
        mpz_gcd(shared, shared, a->terms[i]);
    if (mpz_cmp_ui(shared, 1) != 0) {
        for (int i = 0; i < count; i++)
            mpz_divexact(a->terms[i], a->terms[i], shared);
        mpz_divexact(a->denominator, a->denominator, shared);
    }
    mpz_clear(shared);
}

static Status push_zero(Calculator *calculator)
{
    if (calculator->depth == calculator->operands.count) {
        Operand *fresh;
        TRY(ALLOC(calculator->arena, fresh, 1));
        TRY(PUSH(calculator->arena, calculator->operands, fresh));
        fresh->degree = 0;
        mpz_init(fresh->denominator);
        for (int i = 0; i < TERM_COUNT(MAX_DEGREE); i++)
            mpz_init(fresh->terms[i]);
    }
    Operand *a = calculator->operands.at[calculator->depth++];
    for (int i = 0; i < TERM_COUNT(a->degree); i++)
        mpz_set_ui(a->terms[i], 0);
    mpz_set_ui(a->denominator, 1);
    a->degree = 0;
    return STATUS_OK;
}

void calculator_drop_under(Calculator *calculator, Index count)
{
    Operand **top = &calculator->operands.at[calculator->depth - 1], *dropped = *(top - count);
    *(top - count) = *top;
    *top = dropped;
    calculator->depth -= count;
}

void calculator_free(Calculator *calculator)
{
    for (Index k = 0; k < calculator->operands.count; k++) {
        Operand *a = calculator->operands.at[k];
        mpz_clear(a->denominator);
        for (int i = 0; i < TERM_COUNT(MAX_DEGREE); i++)
            mpz_clear(a->terms[i]);
    }
    calculator->operands.count = calculator->depth = 0;
}

Status calculator_push_number(Calculator *calculator, const char *digits, long exponent)
{
    const double bits_per_digit = 10.0 / 3;
    TRY(check_size(calculator, 0, ((double)strlen(digits) + (double)labs(exponent)) * bits_per_digit));
    TRY(push_zero(calculator));
    Operand *a = operand_at(calculator, 0);
    mpz_set_str(a->terms[0], digits, 10);
    mpz_ui_pow_ui(a->denominator, 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(a->terms[0], a->terms[0], a->denominator);
        mpz_set_ui(a->denominator, 1);
    }
    reduce(a);
    return STATUS_OK;
}

Status calculator_push_variable(Calculator *calculator, bool is_y)
{
    TRY(push_zero(calculator));
    operand_at(calculator, 0)->degree = 1;
    mpz_set_ui(operand_at(calculator, 0)->terms[term_index(!is_y, is_y)], 1);
    return STATUS_OK;
}

Status calculator_push_copy(Calculator *calculator, Index under)
{
    TRY(push_zero(calculator));
    Operand *copy = operand_at(calculator, 0);
    const Operand *a = operand_at(calculator, under + 1);
    copy->degree = a->degree;
    mpz_set(copy->denominator, a->denominator);
    for (int i = 0; i < TERM_COUNT(a->degree); i++)
        mpz_set(copy->terms[i], a->terms[i]);
    return STATUS_OK;
}

void calculator_negate(Calculator *calculator)
{
    Operand *a = operand_at(calculator, 0);
    for (int i = 0; i < TERM_COUNT(a->degree); i++)
        mpz_neg(a->terms[i], a->terms[i]);
}

static Status add(Calculator *calculator)
{
    Operand *a = operand_at(calculator, 1), *b = operand_at(calculator, 0);
    if (mpz_cmp_ui(b->denominator, 1) != 0)
        for (int i = 0; i < TERM_COUNT(a->degree); i++)
            mpz_mul(a->terms[i], a->terms[i], b->denominator);
    for (int i = 0; i < TERM_COUNT(b->degree); i++)
        mpz_addmul(a->terms[i], b->terms[i], a->denominator);
    mpz_mul(a->denominator, a->denominator, b->denominator);
    a->degree = a->degree > b->degree ? a->degree : b->degree;
    reduce(a);
    calculator->depth--;
    return check_size(calculator, a->degree, bits_of(a));
}

/// Adds `b` times one term, of total degree `degree`, to `sum`.
static void add_multiple(Operand *sum, const Operand *b, mpz_srcptr coefficient, int degree, int y_power)
{
    for (int d = 0; d <= b->degree; d++)
        for (int j = 0; j <= d; j++)
            mpz_addmul(sum->terms[TERM_COUNT(degree + d - 1) + y_power + j], coefficient,
                       b->terms[term_index(d - j, j)]);
}

static Status multiply(Calculator *calculator)
{
    const Operand *a = operand_at(calculator, 1), *b = operand_at(calculator, 0);
    TRY(check_size(calculator, a->degree + b->degree, bits_of(a) + bits_of(b)));
    TRY(push_zero(calculator));
    Operand *product = operand_at(calculator, 0);
    product->degree = a->degree + b->degree;
    mpz_mul(product->denominator, a->denominator, b->denominator);
    for (int d = 0; d <= a->degree; d++)
        for (int j = 0; j <= d; j++)
            if (mpz_sgn(a->terms[term_index(d - j, j)]) != 0)
                add_multiple(product, b, a->terms[term_index(d - j, j)], d, j);
    reduce(product);
    calculator_drop_under(calculator, 2);
    return STATUS_OK;
}

static Status invert(Calculator *calculator)
{
    Operand *a = operand_at(calculator, 0);
    if (a->degree > 0)
        return refuse(calculator, STATUS_BAD_INPUT,
                      "a polynomial cannot divide by x or y: multiply both sides by the divisor");
    if (mpz_sgn(a->terms[0]) == 0)
        return refuse(calculator, STATUS_BAD_INPUT, "this divides by zero");
    mpz_swap(a->terms[0], a->denominator);
    if (mpz_sgn(a->denominator) < 0) {
        mpz_neg(a->denominator, a->denominator);
        calculator_negate(calculator);
    }
    return STATUS_OK;
}

static Status take_power(Calculator *calculator)
{
    const Operand *base = operand_at(calculator, 1), *exponent = operand_at(calculator, 0);
    if (exponent->degree > 0 || mpz_cmp_ui(exponent->denominator, 1) != 0 ||
        (base->degree > 0 && mpz_sgn(exponent->terms[0]) < 0))
        return refuse(calculator, STATUS_BAD_INPUT, "an exponent must be a whole number, 0 or more");
    bool is_huge = mpz_cmpabs_ui(exponent->terms[0], MAX_POLYNOMIAL_BITS) > 0;
    long power = is_huge ? MAX_POLYNOMIAL_BITS + 1 : mpz_get_si(exponent->terms[0]), count = labs(power);
    TRY(check_size(calculator, base->degree * count, bits_of(base) * (double)count));
    calculator->depth--;
    if (power < 0)
        TRY(invert(calculator));
    TRY(calculator_push_number(calculator, "1", 0));
    for (long bit = MAX_POLYNOMIAL_BITS; bit > 0; bit /= 2) {
        if (2 * bit <= count) {
            TRY(calculator_push_copy(calculator, 0));
            TRY(multiply(calculator));
        }
        if (count & bit) {
            TRY(calculator_push_copy(calculator, 1));
            TRY(multiply(calculator));
        }
    }
    calculator_drop_under(calculator, 1);
    return STATUS_OK;
}

Status calculator_apply(Calculator *calculator, char operation)
{
    if (operation == '^')
        return take_power(calculator);
    if (operation == '-')
        calculator_negate(calculator);
    if (operation == '/')
        TRY(invert(calculator));
    return operation == '+' || operation == '-' ? add(calculator) : multiply(calculator);
}

Status calculator_pop_polynomial(Calculator *calculator, Polynomial *polynomial)
{
    const Operand *a = calculator->operands.at[--calculator->depth];
    return polynomial_keep(calculator->arena, a->terms[0], a->degree, polynomial);
}

Status calculator_pop_fraction(Calculator *calculator, Fraction *fraction)
{
    const Operand *a = calculator->operands.at[--calculator->depth];
    mpq_t value;
    mpq_init(value);
    mpq_set_num(value, a->terms[0]);
    mpq_set_den(value, a->denominator);
    Status status = fraction_keep(calculator->arena, value, fraction);
    mpq_clear(value);
    return status;
}
