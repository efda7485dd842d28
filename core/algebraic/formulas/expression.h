// Regions written as inequalities, such as "x^2/4 + y^2 < 1 and not y > x^3 - x".
#ifndef VESICA_FORMULAS_EXPRESSION_H
#define VESICA_FORMULAS_EXPRESSION_H

#include "base/task.h"
#include "number/polynomial.h"

typedef enum { STEP_NEGATIVE, STEP_NOT, STEP_AND, STEP_XOR, STEP_OR } Step;

/// Steps in postfix order. Each `STEP_NEGATIVE` asks whether the next of the polynomials is negative.
typedef struct {
    ARRAY(Polynomial) polynomials;
    ARRAY(Step) steps;
} Expression;

Status parse_expression(Task *task, const char *text, size_t length, Expression *expression);

/// The value where the polynomials marked in `is_negative` are negative, and the others are not.
/// `stack` has room for one value for each polynomial.
bool expression_holds(const Expression *expression, const bool *is_negative, bool *stack);

#endif
