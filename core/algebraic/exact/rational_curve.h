// Ellipses and Bézier segments as exact rational functions of a parameter, and their equations.
#ifndef VESICA_EXACT_RATIONAL_CURVE_H
#define VESICA_EXACT_RATIONAL_CURVE_H

#include "algebraic/exact/equation.h"
#include "algebraic/input_curve.h"

/// The points (x/w, y/w), for t from 0 to 1. There w is positive.
typedef struct {
    fmpz_poly_t x, y, w;
} RationalCurve;

void rational_curve_init_bezier(RationalCurve *curve, Bezier bezier);

/// The first or the second half of an elliptic arc. It lies exactly on the ellipse, and ends within
/// rounding of the given angles: exactly there for a whole number of quarter turns.
void rational_curve_init_ellipse(RationalCurve *curve, const Ellipse *ellipse, int half);

void rational_curve_clear(RationalCurve *curve);

/// The point at the parameter 0 or 1.
void rational_curve_end(fmpq_t x, fmpq_t y, const RationalCurve *curve, int end);

/// Sets `speed` to the numerator of the derivative of x/w.
void rational_curve_speed(fmpz_poly_t speed, const RationalCurve *curve);

/// Eliminates the parameter of a curve that is not a point. That leaves one irreducible factor, unless FLINT
/// fails. Clear the factors either way.
bool rational_curve_equation(Factors *factors, const RationalCurve *curve);

/// Sets a zero `f` to the polynomial in x, and in t for y, whose roots over x are the parameters there. It
/// has degree 0 for a vertical curve, and else a multiple root wherever the curve turns back.
void rational_curve_parameters(Bivariate *f, const RationalCurve *curve);

#endif
