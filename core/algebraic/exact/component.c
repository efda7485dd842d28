#include "algebraic/exact/component.h"

#include "algebraic/exact/fiber.h"
#include "algebraic/exact/resultant.h"

Status component_init(Component *component, AbscissaPool *axis, const Bivariate *polynomial)
{
    Arena *arena = &axis->task->arena;
    bivariate_init(&component->polynomial);
    bivariate_set(&component->polynomial, polynomial);
    component->window = axis->window;
    TRY(filter_new(arena, polynomial, &component->filter));
    int degree = bivariate_degree(polynomial);
    RealRoots roots;
    fmpz_poly_t critical;
    fmpz_poly_init(critical);
    Status status = bivariate_critical(axis->task, critical, polynomial);
    if (status == STATUS_OK)
        status = axis_roots(axis, critical, &roots);
    fmpz_poly_clear(critical);
    TRY(status);
    TRY(ALLOC_ZERO(arena, component->criticals, roots.count));
    for (int i = 0; i < roots.count; i++) {
        Critical *added = &component->criticals[component->critical_count++];
        added->x = roots.at[i];
        added->is_plain = roots.is_simple[i] && !abscissa_is_root(added->x, polynomial->terms + degree);
        if (!added->is_plain) {
            TRY(ALLOC(arena, added->fiber, 2));
            added->repeated = added->fiber + 1;
            bivariate_init(added->fiber);
            bivariate_init(added->repeated);
        }
    }
    return STATUS_OK;
}

void component_clear(Component *component)
{
    for (int i = 0; i < component->critical_count; i++) {
        if (component->criticals[i].fiber) {
            bivariate_clear(component->criticals[i].fiber);
            bivariate_clear(component->criticals[i].repeated);
        }
    }
    bivariate_clear(&component->polynomial);
}

// Points ---------------------------------------------------------------------------------------

static Critical *find_critical(const Component *component, const Abscissa *x)
{
    for (int i = 0; i < component->critical_count; i++)
        if (component->criticals[i].x == x)
            return &component->criticals[i];
    return NULL;
}

bool component_is_critical(const Component *component, const Abscissa *x)
{
    return find_critical(component, x) != NULL;
}

/// Conjugate abscissae have the same polynomials.
static void find_fibers(const Component *component, Critical *critical)
{
    for (int i = 0; i < component->critical_count; i++) {
        const Critical *other = &component->criticals[i];
        if (other != critical && other->is_surveyed && abscissa_is_conjugate(other->x, critical->x)) {
            bivariate_set(critical->fiber, other->fiber);
            bivariate_set(critical->repeated, other->repeated);
            return;
        }
    }
    fiber_split(critical->fiber, critical->repeated, &component->polynomial, critical->x);
}

static uint32_t find_multiple_points(const Component *component, const Critical *critical)
{
    int ranks[MAX_DEGREE];
    uint32_t multiple = 0;
    for (int i = component_ranks(ranks, component, critical->repeated, critical->x); i-- > 0;)
        multiple |= 1U << ranks[i];
    return multiple;
}

static void survey(const Component *component, Critical *critical)
{
    critical->is_surveyed = true;
    if (!critical->is_plain)
        find_fibers(component, critical);
    BallRoots points;
    ball_roots_init(&points);
    component_points(&points, component, critical->x, FIRST_PRECISION);
    critical->count = points.count;
    if (points.doubled >= 0)
        critical->multiple = 1U << points.doubled;
    else if (points.count > 0)
        critical->multiple = find_multiple_points(component, critical);
    ball_roots_clear(&points);
}

const Critical *component_critical(const Component *component, const Abscissa *x)
{
    Critical *critical = find_critical(component, x);
    if (critical && !critical->is_surveyed)
        survey(component, critical);
    return critical;
}

const RoughRoots *component_heights(const Component *component, const Abscissa *x)
{
    return filter_heights(component->filter, abscissa_round(x));
}

void component_points(BallRoots *points, const Component *component, Abscissa *x, slong precision)
{
    const Critical *critical = component_critical(component, x);
    ball_roots_find(points, critical && critical->fiber ? critical->fiber : &component->polynomial, x,
                    critical && critical->is_plain, precision);
}

int component_count(const Component *component, Abscissa *x)
{
    const Critical *critical = component_critical(component, x);
    int count = critical ? critical->count : component_heights(component, x)->count;
    if (count >= 0)
        return count;
    BallRoots points;
    ball_roots_init(&points);
    component_points(&points, component, x, FIRST_PRECISION);
    ball_roots_clear(&points);
    return points.count;
}

/// The rank of the one interval that overlaps a ball, or -1.
static int rank_by_filter(const RoughRoots *heights, const arb_t ball)
{
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, FIRST_PRECISION);
    double low = arf_get_d(end, ARF_RND_FLOOR);
    arb_get_ubound_arf(end, ball, FIRST_PRECISION);
    double high = arf_get_d(end, ARF_RND_CEIL);
    arf_clear(end);
    int found = -1, count = 0;
    for (int i = 0; i < heights->count; i++)
        if (heights->at[i].low <= high && low <= heights->at[i].high && count++ == 0)
            found = i;
    return count == 1 ? found : -1;
}

int component_ranks(int ranks[MAX_DEGREE], const Component *component, const Bivariate *divisor, Abscissa *x)
{
    BallRoots some, all;
    ball_roots_init(&some);
    ball_roots_init(&all);
    bool is_done = false;
    for (slong precision = FIRST_PRECISION; !is_done; precision *= 2) {
        ball_roots_find(&some, divisor, x, false, precision);
        is_done = true;
        all.count = 0;
        for (int i = 0; i < some.count && is_done; i++) {
            if ((ranks[i] = rank_by_filter(component_heights(component, x), some.at + i)) >= 0)
                continue;
            if (!all.count)
                component_points(&all, component, x, precision);
            is_done = (ranks[i] = ball_roots_rank(&all, some.at + i)) >= 0;
        }
    }
    ball_roots_clear(&some);
    ball_roots_clear(&all);
    return some.count;
}

// Branches -------------------------------------------------------------------------------------
//
// Horizontal fences part the points over a critical x. So near it that the curve crosses no fence, the
// branches between two fences all end in the one point there.

/// Sets the middles of `fences` to heights below each point and above the last, if the balls are apart.
static bool place_fences(arb_ptr fences, const BallRoots *points)
{
    for (int i = 0; i <= points->count; i++) {
        arf_ptr fence = arb_midref(fences + i);
        arb_srcptr lower = points->at + FLINT_MAX(i - 1, 0),
                   upper = points->at + FLINT_MIN(i, points->count - 1);
        arf_add(fence, arb_midref(lower), arb_midref(upper), EXACTLY);
        arf_mul_2exp_si(fence, fence, -1);
        arf_add_si(fence, fence, (i == points->count) - (i == 0), EXACTLY);
        if ((i > 0 && !arb_lt(lower, fences + i)) || (i < points->count && !arb_lt(fences + i, upper)))
            return false;
    }
    return true;
}

/// Whether a range of x has no other critical abscissa, and no point of the curve on a fence.
static bool is_clear(const Component *component, const Critical *critical, const arb_t range,
                     arb_srcptr fences, slong precision)
{
    arb_t value;
    fmpz_poly_t along;
    arb_init(value);
    fmpz_poly_init(along);
    arb_get_mag(arb_radref(value), range);
    bool clear = mag_cmp_2exp_si(arb_radref(value), component->window) < 0;
    ptrdiff_t own = critical - component->criticals;
    for (ptrdiff_t i = own - 1; i <= own + 1 && clear; i += 2) {
        if (i < 0 || i == component->critical_count)
            continue;
        abscissa_ball(value, component->criticals[i].x, precision);
        clear = !arb_overlaps(value, range);
    }
    for (int i = 0; i <= critical->count && clear; i++) {
        bivariate_at_y(along, &component->polynomial, arb_midref(fences + i));
        arb_fmpz_poly_evaluate_arb(value, along, range, precision);
        clear = !arb_contains_zero(value);
    }
    arb_clear(value);
    fmpz_poly_clear(along);
    return clear;
}

/// Counts the points below each fence at an x that is not critical.
static void count_below(int *below, const Component *component, const arf_t x, arb_srcptr fences, int count)
{
    fmpz_poly_t f;
    arf_t floor;
    fmpz_poly_init(f);
    arf_init(floor);
    bivariate_at_x(f, &component->polynomial, x);
    arf_set_si_2exp_si(floor, -1, roots_exponent(f));
    below[0] = arf_cmp(floor, arb_midref(fences)) < 0 ? (int)roots_count(f, floor, arb_midref(fences)) : 0;
    for (int i = 1; i <= count; i++)
        below[i] = below[i - 1] + (int)roots_count(f, arb_midref(fences + i - 1), arb_midref(fences + i));
    fmpz_poly_clear(f);
    arf_clear(floor);
}

static void find_limits(const Component *component, Critical *critical)
{
    arb_ptr range = _arb_vec_init(critical->count + 2), fences = range + 1;
    BallRoots points;
    ball_roots_init(&points);
    slong precision = FIRST_PRECISION, exponent;
    do
        component_points(&points, component, critical->x, precision);
    while (!place_fences(fences, &points) && (precision *= 2));
    // The range is 2^exponent to each side, of which the abscissa's own error is a tiny part.
    for (slong bits = FIRST_PRECISION / 4;; bits *= 2) {
        exponent = component->window - bits;
        abscissa_ball(range, critical->x, 4 * bits);
        arb_add_error_2exp_si(range, exponent);
        if (is_clear(component, critical, range, fences, 4 * bits))
            break;
    }
    arf_t x;
    arf_init(x);
    for (Approach side = FROM_LEFT; side <= FROM_RIGHT; side++) {
        arf_set_si_2exp_si(x, side == FROM_LEFT ? -1 : 1, exponent - 1);
        arf_add(x, x, arb_midref(range), component->window - exponent + MAG_BITS, ARF_RND_NEAR);
        count_below(critical->below[side], component, x, fences, critical->count);
    }
    critical->has_limits = true;
    arf_clear(x);
    ball_roots_clear(&points);
    _arb_vec_clear(range, critical->count + 2);
}

static const int *branches_below(const Component *component, const Abscissa *x, Approach side)
{
    Critical *critical = find_critical(component, x);
    if (!critical->has_limits)
        find_limits(component, critical);
    return critical->below[side];
}

int component_limit(const Component *component, const Abscissa *x, Approach side, int branch, int branches)
{
    const Critical *critical = component_critical(component, x);
    if (!critical)
        return branch;
    if (critical->is_plain) { // The double point ends two branches or none, and each other point one.
        bool is_past = critical->multiple < 1U << (branches > critical->count ? branch : branch + 1);
        return branch + is_past * (critical->count - branches);
    }
    const int *below = branches_below(component, x, side);
    int rank = 0;
    while (rank + 1 < critical->count && below[rank + 1] <= branch)
        rank++;
    return rank;
}

bool component_is_isolated(const Component *component, const Abscissa *x, int rank)
{
    const Critical *critical = component_critical(component, x);
    if (critical->is_plain || !(critical->multiple >> rank & 1))
        return false;
    const int *left = branches_below(component, x, FROM_LEFT),
              *right = branches_below(component, x, FROM_RIGHT);
    return left[rank] == left[rank + 1] && right[rank] == right[rank + 1];
}
