#include "algebraic/flint_stops.h"

#include <stdlib.h>

/// A zero of multiplicity m moves by the m-th root of an error in x. So x gets this many bits, m + 1 times.
enum { BITS_PER_MULTIPLICITY = CLUSTER_DEPTH + 24, SPARE_BITS = 16 };

/// Levels that are no further apart are one, so that a double fits between those that remain.
#define LEVEL_GAP (8 * ROUNDOFF)

// Where the stops are --------------------------------------------------------------------------

/// Adds the roots of `side` that are not yet there to some square-free factors, with the exponent 0.
static void add_side(fmpz_poly_factor_t factors, fmpz_poly_t side)
{
    fmpz_poly_t common;
    fmpz_poly_init(common);
    fmpz_poly_derivative(common, side);
    for (slong i = -1; i < factors->num; i++) {
        fmpz_poly_gcd(common, side, i < 0 ? common : factors->p + i);
        fmpz_poly_div(side, side, common);
    }
    fmpz_poly_factor_insert(factors, side, 0);
    fmpz_poly_clear(common);
}

/// Finds square-free polynomials without common roots, whose roots are the stops. The exponent of each is
/// that in `critical`. A zero of multiplicity m makes a root of the discriminant of at least m - 1.
static void find_stop_polynomials(fmpz_poly_factor_t factors, const Fibres *fibres,
                                  const fmpz_poly_t critical)
{
    fmpz_poly_factor_squarefree(factors, critical);
    fmpz_poly_t side;
    fmpz_poly_init(side);
    arf_t y;
    arf_init(y);
    for (int i = 0; i < 2; i++) {
        arf_set_d(y, i ? fibres->top : fibres->bottom);
        fibres_restrict(side, fibres, AXIS_Y, y);
        if (fmpz_poly_degree(side) > 0)
            add_side(factors, side);
    }
    arf_clear(y);
    fmpz_poly_clear(side);
}

/// A stop while its x is being found.
typedef struct {
    Bracket *bracket;
    const fmpz_poly_struct *f; ///< NULL for an end of the range.
    int order;
    slong bits;     ///< That it needs, counted from the narrower gap beside it.
    slong exponent; ///< Of the width that its bracket has been narrowed to.
} StopRoot;

static int compare_roots(const void *a, const void *b)
{
    return arf_cmp(((const StopRoot *)a)->bracket->low, ((const StopRoot *)b)->bracket->low);
}

/// The exponent of the gap between two stops, or one below any that their brackets' width lets them show.
static slong gap_exponent(const StopRoot *root, const StopRoot *other)
{
    arf_t gap;
    arf_init(gap);
    arf_sub(gap, other->bracket->low, root->bracket->low, FLINT_BITS, ARF_RND_DOWN);
    slong exponent = arf_is_zero(gap) ? root->exponent : arf_abs_bound_lt_2exp_si(gap);
    arf_clear(gap);
    return exponent;
}

/// Sorts and narrows the roots between the first and the last. A gap is known only once the bits suffice, so
/// this goes on until each root has its bits.
static void narrow_roots(StopRoot *roots, slong count)
{
    for (bool is_first = true, is_stale = true; is_stale; is_first = false) {
        is_stale = false;
        for (StopRoot *root = roots + 1; root + 1 < roots + count; root++) {
            slong gap = is_first ? 0 : FLINT_MIN(gap_exponent(root, root - 1), gap_exponent(root, root + 1));
            if (gap - root->bits >= root->exponent)
                continue;
            root->exponent = gap - root->bits - SPARE_BITS;
            bracket_narrow(root->bracket, root->f, root->exponent);
            is_stale = true;
        }
        qsort(roots + 1, count - 2, sizeof *roots, compare_roots);
    }
}

void stops_init(Stops *stops, const Fibres *fibres, const fmpz_poly_t critical, double left, double right)
{
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    find_stop_polynomials(factors, fibres, critical);
    Brackets *lists = flint_calloc(factors->num + 1, sizeof *lists);
    slong count = 2;
    for (slong i = 0; i < factors->num; i++) {
        brackets_init_between(&lists[i], factors->p + i, left, right, UNTIL_APART);
        count += lists[i].count;
    }
    Bracket ends[2] = {0}; // A double takes no memory of its own.
    arf_set_d(ends[0].low, left);
    arf_set_d(ends[1].low, right);
    StopRoot *roots = flint_calloc(count, sizeof *roots), *next = roots;
    next++->bracket = &ends[0];
    for (slong i = 0; i < factors->num; i++) {
        slong multiplicity = FLINT_MIN(factors->exp[i] + 1, fibres->degrees[AXIS_Y]);
        for (slong k = 0; k < lists[i].count; k++)
            *next++ = (StopRoot){&lists[i].at[k], factors->p + i, (int)factors->exp[i],
                                 BITS_PER_MULTIPLICITY * (multiplicity + 1), 0};
    }
    next->bracket = &ends[1];
    narrow_roots(roots, count);
    *stops = (Stops){flint_calloc(count, sizeof(Stop)), count};
    for (slong i = 0; i < count; i++) {
        arf_set(stops->at[i].x, roots[i].bracket->low);
        stops->at[i].order = roots[i].order;
    }
    for (slong i = 0; i < factors->num; i++)
        brackets_clear(&lists[i]);
    flint_free(roots);
    flint_free(lists);
    fmpz_poly_factor_clear(factors);
}

void stops_clear(Stops *stops)
{
    for (slong i = 0; i < stops->count; i++)
        arf_clear(stops->at[i].x);
    flint_free(stops->at);
}

// What happens on a stop -----------------------------------------------------------------------

/// Until the next level comes, a level's ceiling is the highest zero that it stands for.
static void add_level(Stop *stop, double y, int multiplicity)
{
    Level *last = stop->count ? &stop->levels[stop->count - 1] : NULL;
    if (last && y - last->ceiling <= LEVEL_GAP) {
        last->ceiling = y;
        last->multiplicity += multiplicity;
        return;
    }
    if (last)
        last->ceiling = (last->ceiling + y) / 2;
    stop->levels[stop->count++] = (Level){y, y, multiplicity, {0, 0}};
}

static void find_levels(Stop *stop, const Fibres *fibres, fmpz_poly_t f)
{
    fibres_restrict(f, fibres, AXIS_X, stop->x);
    Brackets zeros;
    brackets_init_between(&zeros, f, fibres->bottom, fibres->top, CLUSTER_DEPTH);
    add_level(stop, fibres->bottom, 0);
    for (slong i = 0; i < zeros.count; i++)
        add_level(stop, bracket_round(&zeros.at[i], f), zeros.at[i].count);
    add_level(stop, fibres->top, 0);
    brackets_clear(&zeros);
}

/// Moves `x` towards a stop until the curve passes no ceiling between the two.
static void approach(arf_t x, const Stop *stop, const Fibres *fibres, fmpz_poly_t f)
{
    arf_t y;
    arf_init(y);
    bool is_left = arf_cmp(x, stop->x) < 0;
    for (int i = 0; i + 1 < stop->count; i++) {
        arf_set_d(y, stop->levels[i].ceiling);
        fibres_restrict(f, fibres, AXIS_Y, y);
        for (bool is_passed = true; is_passed;) {
            Brackets passages;
            brackets_init(&passages, f, is_left ? x : stop->x, is_left ? stop->x : x, 0);
            is_passed = passages.count > 0;
            brackets_clear(&passages);
            if (is_passed || i == 0) {
                arf_sub(x, x, stop->x, FLINT_BITS, ARF_RND_DOWN);
                arf_mul_2exp_si(x, x, -2);
                arf_add(x, x, stop->x, EXACTLY);
            }
        }
    }
    arf_clear(y);
}

/// Counts the branches that end at each level, from the side on which the stop `other` lies.
static void count_branches(Stop *stop, const Stop *other, const Fibres *fibres, fmpz_poly_t f)
{
    arf_t x, floor, ceiling;
    arf_init(x);
    arf_init(floor);
    arf_init(ceiling);
    arf_set(x, other->x);
    approach(x, stop, fibres, f);
    fibres_restrict(f, fibres, AXIS_X, x);
    arf_set_d(ceiling, fibres->bottom);
    for (Level *level = stop->levels; level < stop->levels + stop->count; level++) {
        arf_swap(floor, ceiling);
        arf_set_d(ceiling, level->ceiling);
        bool is_plain = level->multiplicity == 1 && level != stop->levels && level->ceiling != fibres->top;
        level->branches[other > stop] = is_plain ? 1 : (int)roots_count(f, floor, ceiling);
    }
    arf_clear(x);
    arf_clear(floor);
    arf_clear(ceiling);
}

void stops_survey(Stops *stops, slong i, const Fibres *fibres)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    Stop *stop = &stops->at[i];
    find_levels(stop, fibres, f);
    if (i > 0)
        count_branches(stop, stop - 1, fibres, f);
    if (i + 1 < stops->count)
        count_branches(stop, stop + 1, fibres, f);
    fmpz_poly_clear(f);
}
