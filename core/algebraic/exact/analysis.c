#include "algebraic/exact/analysis.h"

#include "algebraic/exact/fiber.h"
#include "algebraic/exact/resultant.h"
#include "base/lists.h"

#include <string.h>

typedef struct {
    Pair numbers;
    ExactIntersections intersections;
} PairAnalysis;

static Status resultant_roots(Algebra *algebra, const Bivariate *f, const Bivariate *g, RealRoots *roots)
{
    fmpz_poly_t resultant;
    fmpz_poly_init(resultant);
    Status status = bivariate_resultant(algebra->axis.task, resultant, f, g);
    if (status == STATUS_OK)
        status = axis_roots(&algebra->axis, resultant, roots);
    fmpz_poly_clear(resultant);
    return status;
}

static bool has_polynomial(const void *component, const void *polynomial)
{
    return bivariate_equal(&((const Component *)component)->polynomial, polynomial);
}

Status algebra_component(Algebra *algebra, Bivariate *polynomial, const Component **component)
{
    Arena *arena = &algebra->axis.task->arena;
    bivariate_make_primitive(polynomial);
    uint64_t hash = 0;
    for (int i = bivariate_degree(polynomial); i >= 0; i--)
        hash = hash_polynomial(hash + 1, polynomial->terms + i);
    *component = registry_find(&algebra->by_polynomial, hash, has_polynomial, polynomial);
    if (*component)
        return STATUS_OK;

    Component *added = registry_add(arena, &algebra->by_polynomial, hash, sizeof *added);
    if (!added)
        return STATUS_NO_MEMORY;
    added->number = algebra->components.count;
    TRY(PUSH(arena, algebra->components, added));
    *component = added;
    return component_init(added, &algebra->axis, polynomial);
}

// Two curves -----------------------------------------------------------------------------------

/// Appends the intersections over `x`, which are the real roots of `common`.
static int list_intersections(ExactIntersection *intersections, const Bivariate *common, const Component *a,
                              const Component *b, Abscissa *x)
{
    int on_a[MAX_DEGREE], on_b[MAX_DEGREE];
    int count = component_ranks(on_a, a, common, x);
    component_ranks(on_b, b, common, x);
    for (int i = 0; i < count; i++)
        intersections[i] = (ExactIntersection){x, {on_a[i], on_b[i]}};
    return count;
}

/// Over a simple root of their resultant, curves that are not critical have just one common point, which is
/// real. So it is the one pair of their points that no precision parts.
static ExactIntersection find_sole_intersection(const Component *a, const Component *b, Abscissa *x)
{
    ExactIntersection found = {x, {0, 0}};
    const RoughRoots *of_a = component_heights(a, x), *of_b = component_heights(b, x);
    int candidates = 0;
    for (int i = 0; i < of_a->count; i++)
        for (int k = 0; k < of_b->count; k++)
            if (heights_compare(of_a, i, of_b, k) == 0 && candidates++ == 0)
                found = (ExactIntersection){x, {i, k}};
    for (slong precision = FIRST_PRECISION; candidates != 1; precision *= 2) {
        BallRoots on_a, on_b;
        ball_roots_init(&on_a);
        ball_roots_init(&on_b);
        component_points(&on_a, a, x, precision);
        component_points(&on_b, b, x, precision);
        candidates = 0;
        for (int i = 0; i < on_a.count; i++)
            for (int k = 0; k < on_b.count; k++)
                if (arb_overlaps(on_a.at + i, on_b.at + k) && candidates++ == 0)
                    found = (ExactIntersection){x, {i, k}};
        ball_roots_clear(&on_a);
        ball_roots_clear(&on_b);
    }
    return found;
}

static Status analyse_pair(Algebra *algebra, const Component *a, const Component *b,
                           ExactIntersections *intersections)
{
    RealRoots roots;
    TRY(resultant_roots(algebra, &a->polynomial, &b->polynomial, &roots));
    ExactIntersection found[MAX_ROOTS];
    int count = 0;
    Bivariate common;
    bivariate_init(&common);
    for (int i = 0, solved = -1; i < roots.count; i++) {
        Abscissa *x = roots.at[i];
        if (roots.is_simple[i] && !component_is_critical(a, x) && !component_is_critical(b, x)) {
            found[count++] = find_sole_intersection(a, b, x);
            continue;
        }
        if (solved < 0 || !abscissa_is_conjugate(x, roots.at[solved]))
            fiber_common(&common, &a->polynomial, &b->polynomial, x);
        solved = i;
        count += list_intersections(found + count, &common, a, b, x);
    }
    bivariate_clear(&common);
    ExactIntersection *kept;
    TRY(ALLOC(&algebra->axis.task->arena, kept, count));
    *intersections = (ExactIntersections){memcpy(kept, found, count * sizeof *kept), count};
    return STATUS_OK;
}

static bool has_numbers(const void *analysis, const void *numbers)
{
    return ((const PairAnalysis *)analysis)->numbers == *(const Pair *)numbers;
}

Status algebra_intersections(Algebra *algebra, const Component *a, const Component *b,
                             ExactIntersections *intersections)
{
    const Component *first = a->number < b->number ? a : b;
    const Component *second = first == a ? b : a;
    Pair numbers = pair_of(first->number, second->number);
    uint64_t hash = hash_mix(hash_mix(0, first->number), second->number);
    PairAnalysis *analysis = registry_find(&algebra->pairs, hash, has_numbers, &numbers);
    if (!analysis) {
        TRY(task_poll(algebra->axis.task));
        analysis = registry_add(&algebra->axis.task->arena, &algebra->pairs, hash, sizeof *analysis);
        if (!analysis)
            return STATUS_NO_MEMORY;
        analysis->numbers = numbers;
        TRY(analyse_pair(algebra, first, second, &analysis->intersections));
    }
    *intersections = analysis->intersections;
    return STATUS_OK;
}

// Points ---------------------------------------------------------------------------------------

void site_height(arb_t height, Site site, slong precision)
{
    const RoughRoots *rough = component_heights(site.component, site.x);
    if (site.rank < rough->count) {
        ball_root_between(height, &site.component->polynomial, site.x, rough->at[site.rank].low,
                          rough->at[site.rank].high, precision);
        return;
    }
    BallRoots points;
    ball_roots_init(&points);
    component_points(&points, site.component, site.x, precision);
    arb_swap(height, points.at + site.rank);
    ball_roots_clear(&points);
}

/// The sign of `a`'s y less `b`'s, or 0 if this precision cannot tell.
static int compare_heights(Site a, Site b, slong precision)
{
    arb_ptr heights = _arb_vec_init(2);
    site_height(heights, a, precision);
    site_height(heights + 1, b, precision);
    int sign = arb_gt(heights, heights + 1) - arb_lt(heights, heights + 1);
    _arb_vec_clear(heights, 2);
    return sign;
}

Status sites_compare(Algebra *algebra, Site a, Site b, int *sign)
{
    if (a.x != b.x || a.component == b.component) {
        *sign = a.x != b.x ? abscissa_compare(a.x, b.x) : (a.rank > b.rank) - (a.rank < b.rank);
        return STATUS_OK;
    }
    *sign = heights_compare(component_heights(a.component, a.x), a.rank, component_heights(b.component, b.x),
                            b.rank);
    if (*sign != 0)
        return STATUS_OK;
    ExactIntersections intersections;
    TRY(algebra_intersections(algebra, a.component, b.component, &intersections));
    for (int i = 0; i < intersections.count; i++)
        if (intersections.at[i].x == a.x && intersection_joins(intersections.at[i], a, b))
            return STATUS_OK;
    for (slong precision = FIRST_PRECISION; *sign == 0; precision *= 2)
        *sign = compare_heights(a, b, precision);
    return STATUS_OK;
}

void algebra_free(Algebra *algebra)
{
    for (Index i = 0; i < algebra->components.count; i++)
        component_clear(algebra->components.at[i]);
    axis_free(&algebra->axis);
}
