// The floating-point filter of the exact method: a curve's points over some x, certified in doubles.
#ifndef VESICA_EXACT_FILTER_H
#define VESICA_EXACT_FILTER_H

#include "algebraic/exact/cubic.h"

/// A polynomial that is scaled and rounded.
typedef struct {
    double terms[CUBIC_DEGREE + 1][CUBIC_DEGREE + 1]; ///< By the power of y, and then of x.
    int degree;                                       ///< In y, or 0 if doubles cannot hold the terms.
} Filter;

/// Disjoint intervals, from the bottom up, each of which holds one point of the curve.
typedef struct {
    struct {
        double low, middle, high;
    } at[CUBIC_DEGREE];
    int count; ///< Of all the points, or 0 if there are none or doubles cannot tell.
} Heights;

/// The polynomial has total degree three at most.
Filter filter_of(const Cubic *f);

/// The result holds for each abscissa that is within two units in the last place of `x`. If it has
/// points, then none of those abscissae is critical. Over NaN it has none.
Heights filter_heights(const Filter *filter, double x);

/// The sign of one point's height less another's, or 0 if the intervals cannot tell.
static inline int heights_compare(const Heights *a, int a_rank, const Heights *b, int b_rank)
{
    if (a_rank >= a->count || b_rank >= b->count)
        return 0;
    return (a->at[a_rank].low > b->at[b_rank].high) - (a->at[a_rank].high < b->at[b_rank].low);
}

#endif
