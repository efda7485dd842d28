#include "algebraic/formulas/curves.h"

#include "algebraic/formulas/formula.h"

#include <string.h>

/// For the numerator and the denominator of a segment's end. Any double fits. Telling an end from a singular
/// point next to it takes a halving for each bit.
enum { MAX_END_BITS = 2048 };

/// Rewrites UTF-16, which is known by its byte-order mark or a zero in its first unit, as UTF-8.
/// Halves of surrogate pairs stay apart, since only comments can hold them.
static Status decode(Arena *arena, const char **text, size_t *length)
{
    const unsigned char *bytes = (const unsigned char *)*text;
    if (*length < 2 || *length % 2)
        return STATUS_OK;
    bool is_big = (bytes[0] == 0xfe && bytes[1] == 0xff) || bytes[0] == 0;
    if (!is_big && !(bytes[0] == 0xff && bytes[1] == 0xfe) && bytes[1] != 0)
        return STATUS_OK;
    unsigned char *decoded;
    TRY(ALLOC(arena, decoded, *length / 2 * 3));
    size_t count = 0;
    for (size_t i = 0; i < *length; i += 2) {
        unsigned unit = (unsigned)bytes[i + !is_big] << 8 | bytes[i + is_big];
        int trailing = (unit >= 0x80) + (unit >= 0x800);
        decoded[count++] = (unsigned char)((trailing == 2 ? 0xe0
                                            : trailing    ? 0xc0
                                                          : 0) |
                                           unit >> 6 * trailing);
        while (trailing-- > 0)
            decoded[count++] = (unsigned char)(0x80 | (unit >> 6 * trailing & 0x3f));
    }
    *text = (const char *)decoded;
    *length = count;
    return STATUS_OK;
}

static Status read_fraction(Formula *formula, const char *what, Fraction *fraction, const char **place)
{
    if (formula_is_over(formula))
        return formula_expect(formula, what);
    *place = formula->at;
    TRY(formula_read_constant(formula));
    TRY(calculator_pop_fraction(&formula->calculator, fraction));
    if (mpz_sizeinbase(mpq_numref(*fraction), 2) > MAX_END_BITS ||
        mpz_sizeinbase(mpq_denref(*fraction), 2) > MAX_END_BITS)
        return formula_fail(formula, *place, STATUS_LIMIT,
                            "the end of a segment has more than 616 digits, which is the limit");
    return STATUS_OK;
}

static Status read_bounds(Formula *formula, Zeros *zeros)
{
    const char *place = NULL;
    Fraction branch = NULL;
    TRY(read_fraction(formula, "XMIN XMAX BRANCH", &zeros->xmin, &place));
    TRY(read_fraction(formula, "XMAX BRANCH", &zeros->xmax, &place));
    if (mpq_cmp(zeros->xmin, zeros->xmax) >= 0)
        return formula_fail(formula, place, STATUS_BAD_INPUT, "XMAX must be greater than XMIN");
    TRY(read_fraction(formula, "BRANCH", &branch, &place));
    if (mpz_cmp_ui(mpq_denref(branch), 1) != 0 || mpq_sgn(branch) < 0 ||
        mpz_cmp_si(mpq_numref(branch), zeros->polynomial.degree) >= 0)
        return formula_fail(formula, place, STATUS_BAD_INPUT,
                            "BRANCH counts from 0, and must be a whole number less than the degree");
    zeros->branch = (int)mpz_get_si(mpq_numref(branch));
    return STATUS_OK;
}

static Status read_zeros(Formula *formula, Zeros *zeros)
{
    const char *start = formula->at;
    TRY(formula_read_polynomial(formula));
    const char *place = formula->at;
    if (formula_take(formula, "==") || formula_take(formula, "=")) {
        TRY(formula_read_polynomial(formula));
        TRY(formula_apply(formula, place, '-'));
    }
    if (!formula_is_over(formula) && *formula->at != ';')
        return formula_expect(formula, "an operator or the end of the line");
    TRY(calculator_pop_polynomial(&formula->calculator, &zeros->polynomial));
    if (zeros->polynomial.degree == 0)
        return formula_fail(formula, start, STATUS_BAD_INPUT, "this is a constant, not a curve in x and y");
    if (formula_take(formula, ";") && !formula_is_over(formula))
        TRY(read_bounds(formula, zeros));
    return formula_is_over(formula) ? STATUS_OK : formula_expect(formula, "the end of the line");
}

static Status read_lines(Formula *formula, const char *text, const char *end, Index curve,
                         InputCurves *input_curves)
{
    const char mark[] = "\ufeff";
    if ((size_t)(end - text) >= strlen(mark) && memcmp(text, mark, strlen(mark)) == 0)
        text += strlen(mark);
    while (text < end) {
        formula->line++;
        formula->start = formula->at = text;
        while (text < end && *text != '\n' && *text != '\r')
            text++;
        const char *comment = memchr(formula->start, '#', (size_t)(text - formula->start));
        formula->end = comment ? comment : text;
        if (text < end)
            text += 1 + (text + 1 < end && text[0] == '\r' && text[1] == '\n');
        if (formula_is_over(formula))
            continue;
        InputCurve input_curve = {.kind = INPUT_POLYNOMIAL, .curve = curve++, .line = formula->line};
        TRY(read_zeros(formula, &input_curve.zeros));
        TRY(PUSH(&formula->task->arena, *input_curves, input_curve));
    }
    return STATUS_OK;
}

Status parse_curves(Task *task, const char *text, size_t length, Index first_curve, InputCurves *input_curves)
{
    TRY(decode(&task->arena, &text, &length));
    Formula formula = {.task = task, .calculator = {.arena = &task->arena}};
    Status status = read_lines(&formula, text, text + length, first_curve, input_curves);
    calculator_free(&formula.calculator);
    return status;
}
