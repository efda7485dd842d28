#include "algebraic/exact/analysis.h"

#include "base/lists.h"

#include <string.h>

typedef struct {
    Pair numbers;
    ExactIntersections intersections;
} PairAnalysis;

static Status resultant_roots(Algebra *algebra, const Cubic *f, const Cubic *g, RealRoots *roots)
{
    fmpz_poly_t resultant;
    fmpz_poly_init(resultant);
    cubic_resultant(resultant, f, g);
    Status status = axis_roots(&algebra->axis, resultant, roots);
    fmpz_poly_clear(resultant);
    return status;
}

// One curve ------------------------------------------------------------------------------------

static void analyse_critical(Critical *critical, const Cubic *polynomial, Abscissa *x)
{
    Cubic multiple;
    cubic_init(&multiple);
    cubic_init(&critical->fiber);
    fiber_split(&critical->fiber, &multiple, polynomial, x);
    int ranks[CUBIC_DEGREE];
    critical->x = x;
    critical->count = fiber_count(&critical->fiber, x);
    critical->multiple = fiber_ranks(ranks, &multiple, &critical->fiber, x) > 0 ? ranks[0] : -1;
    cubic_clear(&multiple);
}

static Status analyse_component(Algebra *algebra, Component *component)
{
    Cubic derivative;
    cubic_init(&derivative);
    cubic_derivative(&derivative, &component->polynomial);
    RealRoots roots;
    Status status = resultant_roots(algebra, &component->polynomial, &derivative, &roots);
    cubic_clear(&derivative);
    TRY(status);
    TRY(ALLOC(&algebra->axis.task->arena, component->criticals, roots.count));
    for (int i = 0; i < roots.count; i++)
        analyse_critical(&component->criticals[i], &component->polynomial, roots.at[i]);
    component->critical_count = roots.count;
    return STATUS_OK;
}

static bool has_polynomial(const void *component, const void *polynomial)
{
    return cubic_equal(&((const Component *)component)->polynomial, polynomial);
}

Status algebra_component(Algebra *algebra, Cubic *polynomial, const Component **component)
{
    Arena *arena = &algebra->axis.task->arena;
    cubic_make_primitive(polynomial);
    uint64_t hash = 0;
    for (int i = 0; i <= CUBIC_DEGREE; i++)
        hash = hash_polynomial(hash + 1, polynomial->terms + i);
    *component = registry_find(&algebra->by_polynomial, hash, has_polynomial, polynomial);
    if (*component)
        return STATUS_OK;

    Component *added = registry_add(arena, &algebra->by_polynomial, hash, sizeof *added);
    if (!added)
        return STATUS_NO_MEMORY;
    added->number = algebra->components.count;
    TRY(PUSH(arena, algebra->components, added));
    cubic_init(&added->polynomial);
    cubic_set(&added->polynomial, polynomial);
    added->filter = filter_of(polynomial);
    *component = added;
    return analyse_component(algebra, added);
}

const Critical *component_critical(const Component *component, const Abscissa *x)
{
    for (int i = 0; i < component->critical_count; i++)
        if (component->criticals[i].x == x)
            return &component->criticals[i];
    return NULL;
}

/// A polynomial that has the curve's points over `x` as simple roots.
static const Cubic *component_fiber(const Component *component, const Abscissa *x)
{
    const Critical *critical = component_critical(component, x);
    return critical ? &critical->fiber : &component->polynomial;
}

static Heights component_heights(const Component *component, const Abscissa *x)
{
    return filter_heights(&component->filter, abscissa_round(x));
}

int component_count(const Component *component, Abscissa *x)
{
    int count = component_heights(component, x).count;
    return count > 0 ? count : fiber_count(component_fiber(component, x), x);
}

// A critical fiber has fewer roots than the curve's degree in y. If it has two, the curve is a
// cubic in y with a constant leading coefficient, and one of them is double. Three branches beside
// it end in the roots in order, and a lone branch ends in the simple one.
int component_limit(const Component *component, const Abscissa *x, int branch, int branches)
{
    const Critical *critical = component_critical(component, x);
    if (!critical)
        return branch;
    if (critical->count == 1)
        return 0;
    return branches == 1 ? 1 - critical->multiple : branch - (branch > critical->multiple);
}

// Two curves -----------------------------------------------------------------------------------

/// Appends the intersections over `x`, which are the real roots of `common`.
static int list_intersections(ExactIntersection *intersections, const Cubic *common, const Component *a,
                              const Component *b, Abscissa *x)
{
    int on_a[CUBIC_DEGREE], on_b[CUBIC_DEGREE];
    int count = fiber_ranks(on_a, common, component_fiber(a, x), x);
    fiber_ranks(on_b, common, component_fiber(b, x), x);
    for (int i = 0; i < count; i++)
        intersections[i] = (ExactIntersection){x, {on_a[i], on_b[i]}};
    return count;
}

/// Over a simple root of their resultant, curves that are not critical have just one common point, which is
/// real. So if only one pair of their points is too close for the filter, that is it.
static bool filter_intersection(ExactIntersection *intersection, const Component *a, const Component *b,
                                Abscissa *x)
{
    Heights on_a = component_heights(a, x), on_b = component_heights(b, x);
    int candidates = 0;
    for (int i = 0; i < on_a.count; i++)
        for (int k = 0; k < on_b.count; k++)
            if (heights_compare(&on_a, i, &on_b, k) == 0 && candidates++ == 0)
                *intersection = (ExactIntersection){x, {i, k}};
    return candidates == 1;
}

static Status analyse_pair(Algebra *algebra, const Component *a, const Component *b,
                           ExactIntersections *intersections)
{
    RealRoots roots;
    TRY(resultant_roots(algebra, &a->polynomial, &b->polynomial, &roots));
    ExactIntersection found[MAX_ROOTS];
    int count = 0;
    Cubic common;
    cubic_init(&common);
    for (int i = 0, solved = -1; i < roots.count; i++) {
        Abscissa *x = roots.at[i];
        if (roots.are_simple && filter_intersection(found + count, a, b, x)) {
            count++;
            continue;
        }
        if (solved < 0 || !abscissa_is_conjugate(x, roots.at[solved]))
            fiber_gcd(&common, component_fiber(a, x), component_fiber(b, x), x);
        solved = i;
        count += list_intersections(found + count, &common, a, b, x);
    }
    cubic_clear(&common);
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
    arb_ptr roots = _arb_vec_init(CUBIC_DEGREE);
    if (fiber_roots(roots, component_fiber(site.component, site.x), site.x, precision) > site.rank)
        arb_swap(height, roots + site.rank);
    else
        arb_zero_pm_inf(height);
    _arb_vec_clear(roots, CUBIC_DEGREE);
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
    Heights of_a = component_heights(a.component, a.x), of_b = component_heights(b.component, b.x);
    *sign = heights_compare(&of_a, a.rank, &of_b, b.rank);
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
    for (Index i = 0; i < algebra->components.count; i++) {
        Component *component = algebra->components.at[i];
        for (int k = 0; k < component->critical_count; k++)
            cubic_clear(&component->criticals[k].fiber);
        cubic_clear(&component->polynomial);
    }
    axis_free(&algebra->axis);
}
