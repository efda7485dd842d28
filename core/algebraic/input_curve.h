// The curves that an arrangement is made of, as the user gave them.
#ifndef VESICA_ALGEBRAIC_INPUT_CURVE_H
#define VESICA_ALGEBRAIC_INPUT_CURVE_H

#include "number/point.h"
#include "number/polynomial.h"

typedef enum {
    INPUT_POLYNOMIAL,
    INPUT_POINT,
    INPUT_LINE,
    INPUT_ARC,
    INPUT_ELLIPSE,
    INPUT_BEZIER,
} InputCurveKind;

/// The zeros of a polynomial of degree 1 or more. If `xmin` is set, only a bounded segment of them:
/// for each x from `xmin` to `xmax`, the `branch`-th distinct zero from below, counted from 0 over the
/// whole plane. A vertical line is no part of a segment. Too few zeros for some x in the box is an error.
typedef struct {
    Polynomial polynomial;
    Fraction xmin, xmax;
    int branch;
    double origin_x; ///< For messages: the user's x where this polynomial's is 0.
} Zeros;

/// The points `centre + u cos t + v sin t`, for t from `from` to `to`, which differ by a full turn at most.
typedef struct {
    Point centre, u, v;
    double from, to;
} Ellipse;

/// An ellipse that misses or passes a full turn by this share, which is rounding, is closed.
#define TURN_SLACK 1e-12

bool ellipse_is_closed(const Ellipse *ellipse);

/// Gives vectors at half the angles of an ellipse's start, middle and end. They are exact for whole quarter
/// turns, and opposite for the ends of a closed one. Where the ends must be exact, these define them.
void ellipse_half_angles(const Ellipse *ellipse, Point directions[3]);

/// A rational Bézier segment, for t from 0 to 1. Its weights are positive.
typedef struct {
    int degree;
    const Point *points;
    const double *weights;
} Bezier;

typedef struct {
    InputCurveKind kind;
    /// The index by which the user knows it. The segments of one geometry share one.
    Index curve;
    /// For messages: the line of the text that it was read from, counted from 1, or else 0.
    Index line;
    /// Except for a polynomial. A point has both.
    Point start, end;
    union {
        Zeros zeros;
        Point through; ///< Of an arc, as in `curve/arc.h`. The three points are not collinear.
        Ellipse ellipse;
        Bezier bezier;
    };
} InputCurve;

typedef ARRAY(InputCurve) InputCurves;

/// Writes "line 7" or "curve 6", for messages, and returns `name`.
enum { CURVE_NAME_SIZE = 24 };
const char *input_curve_name(const InputCurve *input_curve, char name[CURVE_NAME_SIZE]);

#endif
