// The analysis of one curve and of two (sections 3 and 4 of the paper), and the order of points.
#ifndef VESICA_EXACT_ANALYSIS_H
#define VESICA_EXACT_ANALYSIS_H

#include "algebraic/exact/filter.h"

/// An abscissa over which branches of a curve end, meet, stand vertical or leave for infinity.
typedef struct {
    Abscissa *x;
    Cubic fiber;  ///< Has the curve's points over `x` as simple roots.
    int count;    ///< Of those points.
    int multiple; ///< The rank of the one that is singular or has a vertical tangent, or -1.
} Critical;

/// A curve that is irreducible over the rationals, and not made of vertical lines. Each exists once,
/// so two curves overlap only where they have the same component.
typedef struct {
    Cubic polynomial;
    Filter filter;
    Index number; ///< Its place in `Algebra.components`.
    Critical *criticals;
    int critical_count;
} Component;

/// A point: the one of a given rank, from below, among those of a curve over `x`.
typedef struct {
    Abscissa *x;
    const Component *component;
    int rank;
} Site;

/// Owns the curves of one arrangement, and remembers what was found out about them.
typedef struct {
    AbscissaPool axis;
    ARRAY(Component *) components;
    Registry by_polynomial, pairs;
} Algebra;

void algebra_free(Algebra *algebra);

/// The component of an irreducible polynomial in which y occurs. Makes the polynomial primitive.
Status algebra_component(Algebra *algebra, Cubic *polynomial, const Component **component);

/// What is special about `x` for this curve, or NULL.
const Critical *component_critical(const Component *component, const Abscissa *x);

/// The number of points over `x`.
int component_count(const Component *component, Abscissa *x);

/// The rank over `x` of the point in which a bounded branch ends. Beside `x`, the curve has `branches`.
int component_limit(const Component *component, const Abscissa *x, int branch, int branches);

/// A common point of two curves, with its rank on each: first on the one of the lower number.
typedef struct {
    Abscissa *x;
    int ranks[2];
} ExactIntersection;

typedef struct {
    const ExactIntersection *at;
    int count;
} ExactIntersections;

/// The common points of two different components, from left to right.
Status algebra_intersections(Algebra *algebra, const Component *a, const Component *b,
                             ExactIntersections *intersections);

/// Whether an intersection of the components of two sites has their ranks.
static inline bool intersection_joins(ExactIntersection intersection, Site a, Site b)
{
    bool swapped = a.component->number > b.component->number;
    return intersection.ranks[swapped] == a.rank && intersection.ranks[!swapped] == b.rank;
}

/// Encloses the site's y. The ball shrinks to it as the precision grows.
void site_height(arb_t height, Site site, slong precision);

/// Orders by x, then by y.
Status sites_compare(Algebra *algebra, Site a, Site b, int *sign);

#endif
