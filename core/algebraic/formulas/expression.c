//     expression = condition {("and" | "xor" | "or") condition}, which bind in that order
//     condition  = "not" condition | "(" expression ")" | chain
//     chain      = polynomial relation polynomial {relation polynomial}
//     relation   = "<" | "<=" | ">" | ">="
#include "algebraic/formulas/expression.h"

#include "algebraic/formulas/formula.h"

static Status read_joined(Formula *formula, Step loosest, Expression *expression);

static Status add_step(Formula *formula, Expression *expression, Step step)
{
    return PUSH(&formula->task->arena, expression->steps, step);
}

/// Whether the bracket that comes next holds a relation, and so a condition and not a polynomial.
static bool bracket_holds_condition(Formula formula)
{
    for (int depth = 0; !formula_is_over(&formula);) {
        if (formula_take_bracket(&formula))
            depth++;
        else if (depth == 0)
            return false;
        else if (formula_take(&formula, "<=") || formula_take(&formula, ">=") || *formula.at == '<' ||
                 *formula.at == '>')
            return true;
        else if (formula_take(&formula, ")") || formula_take(&formula, "]") || formula_take(&formula, "}"))
            depth--;
        else
            formula.at++;
    }
    return false;
}

/// Reads the right side of a relation, and leaves it on the calculator in case another follows.
/// With d = left - right, "<" is d < 0, ">" is -d < 0, and ">=" and "<=" are their denials.
static Status read_right_side(Formula *formula, bool negates, bool denies, Expression *expression)
{
    const char *place = formula->at;
    TRY(formula_read_polynomial(formula));
    TRY(calculator_push_copy(&formula->calculator, 1));
    TRY(calculator_push_copy(&formula->calculator, 1));
    TRY(formula_apply(formula, place, '-'));
    if (negates)
        calculator_negate(&formula->calculator);
    Polynomial difference;
    TRY(calculator_pop_polynomial(&formula->calculator, &difference));
    calculator_drop_under(&formula->calculator, 1);
    TRY(PUSH(&formula->task->arena, expression->polynomials, difference));
    TRY(add_step(formula, expression, STEP_NEGATIVE));
    return denies ? add_step(formula, expression, STEP_NOT) : STATUS_OK;
}

static Status read_relations(Formula *formula, Expression *expression)
{
    TRY(formula_read_polynomial(formula));
    for (bool is_first = true;; is_first = false) {
        bool at_most = formula_take(formula, "<="), at_least = !at_most && formula_take(formula, ">=");
        bool denies = at_most || at_least, is_greater = !denies && formula_take(formula, ">");
        if (!denies && !is_greater && !formula_take(formula, "<")) {
            formula->calculator.depth--;
            return is_first ? formula_expect(formula, "<, <=, > or >=") : STATUS_OK;
        }
        TRY(read_right_side(formula, at_most || is_greater, denies, expression));
        if (!is_first)
            TRY(add_step(formula, expression, STEP_AND));
    }
}

static Status read_condition(Formula *formula, Expression *expression)
{
    if (formula_take(formula, "not")) {
        TRY(formula_descend(formula));
        TRY(read_condition(formula, expression));
        formula->depth--;
        return add_step(formula, expression, STEP_NOT);
    }
    if (!bracket_holds_condition(*formula))
        return read_relations(formula, expression);
    const char *closing = formula_take_bracket(formula);
    TRY(formula_descend(formula));
    TRY(read_joined(formula, STEP_OR, expression));
    formula->depth--;
    return formula_close_bracket(formula, closing);
}

/// Reads conditions joined by `loosest`, and by the words that bind more tightly.
static Status read_joined(Formula *formula, Step loosest, Expression *expression)
{
    static const char *const words[] = {[STEP_AND] = "and", [STEP_XOR] = "xor", [STEP_OR] = "or"};
    if (loosest < STEP_AND)
        return read_condition(formula, expression);
    TRY(read_joined(formula, loosest - 1, expression));
    while (formula_take(formula, words[loosest])) {
        TRY(read_joined(formula, loosest - 1, expression));
        TRY(add_step(formula, expression, loosest));
    }
    return STATUS_OK;
}

Status parse_expression(Task *task, const char *text, size_t length, Expression *expression)
{
    *expression = (Expression){0};
    Formula formula = {task, text, text, text + length, .calculator = {.arena = &task->arena}};
    Status status = read_joined(&formula, STEP_OR, expression);
    if (status == STATUS_OK && !formula_is_over(&formula))
        status = formula_expect(&formula, "'and', 'or', 'xor' or the end");
    calculator_free(&formula.calculator);
    return status;
}

bool expression_holds(const Expression *expression, const bool *is_negative, bool *stack)
{
    Index depth = 0;
    for (Index i = 0; i < expression->steps.count; i++) {
        Step step = expression->steps.at[i];
        if (step == STEP_NEGATIVE) {
            stack[depth++] = *is_negative++;
        } else if (step == STEP_NOT) {
            stack[depth - 1] = !stack[depth - 1];
        } else {
            bool b = stack[--depth], a = stack[depth - 1];
            stack[depth - 1] = step == STEP_AND ? a && b : step == STEP_OR ? a || b : a != b;
        }
    }
    return stack[0];
}
