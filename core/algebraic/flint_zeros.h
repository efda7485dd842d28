// Polynomials of degree 2 and more. Only a build with FLINT has these functions.
#ifndef VESICA_ALGEBRAIC_FLINT_ZEROS_H
#define VESICA_ALGEBRAIC_FLINT_ZEROS_H

#include "algebraic/trace.h"

/// Does `trace_input_curve` for a polynomial.
Status trace_zeros(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing);

/// Replaces a polynomial by the product of its factors of odd multiplicity. That has the same sign off
/// the curve, and changes it across every branch.
Status polynomial_keep_odd_factors(Task *task, Polynomial *f);

#endif
