// Files of curves, with a polynomial on each line.
#ifndef VESICA_FORMULAS_CURVES_H
#define VESICA_FORMULAS_CURVES_H

#include "algebraic/input_curve.h"
#include "base/task.h"

/// Appends the curves of a text in UTF-8 or UTF-16, and numbers them from `first_curve` on.
///
///     line = [polynomial ["=" polynomial] [";" xmin xmax branch]] ["#" comment]
Status parse_curves(Task *task, const char *text, size_t length, Index first_curve,
                    InputCurves *input_curves);

#endif
