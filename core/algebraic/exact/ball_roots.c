// Descartes' rule of signs holds for a polynomial that is known only to some precision, if each doubtful sign
// is taken at its worst. A known double root is the one place where the count never falls below two.
#include "algebraic/exact/ball_roots.h"

/// With doubtful signs, more cells may seem to hold roots than the degree allows.
enum { MAX_CELLS = 2 * MAX_DEGREE };

/// A cell is cut at one of these shares of its width, in 64ths: the first that is clear of the roots.
static const slong CUTS[] = {31, 23, 41};

/// An open interval, at whose ends the polynomial is not zero.
typedef struct {
    arf_t low, high;
    int bound; ///< On the number of its roots, with multiplicity.
} RootCell;

typedef struct {
    arb_poly_struct *f, *derivative;
    slong precision;
} BallFiber;

static void ball_fiber_init(BallFiber *fiber, const Bivariate *f, Abscissa *x, slong precision)
{
    slong length = bivariate_degree(f) + 1;
    arb_t place;
    arb_init(place);
    abscissa_ball(place, x, precision);
    fiber->f = flint_malloc(2 * sizeof *fiber->f);
    fiber->derivative = fiber->f + 1;
    arb_poly_init2(fiber->f, length);
    for (slong i = 0; i < length; i++)
        arb_fmpz_poly_evaluate_arb(fiber->f->coeffs + i, f->terms + i, place, precision);
    _arb_poly_set_length(fiber->f, length);
    arb_poly_init(fiber->derivative);
    arb_poly_derivative(fiber->derivative, fiber->f, precision);
    fiber->precision = precision;
    arb_clear(place);
}

static void ball_fiber_clear(BallFiber *fiber)
{
    arb_poly_clear(fiber->f);
    arb_poly_clear(fiber->derivative);
    flint_free(fiber->f);
}

static void cell_clear(RootCell *cell)
{
    arf_clear(cell->low);
    arf_clear(cell->high);
}

/// 0 if it is in doubt.
static int certain_sign(const arb_t ball)
{
    return arb_is_positive(ball) - arb_is_negative(ball);
}

static int sign_at(const BallFiber *fiber, const arf_t y)
{
    arb_t value;
    arb_init(value);
    arb_set_arf(value, y);
    arb_poly_evaluate_horner(value, fiber->f, value, fiber->precision);
    int sign = certain_sign(value);
    arb_clear(value);
    return sign;
}

/// Finds a point well within a cell, and returns the sign there. That is 0 if the precision is used up.
static int find_cut(arf_t cut, const BallFiber *fiber, const RootCell *cell)
{
    int sign = 0;
    for (size_t i = 0; i < sizeof CUTS / sizeof *CUTS && !sign; i++) {
        arf_sub(cut, cell->high, cell->low, MAG_BITS, ARF_RND_DOWN);
        arf_mul_si(cut, cut, CUTS[i], MAG_BITS, ARF_RND_DOWN);
        arf_mul_2exp_si(cut, cut, -6);
        arf_add(cut, cut, cell->low, EXACTLY);
        sign = sign_at(fiber, cut);
    }
    return sign;
}

// Narrowing ------------------------------------------------------------------------------------

/// Takes a step of the interval Newton method, and says whether that has halved the cell.
static bool take_newton_step(const BallFiber *fiber, RootCell *cell, const arb_t whole)
{
    arb_ptr work = _arb_vec_init(3);
    arb_ptr next = work, value = work + 1, slope = work + 2;
    arb_get_mid_arb(next, whole);
    arb_poly_evaluate_horner(value, fiber->f, next, fiber->precision);
    arb_poly_evaluate_horner(slope, fiber->derivative, whole, fiber->precision);
    arb_div(value, value, slope, fiber->precision);
    arb_sub(next, next, value, fiber->precision);
    mag_mul_2exp_si(arb_radref(slope), arb_radref(next), 1);
    bool is_halved = arb_is_finite(next) && mag_cmp(arb_radref(slope), arb_radref(whole)) < 0;
    if (is_halved) {
        arb_get_interval_arf(arb_midref(value), arb_midref(slope), next, fiber->precision);
        arf_max(cell->low, cell->low, arb_midref(value));
        arf_min(cell->high, cell->high, arb_midref(slope));
    }
    _arb_vec_clear(work, 3);
    return is_halved;
}

/// Narrows a cell with one simple root to three quarters of the precision, or as far as that allows.
static void narrow(arb_t root, const BallFiber *fiber, RootCell *cell, int sign_at_high)
{
    arf_t cut;
    arf_init(cut);
    for (slong step = 0;; step++) {
        arb_set_interval_arf(root, cell->low, cell->high, fiber->precision);
        if (step == fiber->precision || arb_rel_accuracy_bits(root) >= 3 * fiber->precision / 4 ||
            mag_cmp_2exp_si(arb_radref(root), -2 * fiber->precision) < 0)
            break;
        if (take_newton_step(fiber, cell, root))
            continue;
        int sign = sign_at_high ? find_cut(cut, fiber, cell) : 0;
        if (!sign)
            break;
        arf_swap(sign == sign_at_high ? cell->high : cell->low, cut);
    }
    arf_clear(cut);
}

/// A double root is a simple one of the derivative.
static void narrow_double(arb_t root, const BallFiber *fiber, RootCell *cell)
{
    arb_poly_t second;
    BallFiber derived = {fiber->derivative, second, fiber->precision};
    arb_poly_init(derived.derivative);
    arb_poly_derivative(derived.derivative, derived.f, derived.precision);
    narrow(root, &derived, cell, sign_at(&derived, cell->high));
    arb_poly_clear(derived.derivative);
}

void ball_root_between(arb_t root, const Bivariate *f, Abscissa *x, double low, double high, slong precision)
{
    BallFiber fiber;
    RootCell cell = {.bound = 1}; // A zeroed number is initialized.
    ball_fiber_init(&fiber, f, x, precision);
    arf_set_d(cell.low, low);
    arf_set_d(cell.high, high);
    narrow(root, &fiber, &cell, sign_at(&fiber, cell.high));
    cell_clear(&cell);
    ball_fiber_clear(&fiber);
}

// Isolating ------------------------------------------------------------------------------------

/// Descartes' bound on the roots in a cell. A doubtful sign may add two changes.
static int count_changes(const arb_poly_t f, const RootCell *cell, slong precision)
{
    slong length = f->length;
    arb_ptr terms = _arb_vec_init(length + 2);
    arb_ptr step = terms + length, power = step + 1;
    _arb_vec_set(terms, f->coeffs, length);
    arb_set_arf(step, cell->low);
    _arb_poly_taylor_shift(terms, step, length, precision);
    arf_sub(arb_midref(step), cell->high, cell->low, EXACTLY);
    arb_one(power);
    for (slong i = 1; i < length; i++) {
        arb_mul(power, power, step, precision);
        arb_mul(terms + i, terms + i, power, precision);
    }
    _arb_poly_reverse(terms, terms, length, length);
    arb_one(step);
    _arb_poly_taylor_shift(terms, step, length, precision);
    int changes = 0;
    for (slong i = 1; i < length; i++)
        changes += certain_sign(terms + i - 1) * certain_sign(terms + i) <= 0;
    _arb_vec_clear(terms, length + 2);
    return changes;
}

/// The cells that may hold roots, in rising order. A zeroed list is empty.
typedef struct {
    RootCell at[MAX_CELLS];
    int count;
} RootCells;

/// Starts with one cell around all roots, by Fujiwara's bound. Says whether the leading term has a sign.
static bool surround_roots(RootCells *cells, const BallFiber *fiber)
{
    arb_t bound;
    arb_init(bound);
    _arb_poly_root_bound_fujiwara(arb_radref(bound), fiber->f->coeffs, fiber->f->length);
    bool is_finite = mag_is_finite(arb_radref(bound));
    if (is_finite) {
        RootCell *cell = &cells->at[cells->count++];
        arf_set_mag(cell->high, arb_radref(bound));
        arf_mul_2exp_si(cell->high, cell->high, 1);
        arf_add_ui(cell->high, cell->high, 1, MAG_BITS, ARF_RND_UP); // The bound may be all rounding.
        arf_neg(cell->low, cell->high);
        cell->bound = MAX_DEGREE;
    }
    arb_clear(bound);
    return is_finite;
}

/// Moves a cell to the end of a list, unless it holds no root. Says whether there was room.
static bool keep_cell(RootCells *cells, RootCell *cell)
{
    if (cell->bound == 0 || cells->count == MAX_CELLS)
        return cell->bound == 0;
    RootCell *kept = &cells->at[cells->count++];
    arf_set(kept->low, cell->low);
    arf_set(kept->high, cell->high);
    kept->bound = cell->bound;
    return true;
}

/// Cuts each cell that may hold several roots, and says whether the precision allowed that.
static bool cut_cells(RootCells *finer, RootCells *cells, const BallFiber *fiber)
{
    RootCell lower = {0};
    bool is_cut = true;
    finer->count = 0;
    for (RootCell *cell = cells->at; is_cut && cell < cells->at + cells->count; cell++) {
        if (cell->bound > 1 && (is_cut = find_cut(lower.high, fiber, cell))) {
            arf_swap(lower.low, cell->low);
            arf_set(cell->low, lower.high);
            lower.bound = count_changes(fiber->f, &lower, fiber->precision);
            cell->bound = count_changes(fiber->f, cell, fiber->precision);
            is_cut = keep_cell(finer, &lower);
        }
        is_cut = is_cut && keep_cell(finer, cell);
    }
    cell_clear(&lower);
    return is_cut;
}

static bool are_isolated(const RootCells *cells, const BallFiber *fiber, bool has_double)
{
    const RootCell *crowded = NULL;
    for (const RootCell *cell = cells->at; cell < cells->at + cells->count; cell++) {
        if (cell->bound > 1 && (crowded || !has_double || cell->bound > 2))
            return false;
        crowded = cell->bound > 1 ? cell : crowded;
    }
    return !crowded || count_changes(fiber->derivative, crowded, fiber->precision) == 1;
}

/// Narrows the cells. One that may hold one root does so if its ends have different signs.
static bool read_roots(BallRoots *roots, RootCells *cells, const BallFiber *fiber)
{
    roots->count = 0;
    roots->doubled = -1;
    for (RootCell *cell = cells->at; cell < cells->at + cells->count; cell++) {
        int low = sign_at(fiber, cell->low), high = sign_at(fiber, cell->high);
        if (!low || !high)
            return false;
        if (cell->bound == 2)
            narrow_double(roots->at + (roots->doubled = roots->count++), fiber, cell);
        else if (low != high)
            narrow(roots->at + roots->count++, fiber, cell, high);
    }
    return true;
}

static bool try_precision(BallRoots *roots, const BallFiber *fiber, bool has_double)
{
    RootCells lists[2] = {0};
    slong round = 0;
    bool is_going = surround_roots(lists, fiber);
    for (; is_going && !are_isolated(&lists[round % 2], fiber, has_double); round++)
        is_going = round < fiber->precision && cut_cells(&lists[1 - round % 2], &lists[round % 2], fiber);
    bool is_done = is_going && read_roots(roots, &lists[round % 2], fiber);
    for (int i = 0; i < 2 * MAX_CELLS; i++)
        cell_clear(&lists[i % 2].at[i / 2]);
    return is_done;
}

void ball_roots_find(BallRoots *roots, const Bivariate *f, Abscissa *x, bool has_double, slong precision)
{
    roots->count = 0;
    roots->doubled = -1;
    for (bool is_done = bivariate_degree(f) < 1; !is_done; precision *= 2) {
        BallFiber fiber;
        ball_fiber_init(&fiber, f, x, precision);
        is_done = try_precision(roots, &fiber, has_double);
        ball_fiber_clear(&fiber);
    }
}

void ball_roots_init(BallRoots *roots)
{
    for (int i = 0; i < MAX_DEGREE; i++)
        arb_init(roots->at + i);
    roots->count = 0;
}

void ball_roots_clear(BallRoots *roots)
{
    for (int i = 0; i < MAX_DEGREE; i++)
        arb_clear(roots->at + i);
}

int ball_roots_rank(const BallRoots *roots, const arb_t ball)
{
    int found = -1, count = 0;
    for (int i = 0; i < roots->count; i++)
        if (arb_overlaps(ball, roots->at + i) && count++ == 0)
            found = i;
    return count == 1 ? found : -1;
}
