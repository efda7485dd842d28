// The floating-point filter of the exact method: a curve's points over some x, certified in doubles.
#ifndef VESICA_EXACT_FILTER_H
#define VESICA_EXACT_FILTER_H

#include "algebraic/exact/bivariate.h"
#include "algebraic/exact/rough_roots.h"

/// A polynomial that is scaled and rounded, with its points over the x that was last asked for.
typedef struct {
    int degree, width; ///< The degree in y, and the number of powers of x.
    double *terms;     ///< By the power of y, and then of x.
    double x;
    RoughRoots heights;
} Filter;

Status filter_new(Arena *arena, const Bivariate *f, Filter **made);

/// The result holds for each abscissa that is within two units in the last place of `x`, and lasts until
/// the filter is asked about another. Over NaN, doubles cannot tell.
const RoughRoots *filter_heights(Filter *filter, double x);

/// The sign of one point's height less another's, or 0 if the intervals cannot tell.
static inline int heights_compare(const RoughRoots *a, int a_rank, const RoughRoots *b, int b_rank)
{
    if (a_rank >= a->count || b_rank >= b->count)
        return 0;
    return (a->at[a_rank].low > b->at[b_rank].high) - (a->at[a_rank].high < b->at[b_rank].low);
}

#endif
