// Polynomials of degree 2 and more. Only a build with FLINT has these functions.
#ifndef VESICA_CURVE_FLINT_ZEROS_H
#define VESICA_CURVE_FLINT_ZEROS_H

#include "curve/trace.h"

/// Does `trace_source` for a polynomial.
Status trace_zeros(Task *task, const Source *source, Box box, Tracing *tracing);

/// Replaces a polynomial by the product of its factors of odd multiplicity. That has the same sign off
/// the curve, and changes it across every branch.
Status polynomial_keep_odd_factors(Task *task, Polynomial *f);

#endif
