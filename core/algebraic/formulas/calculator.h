// A stack of polynomials with rational coefficients, on which the parser works out what it reads.
//
// Every operation checks its result against the limits before doing the work, so no text is slow.
#ifndef VESICA_FORMULAS_CALCULATOR_H
#define VESICA_FORMULAS_CALCULATOR_H

#include "number/polynomial.h"

/// The most bits in a polynomial: those of its largest integer, times the terms of its degree.
enum { MAX_POLYNOMIAL_BITS = 1 << 19 };

typedef struct Operand Operand;

/// A zeroed calculator with an arena is ready.
typedef struct {
    Arena *arena;
    ARRAY(Operand *) operands; ///< Those past `depth` wait to be used again.
    Index depth;
    /// Why the last operation was refused with `STATUS_BAD_INPUT` or `STATUS_LIMIT`.
    const char *complaint;
} Calculator;

void calculator_free(Calculator *calculator);

/// Pushes the decimal `digits`, times 10 to the `exponent`.
Status calculator_push_number(Calculator *calculator, const char *digits, long exponent);
Status calculator_push_variable(Calculator *calculator, bool is_y);

/// Pushes a copy of the operand that lies `under` places below the top.
Status calculator_push_copy(Calculator *calculator, Index under);

/// Moves the top operand down over the `count` below it.
void calculator_drop_under(Calculator *calculator, Index count);

void calculator_negate(Calculator *calculator);

/// Replaces the top two operands by their result under `operation`, which is one of + - * / ^.
Status calculator_apply(Calculator *calculator, char operation);

Status calculator_pop_polynomial(Calculator *calculator, Polynomial *polynomial);

/// Pops an operand that is a constant.
Status calculator_pop_fraction(Calculator *calculator, Fraction *fraction);

#endif
