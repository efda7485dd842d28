// The analysis of one curve (section 3 of the paper): its points over an abscissa, and how branches end.
#ifndef VESICA_EXACT_COMPONENT_H
#define VESICA_EXACT_COMPONENT_H

#include "algebraic/exact/ball_roots.h"
#include "algebraic/exact/filter.h"

/// An abscissa over which branches of a curve end, meet, stand vertical or leave for infinity. All but its
/// first two members are found when they are first needed.
typedef struct {
    Abscissa *x;
    /// Whether it is a simple root of the discriminant, where one double point is all that is special.
    bool is_plain;
    bool is_surveyed, has_limits;
    Bivariate *fiber;    ///< Unless it is plain, this has the curve's points over `x` as simple roots.
    Bivariate *repeated; ///< And this has the multiple ones.
    int count;           ///< Of all points.
    uint32_t multiple;   ///< A bit for the rank of each that is singular or has a vertical tangent.
    /// From the left and from the right: for each rank up to `count`, the branches that end below it.
    int below[2][MAX_DEGREE + 1];
} Critical;

/// A curve that is irreducible over the rationals, and not made of vertical lines.
typedef struct {
    Bivariate polynomial;
    Filter *filter;
    Index number; ///< Its place in `Algebra.components`.
    slong window; ///< As in its `AbscissaPool`.
    Critical *criticals;
    int critical_count;
} Component;

/// Fills a zeroed component. Clear it even if this fails.
Status component_init(Component *component, AbscissaPool *axis, const Bivariate *polynomial);
void component_clear(Component *component);

bool component_is_critical(const Component *component, const Abscissa *x);

/// What is special about `x` for this curve, or NULL.
const Critical *component_critical(const Component *component, const Abscissa *x);

/// The points over `x`, as far as doubles can tell them. They last until the curve is asked about another x.
const RoughRoots *component_heights(const Component *component, const Abscissa *x);

/// Encloses the points over `x`.
void component_points(BallRoots *points, const Component *component, Abscissa *x, slong precision);

/// The number of points over `x`.
int component_count(const Component *component, Abscissa *x);

typedef enum { FROM_LEFT, FROM_RIGHT } Approach;

/// The rank over `x` of the point in which a bounded branch ends. On that side, the curve has `branches`.
int component_limit(const Component *component, const Abscissa *x, Approach side, int branch, int branches);

/// Whether no branch ends in the point of some rank over a critical `x`.
bool component_is_isolated(const Component *component, const Abscissa *x, int rank);

/// Sets `ranks` to the places that the real roots of `divisor` have among the points over `x`, and returns
/// their number. The divisor is as `fiber_common` makes it.
int component_ranks(int ranks[MAX_DEGREE], const Component *component, const Bivariate *divisor, Abscissa *x);

#endif
