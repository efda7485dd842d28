// Rational B-splines. A Bézier segment is one whose knots are all 0 or 1.
#ifndef VESICA_ALGEBRAIC_NURBS_H
#define VESICA_ALGEBRAIC_NURBS_H

#include "base/arena.h"
#include "number/xyz.h"

typedef struct {
    Xyz point;
    double weight;
} Control;

typedef struct {
    int degree;   ///< Up to `MAX_DEGREE`.
    size_t count; ///< Of control points.
    Control *controls;
    double *knots;
} Nurbs;

static inline size_t nurbs_knot_count(const Nurbs *spline)
{
    return spline->count + (size_t)spline->degree + 1;
}

/// Makes a spline whose control points and knots the caller fills in.
Status nurbs_new(Arena *arena, int degree, size_t count, Nurbs *spline);

/// Why a spline is no curve, or NULL if it is one.
const char *nurbs_fault(const Nurbs *spline);

/// Makes the cubic spline through distinct points, as CAD programs draw it. Its parameter is the length of
/// the chords. An end whose tangent is zero is free. A closed one repeats its first point last.
Status nurbs_interpolate(Arena *arena, const Xyz *points, size_t count, Xyz start_tangent, Xyz end_tangent,
                         bool closed, Nurbs *spline);

/// The parameters at which a spline starts and ends.
double nurbs_first(const Nurbs *spline);
double nurbs_last(const Nurbs *spline);

Xyz nurbs_point(const Nurbs *spline, double t);

/// A vector along which the spline leaves `t` on its way to `to`, which is in the same span.
Xyz nurbs_tangent(const Nurbs *spline, double t, double to);

/// The first knot past `t` on the way to `to`, or else `to`.
double nurbs_next_knot(const Nurbs *spline, double t, double to);

/// Makes the stretch between two parameters, in either order, a spline that ends at its end points.
Status nurbs_trim(Arena *arena, const Nurbs *spline, double from, double to, Nurbs *part);

/// The box of the control points, which holds the curve.
Box nurbs_box(const Nurbs *spline);

#endif
