// The analysis of two curves (section 4 of the paper), and the order of points.
#ifndef VESICA_EXACT_ANALYSIS_H
#define VESICA_EXACT_ANALYSIS_H

#include "algebraic/exact/component.h"

/// A point: the one of a given rank, from below, among those of a curve over `x`.
typedef struct {
    Abscissa *x;
    const Component *component;
    int rank;
} Site;

/// Owns the curves of one arrangement, and remembers what was found out about them. Each component exists
/// once, so two curves overlap only where they have the same one.
typedef struct {
    AbscissaPool axis;
    ARRAY(Component *) components;
    Registry by_polynomial, pairs;
} Algebra;

void algebra_free(Algebra *algebra);

/// The component of an irreducible polynomial in which y occurs. Makes the polynomial primitive.
Status algebra_component(Algebra *algebra, Bivariate *polynomial, const Component **component);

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
