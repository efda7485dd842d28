// Near a zero of multiplicity m on a stop at x₀, a branch is a series in (x - x₀)^(1/p), for some p up to m.
// So each half of a branch is followed in u, with x = x₀ + reach uᵖ. With a wrong p the track is as right,
// but its pieces halve towards the stop until they are below rounding.
#include "algebraic/flint_branches.h"

#include "algebraic/exact/isolated_points.h"

#include <float.h>

/// An x is solved for exactly with this many bits of its distance from the stop.
enum { OFFSET_BITS = 72 };

/// A power is tried on this share of the range of u.
#define TRIAL_SHARE 0.25

typedef struct {
    Task *task;
    const InputCurve *input_curve;
    const Window *window;
    const Fibres *fibres;
    Tracing *tracing;
    /// For each level of the stop that has been reached, the track that may go on from there, or NULL.
    Track *arrived[MAX_DEGREE + 2];
    ARRAY(Point) lone;     ///< Levels in which no branch ends, in the window's coordinates.
    const Level *searched; ///< The last level whose power had to be searched for,
    int power;             ///< and what was found.
} Layer;

/// Half of one branch between two stops.
typedef struct {
    const Layer *layer;
    const Stop *stop;
    const Level *level;
    const RoundedFibres *rounded;
    Guesses guesses; ///< Of all branches in range.
    int rank;        ///< Among those.
    int power;
    arf_t reach;
    DoubleDouble rounded_stop, rounded_reach; ///< The stop as seen from the centre of `rounded`.
} HalfBranch;

static void solve_exactly(const HalfBranch *half, double u, double *y)
{
    arf_t x, factor;
    arf_init(x);
    arf_init(factor);
    arf_set(x, half->reach);
    arf_set_d(factor, u);
    for (int i = 0; i < half->power; i++)
        arf_mul(x, x, factor, ARF_PREC_EXACT, ARF_RND_DOWN);
    slong bits = u < 1 ? OFFSET_BITS - arf_abs_bound_lt_2exp_si(x) : ARF_PREC_EXACT;
    arf_add(x, x, half->stop->x, bits, ARF_RND_NEAR);
    if (!fibres_solve(half->layer->fibres, x, half->guesses.count, half->rank, y))
        *y = half->level->y; // It is so near the stop that it has passed the true one.
    arf_clear(x);
    arf_clear(factor);
}

static Point branch_point(void *user, double u)
{
    HalfBranch *half = user;
    double y = half->level->y;
    DoubleDouble step = half->rounded_reach;
    for (int i = 0; i < half->power; i++)
        step = dd_mul(step, (DoubleDouble){u, 0});
    DoubleDouble x = dd_add(half->rounded_stop, step);
    if (u > 0 && fibres_estimate(half->rounded, x, &half->guesses, half->rank))
        y = half->rounded->centre.y + half->guesses.at[half->rank];
    else if (u > 0)
        solve_exactly(half, u, &y);
    x = dd_add(x, (DoubleDouble){half->rounded->centre.x, 0});
    return window_point(half->layer->window, (Point){fibres_round(x.high), y});
}

/// The level of a stop at which the `rank`-th branch on one side ends.
static int level_of(const Stop *stop, bool on_right, int rank)
{
    int level = 0;
    while (rank >= stop->levels[level].branches[on_right])
        rank -= stop->levels[level++].branches[on_right];
    return level;
}

static int branch_count(const Stop *stop, bool on_right)
{
    int count = 0;
    for (int i = 0; i < stop->count; i++)
        count += stop->levels[i].branches[on_right];
    return count;
}

/// Whether the curve is smooth at each level of a stop. Only then does a level of multiplicity m add as
/// little as m - 1 to the stop's order.
static bool is_smooth(const Stop *stop)
{
    int least_order = 0;
    for (int i = 0; i < stop->count; i++)
        least_order += FLINT_MAX(stop->levels[i].multiplicity - 1, 0);
    return stop->order == least_order;
}

/// The power in which the branches of a level are analytic, or 0 if their numbers do not tell it.
static int evident_power(const Stop *stop, const Level *level)
{
    int multiplicity = level->multiplicity;
    if (multiplicity <= 1 || (level->branches[0] == multiplicity && level->branches[1] == multiplicity))
        return 1;
    return multiplicity == 2 || is_smooth(stop) ? multiplicity : 0;
}

/// The power with which one piece fits the start of a half branch best.
static int find_power(HalfBranch half, double tolerance)
{
    int best = 1;
    double least = INFINITY;
    for (half.power = 1; half.power <= half.level->multiplicity && least > tolerance; half.power++) {
        double misfit = curve_misfit(branch_point, &half, 0, TRIAL_SHARE);
        best = misfit < least ? half.power : best;
        least = lesser(least, misfit);
    }
    return best;
}

/// Follows a branch from `stop` halfway to the next on its right, or to `stop` from halfway on its left.
static Status follow_half(Layer *layer, const Stop *stop, bool on_right, int rank, Track *track)
{
    const Level *level = &stop->levels[level_of(stop, on_right, rank)];
    HalfBranch half = {.layer = layer,
                       .stop = stop,
                       .level = level,
                       .guesses = {.count = branch_count(stop, on_right)},
                       .rounded = &layer->fibres->rounded,
                       .rank = rank};
    RoundedFibres centred;
    if (level->multiplicity > 2) {
        fibres_round_about(&centred, layer->fibres,
                           (Point){fibres_round(arf_get_d(stop->x, ARF_RND_NEAR)), level->y});
        half.rounded = &centred;
    }
    arf_set_d(half.reach, half.rounded->centre.x);
    arf_sub(half.reach, stop->x, half.reach, EXACTLY);
    half.rounded_stop = dd_of(half.reach);
    // Both halves must end at the very same x, in case the branch is nearly vertical there.
    arf_sub(half.reach, stop[on_right ? 1 : -1].x, stop->x, EXACTLY);
    arf_mul_2exp_si(half.reach, half.reach, -1);
    half.rounded_reach = dd_of(half.reach);
    half.power = evident_power(stop, level);
    // Where one branch passes, or two end, they are one place of the curve, and have one power.
    bool is_known = layer->searched == level && level->branches[0] + level->branches[1] == 2;
    if (!half.power) {
        half.power = layer->power = is_known ? layer->power : find_power(half, track->tolerance);
        layer->searched = level;
    }
    Index first = track->pieces.count;
    Status status = track_follow(layer->task, track, branch_point, &half, !on_right, on_right);
    if (status == STATUS_OK && on_right)
        track->pieces.at[first].starts_at_corner = level->multiplicity > 1;
    arf_clear(half.reach);
    return status;
}

/// Whether a level lies on one branch, which does not turn there.
static bool is_passed(const Level *level)
{
    return level->branches[0] == 1 && level->branches[1] == 1;
}

/// Follows the branches from rank `first` up to, but without, `end`, between a stop and the next.
static Status cross_slab(Layer *layer, const Stop *stop, int first, int end)
{
    Arena *arena = &layer->task->arena;
    Track *arriving[MAX_DEGREE + 2] = {0};
    for (int rank = first; rank < end; rank++) {
        int level = level_of(stop, true, rank);
        Track *track = layer->arrived[level];
        if (!track || !(layer->input_curve->zeros.xmin || is_passed(&stop->levels[level]))) {
            TRY(track_new(arena, window_magnitude(layer->window), &track));
            TRY(PUSH(arena, layer->tracing->tracks, track));
        }
        TRY(follow_half(layer, stop, true, rank, track));
        TRY(follow_half(layer, stop + 1, false, rank, track));
        arriving[level_of(stop + 1, false, rank)] = track;
    }
    for (int i = 0; i < MAX_DEGREE + 2; i++)
        layer->arrived[i] = arriving[i];
    return STATUS_OK;
}

/// A plain turn adds 1 to the order of its stop, and a cusp 3 or more.
static bool seems_singular(const Stop *stop, const Level *level)
{
    int turns = 0;
    for (int i = 0; i < stop->count; i++)
        turns += stop->levels[i].multiplicity > 1;
    return level->multiplicity > 2 || (level->multiplicity == 2 &&
                                       (level->branches[0] == level->branches[1] || stop->order > turns + 1));
}

static Status note_special_levels(Layer *layer, const Stop *stop)
{
    Arena *arena = &layer->task->arena;
    for (const Level *level = stop->levels + 1; level + 1 < stop->levels + stop->count; level++) {
        Point local = {fibres_round(arf_get_d(stop->x, ARF_RND_NEAR)), level->y};
        if (!level->branches[0] && !level->branches[1])
            TRY(PUSH(arena, layer->lone, local));
        else if (seems_singular(stop, level))
            TRY(PUSH(arena, layer->tracing->singular_points,
                     (SingularPoint){window_point(layer->window, local), layer->input_curve}));
    }
    return STATUS_OK;
}

/// Beside a sharp cusp, complex branches stay within rounding of the plane, and make lone levels too.
static Status add_isolated_points(Layer *layer)
{
    if (layer->lone.count)
        TRY(keep_isolated_points(layer->task, &layer->fibres->polynomial, layer->lone.at,
                                 &layer->lone.count));
    for (Index i = 0; i < layer->lone.count; i++) {
        Point place = window_point(layer->window, layer->lone.at[i]);
        TRY(PUSH(&layer->task->arena, layer->tracing->points, place));
        TRY(PUSH(&layer->task->arena, layer->tracing->singular_points,
                 (SingularPoint){place, layer->input_curve}));
    }
    return STATUS_OK;
}

// Bounded segments -----------------------------------------------------------------------------

static bool is_within_bounds(const Window *window, Zeros zeros, const arf_t local_x)
{
    arf_t x, term;
    arf_init(x);
    arf_init(term);
    arf_set_d(term, window->scale);
    arf_mul(x, local_x, term, ARF_PREC_EXACT, ARF_RND_DOWN);
    arf_set_d(term, window->origin.x);
    arf_add(x, x, term, EXACTLY);
    fmpq_t place, bound;
    fmpq_init(place);
    fmpq_init(bound);
    arf_get_fmpq(place, x);
    fmpq_set_mpq(bound, zeros.xmin);
    bool is_within = fmpq_cmp(bound, place) < 0;
    fmpq_set_mpq(bound, zeros.xmax);
    is_within &= fmpq_cmp(place, bound) < 0;
    fmpq_clear(place);
    fmpq_clear(bound);
    arf_clear(x);
    arf_clear(term);
    return is_within;
}

/// Counts the zeros at an x between stops: all of them, and those below the range.
static int count_zeros(const Fibres *fibres, const arf_t x, int *below)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fibres_restrict(f, fibres, AXIS_X, x);
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    arf_set_si_2exp_si(low, -1, roots_exponent(f));
    arf_neg(high, low);
    int count = (int)roots_count(f, low, high);
    arf_set_d(high, fibres->bottom);
    *below = (int)roots_count(f, low, high);
    arf_clear(low);
    arf_clear(high);
    fmpz_poly_clear(f);
    return count;
}

static Status cross_bounded_slab(Layer *layer, const Stop *stop)
{
    Zeros zeros = layer->input_curve->zeros;
    const Window *window = layer->window;
    arf_t middle;
    arf_init(middle);
    arf_add(middle, stop->x, stop[1].x, EXACTLY);
    arf_mul_2exp_si(middle, middle, -1);
    bool is_wanted = is_within_bounds(window, zeros, middle);
    int below = 0, count = is_wanted ? count_zeros(layer->fibres, middle, &below) : 0;
    arf_clear(middle);

    double left = greater(arf_get_d(stop->x, ARF_RND_NEAR), window->box.xmin);
    double right = lesser(arf_get_d(stop[1].x, ARF_RND_NEAR), window->box.xmax);
    char name[CURVE_NAME_SIZE];
    if (is_wanted && count <= zeros.branch && right - left > DBL_EPSILON)
        return FAIL(layer->task, STATUS_BAD_INPUT,
                    "%s: the curve has %d points at x = %.15g, so it has no branch %d, counted from 0",
                    input_curve_name(layer->input_curve, name), count,
                    zeros.origin_x + window_point(window, (Point){(left + right) / 2, 0}).x, zeros.branch);
    int rank = zeros.branch - below;
    return cross_slab(layer, stop, rank, rank + (is_wanted && rank >= 0 && rank < branch_count(stop, true)));
}

Status trace_branches(Task *task, const InputCurve *input_curve, const Window *window, const Fibres *fibres,
                      Stops *stops, Tracing *tracing)
{
    Layer layer = {
        .task = task, .input_curve = input_curve, .window = window, .fibres = fibres, .tracing = tracing};
    stops_survey(stops, 0, fibres);
    for (slong i = 0; i + 1 < stops->count; i++) {
        TRY(task_poll(task));
        stops_survey(stops, i + 1, fibres);
        const Stop *stop = &stops->at[i];
        char name[CURVE_NAME_SIZE];
        if (branch_count(stop, true) != branch_count(stop + 1, false))
            return FAIL(task, STATUS_NOT_CERTIFIED, "%s: the branches near x = %g could not be told apart",
                        input_curve_name(input_curve, name),
                        input_curve->zeros.origin_x +
                            window_point(window, (Point){arf_get_d(stop->x, ARF_RND_NEAR), 0}).x);
        if (input_curve->zeros.xmin) {
            TRY(cross_bounded_slab(&layer, stop));
        } else {
            TRY(note_special_levels(&layer, stop));
            TRY(cross_slab(&layer, stop, 0, branch_count(stop, true)));
        }
    }
    return add_isolated_points(&layer);
}
