// The curves that GIS formats cannot hold: ellipses and rational B-splines.
#ifndef VESICA_DXF_FREEFORM_H
#define VESICA_DXF_FREEFORM_H

#include "figure/figure.h"

typedef struct {
    Xyz point;
    double weight;
} Control;

/// One allocation, which `CPLFree` frees.
struct Freeform {
    int degree; ///< 0 for an ellipse.
    /// An ellipse is centre + u cos t + v sin t, for any two independent vectors and t in degrees.
    Xyz centre, u, v;
    size_t count; ///< A spline's control points. It has `degree + 1` more knots.
    double *knots;
    Control controls[];
};

Freeform *freeform_new_ellipse(Xyz centre, Xyz u, Xyz v);

/// A spline whose control points and knots the caller fills in.
Freeform *freeform_new_spline(int degree, size_t count);

/// Why a spline is no curve, or NULL if it is one.
const char *freeform_fault(const Freeform *spline);

/// The cubic spline through distinct points, as CAD programs draw it. Its parameter is the length of
/// the chords. An end whose tangent is zero is free. A closed one repeats its first point last.
Freeform *freeform_interpolate(const Xyz *points, size_t count, Xyz start_tangent, Xyz end_tangent,
                               bool closed);

/// The parameters at which a spline starts and ends.
double freeform_first(const Freeform *spline);
double freeform_last(const Freeform *spline);

Xyz freeform_point(const Freeform *curve, double t);

/// A vector along which the curve leaves `t` on its way to `to`.
Xyz freeform_tangent(const Freeform *curve, double t, double to);

/// The first knot of a spline, or quarter of an ellipse, past `t` on the way to `to`, or else `to`.
double freeform_next_break(const Freeform *curve, double t, double to);

/// The parameter between two near ones at which the curve is nearest to a point beside it.
double freeform_project(const Freeform *curve, Xyz point, double from, double to);

/// A spline's stretch between two parameters, in either order, as a spline that ends at its end points.
Freeform *freeform_trim(const Freeform *spline, double from, double to);

/// A box around the whole curve.
Extent freeform_extent(const Freeform *curve);

/// About how far a freeform stroke reaches, which for a flat arc is far less than its ellipse does.
double freeform_size(Stroke stroke);

/// How far rounding may move a point of the curve.
double freeform_resolution(const Freeform *curve);

#endif
