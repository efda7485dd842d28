#include "algebraic/flint_stops.h"

#include "number/point.h"

/// Zeros on a stop that this many halvings of the range do not part are a multiple zero.
enum { CLUSTER_DEPTH = 4 - FIBRE_EXPONENT };

/// A zero of multiplicity m moves by the m-th root of an error in x. So x gets this many bits, m + 1 times.
enum { BITS_PER_MULTIPLICITY = CLUSTER_DEPTH + 24 };

/// Levels that are no further apart are one, so that a double fits between those that remain.
#define LEVEL_GAP (8 * ROUNDOFF)

// Where the stops are --------------------------------------------------------------------------

/// Sets `radical` to the square-free polynomial of all stops, and returns a bound on the multiplicity
/// of their levels: a zero of multiplicity m makes a root of the discriminant of at least m - 1.
static slong find_radical(fmpz_poly_t radical, const Fibres *fibres, const fmpz_poly_t critical)
{
    fmpz_poly_t side, product;
    fmpz_poly_init(side);
    fmpz_poly_init(product);
    fmpz_poly_set(product, critical);
    arf_t y;
    arf_init(y);
    for (int i = 0; i < 2; i++) {
        arf_set_d(y, i ? fibres->top : fibres->bottom);
        fibres_restrict(side, fibres, AXIS_Y, y);
        if (!fmpz_poly_is_zero(side))
            fmpz_poly_mul(product, product, side);
    }
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor_squarefree(factors, product);
    slong multiplicity = 1;
    fmpz_poly_one(radical);
    for (slong i = 0; i < factors->num; i++) {
        fmpz_poly_mul(radical, radical, factors->p + i);
        multiplicity = FLINT_MAX(multiplicity, factors->exp[i] + 1);
    }
    fmpz_poly_factor_clear(factors);
    arf_clear(y);
    fmpz_poly_clear(side);
    fmpz_poly_clear(product);
    return FLINT_MIN(multiplicity, fibres->degrees[AXIS_Y]);
}

/// The exponent of the gap between two stops, or one below any that their brackets' width lets them show.
static slong gap_exponent(const Stop *left, const Stop *right, slong floor)
{
    arf_t gap;
    arf_init(gap);
    arf_sub(gap, right->x, left->x, FLINT_BITS, ARF_RND_DOWN);
    slong exponent = arf_is_zero(gap) ? floor : arf_abs_bound_lt_2exp_si(gap);
    arf_clear(gap);
    return exponent;
}

void stops_init(Stops *stops, const Fibres *fibres, const fmpz_poly_t critical, double left, double right)
{
    fmpz_poly_t radical;
    fmpz_poly_init(radical);
    slong bits = BITS_PER_MULTIPLICITY * (find_radical(radical, fibres, critical) + 1);
    Brackets roots;
    brackets_init_between(&roots, radical, left, right, UNTIL_APART);
    *stops = (Stops){flint_calloc(roots.count + 2, sizeof(Stop)), roots.count + 2};
    arf_set_d(stops->at[0].x, left);
    arf_set_d(stops->at[roots.count + 1].x, right);
    // The bits are counted from the narrowest gap, which is known only once they suffice.
    for (slong exponent = 0, wanted = -bits - CLUSTER_DEPTH; wanted < exponent;) {
        exponent = wanted;
        for (slong i = 0; i < roots.count; i++) {
            bracket_narrow(&roots.at[i], radical, exponent);
            arf_set(stops->at[i + 1].x, roots.at[i].low);
        }
        for (slong i = 0; i <= roots.count; i++)
            wanted = FLINT_MIN(wanted, gap_exponent(&stops->at[i], &stops->at[i + 1], exponent) - bits);
    }
    brackets_clear(&roots);
    fmpz_poly_clear(radical);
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
