// Polynomials in one variable whose terms are balls, and their real roots.
#ifndef VESICA_NUMBER_BALL_SERIES_H
#define VESICA_NUMBER_BALL_SERIES_H

#include "number/ball.h"
#include "number/polynomial.h"

enum { MAX_SERIES_DEGREE = 4 * MAX_DEGREE };

/// Searches cut a range at this share of it, which keeps the cuts off the round numbers where roots are
/// common. They give up on a range that is narrower than `LEAST_RANGE`, and stay within about -1 to 1.
#define SEARCH_CUT 0.48713
#define LEAST_RANGE 0x1p-47

/// Its terms, lowest first, lie in room that its maker provides.
typedef struct {
    int degree;
    Ball *terms;
} BallSeries;

/// The zero polynomial, in room for any degree that lasts as long as the enclosing block.
#define NEW_SERIES ((BallSeries){0, (Ball[MAX_SERIES_DEGREE + 1]){{0, 0}}})

Ball series_value(BallSeries f, Ball t);
void series_derivative(BallSeries *derivative, BallSeries f);

/// Adds `factor f g` to a sum, which is neither of them.
void series_add_product(BallSeries *sum, Ball factor, BallSeries f, BallSeries g);

void series_multiply(BallSeries *f, BallSeries factor);

/// Adds `factor f` to a sum.
void series_add(BallSeries *sum, Ball factor, BallSeries f);

/// A root that is known beforehand, of the true polynomial.
typedef struct {
    double low, high;
    int multiplicity; ///< 1 or 2.
    int sign;         ///< The search sets this to the sign of that derivative there.
} KnownRoot;

typedef struct {
    KnownRoot known[2];
    int known_count;
    /// The other roots, which are simple, in rising order.
    struct {
        Ball t;
        int slope;
    } at[MAX_SERIES_DEGREE];
    int count;
    double doubt; ///< Where the search gave up, if it did.
} SeriesRoots;

/// Encloses all roots from `low` to `high` but the known ones, and says whether that succeeded. It does not
/// if one is multiple, or at either end.
bool series_roots(BallSeries f, double low, double high, SeriesRoots *roots);

#endif
