//     polynomial = term {("+" | "-") term}
//     term       = factor {("*" | "/") factor | factor that starts with x, y or a bracket}
//     factor     = {"+" | "-"} primary [("^" | "**") factor | "²" | "³"]
//     primary    = number | "x" | "y" | "(" polynomial ")"
#include "algebraic/formulas/formula.h"

#include <stdio.h>
#include <string.h>

/// How many characters a message shows on either side of a fault.
enum { EXCERPT = 36 };

static const char *const BLANKS[] = {" ",  "\t",     "\r",     "\n",     "\f",
                                     "\v", "\u00a0", "\u2009", "\u202f", "\ufeff"};

/// What word processors and typeset pages put for the symbols.
static const char *const SPELLINGS[][2] = {
    {"-", "\u2212"}, {"-", "\u2013"},  {"*", "\u00d7"},  {"*", "\u00b7"},
    {"*", "\u22c5"}, {"<=", "\u2264"}, {">=", "\u2265"}, {"^", "**"},
};

static bool is_digit(const Formula *formula, const char *at)
{
    return at < formula->end && *at >= '0' && *at <= '9';
}

/// The letter at a place in lower case, or 0 if there is none.
static char letter_at(const Formula *formula, const char *at)
{
    char letter = at < formula->end ? (char)(*at | ('a' - 'A')) : '\0';
    return letter >= 'a' && letter <= 'z' ? letter : '\0';
}

static bool take_bytes(Formula *formula, const char *bytes)
{
    if (formula->at == formula->end || *formula->at != *bytes)
        return false;
    size_t length = strlen(bytes);
    if ((size_t)(formula->end - formula->at) < length || memcmp(formula->at, bytes, length) != 0)
        return false;
    formula->at += length;
    return true;
}

bool formula_is_over(Formula *formula)
{
    for (size_t i = 0; i < sizeof BLANKS / sizeof *BLANKS;)
        i = take_bytes(formula, BLANKS[i]) ? 0 : i + 1;
    return formula->at == formula->end;
}

bool formula_take(Formula *formula, const char *token)
{
    if (formula_is_over(formula))
        return false;
    if (*token >= 'a' && *token <= 'z') {
        const char *at = formula->at;
        for (; *token && letter_at(formula, at) == *token; token++)
            at++;
        if (*token || letter_at(formula, at))
            return false;
        formula->at = at;
        return true;
    }
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++)
        if (strcmp(SPELLINGS[i][0], token) == 0 && take_bytes(formula, SPELLINGS[i][1]))
            return true;
    return take_bytes(formula, token);
}

static bool starts_character(char byte)
{
    return (byte & 0xc0) != 0x80;
}

Status formula_fail(const Formula *formula, const char *place, Status status, const char *cause)
{
    size_t column = 0, passed = 0, length = 0;
    for (const char *at = formula->start; at < place; at++)
        column += starts_character(*at);
    size_t hidden = column > EXCERPT ? column - EXCERPT : 0;
    // The text may be in any encoding or none, so only printable ASCII is repeated.
    char excerpt[2 * EXCERPT + 1], line[32] = "";
    for (const char *at = formula->start; at < formula->end && length + 1 < sizeof excerpt; at++)
        if (starts_character(*at) && passed++ >= hidden)
            excerpt[length++] = (char)(*at >= ' ' && *at <= '~'     ? *at
                                       : *at >= '\t' && *at <= '\r' ? ' '
                                                                    : '?');
    excerpt[length] = '\0';
    if (formula->line)
        (void)snprintf(line, sizeof line, "line %lu, ", (unsigned long)formula->line);
    return FAIL(formula->task, status, "%scolumn %lu: %s\n  %s\n  %*s^", line, (unsigned long)column + 1,
                cause, excerpt, (int)(column - hidden), "");
}

Status formula_expect(Formula *formula, const char *what)
{
    const char *hint = formula_is_over(formula) ? ", but the text ends"
                       : *formula->at == ','    ? " (write decimals with a point)"
                       : letter_at(formula, formula->at)
                           ? " (the variables are x and y, and there are no functions)"
                           : "";
    char cause[MESSAGE_SIZE / 2];
    (void)snprintf(cause, sizeof cause, "expected %s%s", what, hint);
    return formula_fail(formula, formula->at, STATUS_BAD_INPUT, cause);
}

Status formula_descend(Formula *formula)
{
    _Static_assert(MAX_FORMULA_DEPTH == 100, "the message names the limit");
    if (++formula->depth > MAX_FORMULA_DEPTH)
        return formula_fail(formula, formula->at, STATUS_LIMIT,
                            "the nesting is past the limit of 100 levels");
    return STATUS_OK;
}

const char *formula_take_bracket(Formula *formula)
{
    return formula_take(formula, "(")   ? ")"
           : formula_take(formula, "[") ? "]"
           : formula_take(formula, "{") ? "}"
                                        : NULL;
}

Status formula_close_bracket(Formula *formula, const char *closing)
{
    return formula_take(formula, closing) ? STATUS_OK : formula_expect(formula, closing);
}

static Status blame(const Formula *formula, const char *place, Status status)
{
    bool is_refusal = status == STATUS_BAD_INPUT || status == STATUS_LIMIT;
    return is_refusal ? formula_fail(formula, place, status, formula->calculator.complaint) : status;
}

Status formula_apply(Formula *formula, const char *place, char operation)
{
    return blame(formula, place, calculator_apply(&formula->calculator, operation));
}

static bool number_comes(Formula *formula)
{
    return !formula_is_over(formula) && is_digit(formula, formula->at + (*formula->at == '.'));
}

/// Reads the "e-3" of a number, if it has one.
static long read_scale(Formula *formula)
{
    if (letter_at(formula, formula->at) != 'e')
        return 0;
    const char *at = formula->at + 1;
    bool is_signed = at < formula->end && (*at == '-' || *at == '+'), is_negative = is_signed && *at == '-';
    if (!is_digit(formula, at + is_signed))
        return 0;
    long scale = 0;
    for (formula->at = at + is_signed; is_digit(formula, formula->at); formula->at++)
        scale = scale < MAX_POLYNOMIAL_BITS ? 10 * scale + (*formula->at - '0') : scale;
    return is_negative ? -scale : scale;
}

static Status read_number(Formula *formula)
{
    if (!number_comes(formula))
        return formula_expect(formula, "a number");
    const char *start = formula->at, *point = NULL;
    for (; is_digit(formula, formula->at) || (!point && formula->at < formula->end && *formula->at == '.');
         formula->at++)
        point = *formula->at == '.' ? formula->at : point;
    char *digits;
    TRY(ALLOC_ZERO(formula->calculator.arena, digits, (size_t)(formula->at - start) + 1));
    for (const char *at = start; at < formula->at; at++)
        if (at != point)
            digits[at - start - (point && at > point)] = *at;
    long decimals = point ? (long)(formula->at - point - 1) : 0;
    Status status = calculator_push_number(&formula->calculator, digits, read_scale(formula) - decimals);
    arena_release(formula->calculator.arena, digits);
    return blame(formula, start, status);
}

/// Steps over any signs, and says whether they negate.
static bool take_signs(Formula *formula)
{
    bool negates = false;
    for (;;)
        if (formula_take(formula, "-"))
            negates = !negates;
        else if (!formula_take(formula, "+"))
            return negates;
}

Status formula_read_constant(Formula *formula)
{
    bool negates = take_signs(formula);
    TRY(read_number(formula));
    if (negates)
        calculator_negate(&formula->calculator);
    if (!formula_take(formula, "/"))
        return STATUS_OK;
    const char *place = formula->at - 1;
    TRY(read_number(formula));
    return formula_apply(formula, place, '/');
}

/// Whether a word of only x and y comes next, as "xy" does and "xor" does not.
static bool variable_comes(Formula *formula)
{
    if (formula_is_over(formula))
        return false;
    const char *at = formula->at;
    while (at - formula->at <= MAX_DEGREE && (letter_at(formula, at) == 'x' || letter_at(formula, at) == 'y'))
        at++;
    return at > formula->at && (at - formula->at > MAX_DEGREE || !letter_at(formula, at));
}

static Status read_primary(Formula *formula)
{
    if (number_comes(formula))
        return read_number(formula);
    if (variable_comes(formula))
        return calculator_push_variable(&formula->calculator, letter_at(formula, formula->at++) == 'y');
    const char *closing = formula_take_bracket(formula);
    if (!closing)
        return formula_expect(formula, "a number, x, y or (");
    TRY(formula_descend(formula));
    TRY(formula_read_polynomial(formula));
    formula->depth--;
    return formula_close_bracket(formula, closing);
}

static Status read_factor(Formula *formula)
{
    bool negates = take_signs(formula);
    TRY(read_primary(formula));
    (void)formula_is_over(formula);
    const char *place = formula->at;
    const char *raised = formula_take(formula, "\u00b2") ? "2" : formula_take(formula, "\u00b3") ? "3" : NULL;
    if (raised || formula_take(formula, "^")) {
        TRY(formula_descend(formula));
        TRY(raised ? calculator_push_number(&formula->calculator, raised, 0) : read_factor(formula));
        formula->depth--;
        TRY(formula_apply(formula, place, '^'));
    }
    if (negates)
        calculator_negate(&formula->calculator);
    return STATUS_OK;
}

static Status read_term(Formula *formula)
{
    TRY(read_factor(formula));
    while (!formula_is_over(formula)) {
        const char *place = formula->at;
        bool divides = formula_take(formula, "/");
        bool is_implied = variable_comes(formula) || *place == '(' || *place == '[' || *place == '{';
        if (!divides && !is_implied && !formula_take(formula, "*"))
            break;
        TRY(read_factor(formula));
        TRY(formula_apply(formula, place, divides ? '/' : '*'));
    }
    return STATUS_OK;
}

Status formula_read_polynomial(Formula *formula)
{
    TRY(read_term(formula));
    while (!formula_is_over(formula)) {
        const char *place = formula->at;
        bool subtracts = formula_take(formula, "-");
        if (!subtracts && !formula_take(formula, "+"))
            break;
        TRY(task_poll(formula->task));
        TRY(read_term(formula));
        TRY(formula_apply(formula, place, subtracts ? '-' : '+'));
    }
    return STATUS_OK;
}
