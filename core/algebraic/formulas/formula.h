// Reading polynomials as people write them. The grammars of curves and of regions are built on this.
#ifndef VESICA_FORMULAS_FORMULA_H
#define VESICA_FORMULAS_FORMULA_H

#include "algebraic/formulas/calculator.h"
#include "base/task.h"

/// How deep brackets, exponents and `not` may nest.
enum { MAX_FORMULA_DEPTH = 100 };

/// A place in a line of UTF-8 text. What has been read lies on the calculator's stack.
typedef struct {
    Task *task;
    const char *start, *at, *end;
    Index line; ///< Its number, for messages, or 0 if the text is one expression.
    int depth;
    Calculator calculator;
} Formula;

/// Skips blanks, and says whether the line has ended.
bool formula_is_over(Formula *formula);

/// Steps over a symbol, or a word in any letter case, if it comes next. Typographic forms count too.
bool formula_take(Formula *formula, const char *token);

/// Fails with a message that gives the column of `place`, and shows the line with a mark under it.
Status formula_fail(const Formula *formula, const char *place, Status status, const char *cause);

/// Fails, because `what` should have come next.
Status formula_expect(Formula *formula, const char *what);

/// Goes one level deeper, within the limit. The caller lowers `depth` again.
Status formula_descend(Formula *formula);

/// Steps over an opening bracket of any kind, and returns the one that closes it, or NULL.
const char *formula_take_bracket(Formula *formula);
Status formula_close_bracket(Formula *formula, const char *closing);

/// Applies an operation to the calculator, and blames `place` if it is refused.
Status formula_apply(Formula *formula, const char *place, char operation);

/// Reads a decimal or a fraction, with its sign.
Status formula_read_constant(Formula *formula);
Status formula_read_polynomial(Formula *formula);

#endif
