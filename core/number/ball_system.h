// Polynomials in two variables whose terms are balls, and the common zeros of two of them.
#ifndef VESICA_NUMBER_BALL_SYSTEM_H
#define VESICA_NUMBER_BALL_SYSTEM_H

#include "number/ball_series.h"

/// Its degrees in x and y are `MAX_DEGREE` at most, and terms above its total degree are zero.
typedef struct {
    int in_x, in_y, total;
    Ball *terms;
} BallForm;

static inline Ball *form_term(BallForm f, int x_power, int y_power)
{
    return &f.terms[x_power * (f.in_y + 1) + y_power];
}

/// Makes the zero polynomial, with room for these degrees.
Status form_new(Arena *arena, int in_x, int in_y, int total, BallForm *f);

/// Sets `fibre` to the polynomial in y at some x.
void form_at_x(BallSeries *fibre, BallForm f, Ball x);

BallPoint form_gradient(BallForm f, Point place);

/// Whether a polynomial is proved to have no zero in a box.
bool form_is_clear(BallForm f, Box box);

/// Cuts a box across its longer side.
void box_cut(Box box, Box halves[2]);

typedef struct {
    BallPoint place;
    int sign; ///< Of the Jacobian determinant, or 0 if the search gave up around this place.
} CommonZero;

typedef ARRAY(CommonZero) CommonZeros;

/// The search does not look closer than this at a place that is in doubt.
#define DOUBT_REACH 0x1p-14

typedef struct {
    BallForm f, g;
    Box wanted;   ///< Zeros outside this may be left out.
    int patience; ///< The search gives up after cutting this many cells.
    /// Corners of the search's box that are known to be common zeros, which are left out.
    Point corners[4];
    int corner_count;
    /// Places that are already in doubt. Zeros within `DOUBT_REACH` of them may be left out.
    const Point *doubts;
    Index doubt_count;
} BallSystem;

/// Appends the common zeros in a box. Unless one of them has no sign, they are all, and each is simple and
/// strictly inside.
Status system_solve(Arena *arena, const BallSystem *system, Box box, CommonZeros *zeros);

#endif
