// Validated arithmetic in doubles: each number is a middle, and a radius within which the true one lies.
// After an overflow a ball has no sign, so nothing is concluded from it.
#ifndef VESICA_NUMBER_BALL_H
#define VESICA_NUMBER_BALL_H

#include "number/point.h"

typedef struct {
    double middle, radius;
} Ball;

typedef struct {
    Ball x, y;
} BallPoint;

/// A bound that is itself computed in doubles is raised by this factor, which covers thousands of roundings.
#define ROUND_UP (1 + 0x1p-40)

/// Each radius gets this too, which is far more than underflow can lose.
#define LEAST_RADIUS 0x1p-400

static inline Ball ball_of(double exact)
{
    return (Ball){exact, 0};
}

/// The ball of a result that was rounded once, and that the operands' radii move by `spread`.
static inline Ball ball_rounded(double middle, double spread)
{
    return (Ball){middle, (spread + ROUNDOFF * fabs(middle)) * ROUND_UP + LEAST_RADIUS};
}

static inline Ball ball_between(double low, double high)
{
    return ball_rounded((low + high) / 2, (high - low) / 2);
}

static inline Ball ball_add(Ball a, Ball b)
{
    return ball_rounded(a.middle + b.middle, a.radius + b.radius);
}

static inline Ball ball_negate(Ball a)
{
    return (Ball){-a.middle, a.radius};
}

static inline Ball ball_sub(Ball a, Ball b)
{
    return ball_add(a, ball_negate(b));
}

static inline Ball ball_mul(Ball a, Ball b)
{
    return ball_rounded(a.middle * b.middle,
                        fabs(a.middle) * b.radius + a.radius * (fabs(b.middle) + b.radius));
}

static inline Ball ball_scale(Ball a, double factor)
{
    return ball_mul(a, ball_of(factor));
}

/// 0 if it is in doubt.
static inline int ball_sign(Ball a)
{
    return (a.middle > a.radius) - (-a.middle > a.radius);
}

/// Whether dividing by a ball costs no more than a few bits.
static inline bool ball_is_sharp(Ball a)
{
    return 4 * a.radius < 3 * fabs(a.middle);
}

static inline Ball ball_div(Ball a, Ball b)
{
    double quotient = a.middle / b.middle;
    return ball_sign(b)
               ? ball_rounded(quotient, (a.radius + fabs(quotient) * b.radius) / (fabs(b.middle) - b.radius))
               : (Ball){0, INFINITY};
}

/// The root of a ball whose true number is not negative.
static inline Ball ball_sqrt(Ball a)
{
    double root = sqrt(a.middle);
    return root > 0 ? ball_rounded(root, a.radius / root) : (Ball){0, INFINITY};
}

/// The sign of `a - b`, or 0 if it is in doubt.
static inline int ball_compare(Ball a, Ball b)
{
    return ball_sign(ball_sub(a, b));
}

/// 1 if a ball is strictly between two numbers, -1 if it is strictly outside them, and else 0.
static inline int ball_within(Ball a, double low, double high)
{
    int from_low = ball_compare(a, ball_of(low)), from_high = ball_compare(a, ball_of(high));
    return from_low < 0 || from_high > 0 ? -1 : from_low > 0 && from_high < 0;
}

static inline double ball_low(Ball a)
{
    return nextafter(a.middle - a.radius, -INFINITY);
}

static inline double ball_high(Ball a)
{
    return nextafter(a.middle + a.radius, INFINITY);
}

static inline BallPoint ball_point(Point exact)
{
    return (BallPoint){ball_of(exact.x), ball_of(exact.y)};
}

static inline Point ball_point_middle(BallPoint a)
{
    return (Point){a.x.middle, a.y.middle};
}

static inline BallPoint ball_point_add(BallPoint a, BallPoint b)
{
    return (BallPoint){ball_add(a.x, b.x), ball_add(a.y, b.y)};
}

static inline BallPoint ball_point_sub(BallPoint a, BallPoint b)
{
    return (BallPoint){ball_sub(a.x, b.x), ball_sub(a.y, b.y)};
}

static inline BallPoint ball_point_mul(BallPoint a, Ball factor)
{
    return (BallPoint){ball_mul(a.x, factor), ball_mul(a.y, factor)};
}

static inline BallPoint ball_point_left(BallPoint a)
{
    return (BallPoint){ball_negate(a.y), a.x};
}

static inline Ball ball_dot(BallPoint a, BallPoint b)
{
    return ball_add(ball_mul(a.x, b.x), ball_mul(a.y, b.y));
}

static inline Ball ball_cross(BallPoint a, BallPoint b)
{
    return ball_sub(ball_mul(a.x, b.y), ball_mul(a.y, b.x));
}

#endif
