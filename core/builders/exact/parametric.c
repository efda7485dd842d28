// Ellipses and Bézier segments, as claims on the curves of their equations.
//
// Between the abscissae where the equation is critical, or where the segment ends or turns back, each
// parameter over x keeps to one branch. One rational x in each such slab tells which.
#include "algebraic/exact/rational_curve.h"
#include "algebraic/exact/resultant.h"
#include "algebraic/trace.h"
#include "builders/exact/input.h"

typedef struct {
    ExactInput *input;
    Index index; ///< Of the input curve.
    RationalCurve curve;
    Bivariate parameters; ///< See `rational_curve_parameters`.
    fmpz_poly_t speed;
    const Component *component;
} Claimant;

/// Adds an end to the cuts, and makes a vertex of it if it is one of the input curve.
static Status add_end(Claimant *claimant, int end, bool is_vertex, Abscissae *cuts)
{
    ExactInput *input = claimant->input;
    fmpq *point = _fmpq_vec_init(2);
    Bivariate level;
    bivariate_init(&level);
    rational_curve_end(point, point + 1, &claimant->curve, end);
    fmpz_poly_set_fmpz(level.terms + 1, fmpq_denref(point + 1));
    fmpz_poly_set_fmpz(level.terms, fmpq_numref(point + 1));
    fmpz_poly_neg(level.terms, level.terms);
    Site site = {0};
    Status status = axis_rational(&input->algebra.axis, point, &site.x);
    if (status == STATUS_OK && is_vertex)
        status = algebra_component(&input->algebra, &level, &site.component);
    bivariate_clear(&level);
    _fmpq_vec_clear(point, 2);
    TRY(status);
    TRY(is_vertex ? exact_input_add_spot(input, site, NONE) : STATUS_OK);
    return PUSH(&input->task->arena, *cuts, site.x);
}

static Status add_turns(Claimant *claimant, Abscissae *cuts)
{
    ExactInput *input = claimant->input;
    RealRoots roots;
    fmpz_poly_t turns;
    fmpz_poly_init(turns);
    Status status = bivariate_critical(input->task, turns, &claimant->parameters);
    if (status == STATUS_OK)
        status = axis_roots(&input->algebra.axis, turns, &roots);
    fmpz_poly_clear(turns);
    TRY(status);
    for (int i = 0; i < roots.count; i++)
        TRY(PUSH(&input->task->arena, *cuts, roots.at[i]));
    return STATUS_OK;
}

static Status find_component(Claimant *claimant, const InputCurve *given)
{
    Factors factors;
    char name[CURVE_NAME_SIZE];
    Status status = rational_curve_equation(&factors, &claimant->curve)
                        ? algebra_component(&claimant->input->algebra, factors.at, &claimant->component)
                        : FAIL(claimant->input->task, STATUS_LIMIT, "FLINT cannot find the equation of %s",
                               input_curve_name(given, name));
    factors_clear(&factors);
    return status;
}

/// The branches that the curve takes over one x, as bits by rank.
typedef struct {
    uint32_t rightward, leftward;
} Passes;

/// Notes the branch at a parameter, if that is within the range. Says whether the precision sufficed.
static bool note_pass(Passes *passes, const Claimant *claimant, const arb_t t, const BallRoots *points,
                      slong precision)
{
    arb_ptr work = _arb_vec_init(2);
    arb_ptr value = work, w = work + 1;
    arb_sub_ui(value, t, 1, precision);
    bool is_known = arb_is_negative(t) || arb_is_positive(value);
    if (arb_is_positive(t) && arb_is_negative(value)) {
        arb_fmpz_poly_evaluate_arb(value, claimant->curve.y, t, precision);
        arb_fmpz_poly_evaluate_arb(w, claimant->curve.w, t, precision);
        arb_div(value, value, w, precision);
        int rank = ball_roots_rank(points, value);
        arb_fmpz_poly_evaluate_arb(value, claimant->speed, t, precision);
        is_known = rank >= 0 && !arb_contains_zero(value);
        if (is_known)
            *(arb_is_positive(value) ? &passes->rightward : &passes->leftward) |= 1U << rank;
    }
    _arb_vec_clear(work, 2);
    return is_known;
}

static Passes find_passes(const Claimant *claimant, Abscissa *x)
{
    Passes passes = {0};
    BallRoots parameters, points;
    ball_roots_init(&parameters);
    ball_roots_init(&points);
    bool is_known = false;
    for (slong precision = FIRST_PRECISION; !is_known; precision *= 2) {
        ball_roots_find(&parameters, &claimant->parameters, x, false, precision);
        component_points(&points, claimant->component, x, precision);
        is_known = true;
        for (int i = 0; i < parameters.count && is_known; i++)
            is_known = note_pass(&passes, claimant, parameters.at + i, &points, precision);
    }
    ball_roots_clear(&parameters);
    ball_roots_clear(&points);
    return passes;
}

static Status claim_slab(const Claimant *claimant, Abscissa *from, Abscissa *to)
{
    ExactInput *input = claimant->input;
    from = abscissa_max(from, input->left);
    to = abscissa_min(to, input->right);
    if (abscissa_compare(from, to) >= 0)
        return STATUS_OK;
    Abscissa *sample;
    TRY(axis_between(&input->algebra.axis, from, to, &sample));
    Passes passes = find_passes(claimant, sample);
    for (int rank = 0; rank < MAX_DEGREE; rank++) {
        Index term = term_of(claimant->index, !(passes.rightward >> rank & 1));
        if ((passes.rightward | passes.leftward) >> rank & 1)
            TRY(exact_input_add_claim(input, (Claim){claimant->component, from, to, rank, term, true}));
    }
    return task_poll(input->task);
}

/// A vertical curve is the line between its ends, unless it goes beyond them.
static Status claim_vertical(const Claimant *claimant, const Problem *problem)
{
    const InputCurve *given = &problem->input_curves[claimant->index];
    Task *task = claimant->input->task;
    char name[CURVE_NAME_SIZE];
    if (!box_contains(box_of(given->start, given->end), input_curve_box(task->scratch, given)))
        return FAIL(task, STATUS_UNSUPPORTED,
                    "%s runs up and down one vertical line: give it as a line, or use the method sweep",
                    input_curve_name(given, name));
    return exact_input_add_line(claimant->input, problem->box, given->start, given->end, claimant->index);
}

static Status claim_curve(Claimant *claimant, const Problem *problem, bool starts, bool ends)
{
    ExactInput *input = claimant->input;
    Abscissae cuts = {0};
    TRY(add_end(claimant, 0, starts, &cuts));
    TRY(add_end(claimant, 1, ends, &cuts));
    if (bivariate_degree(&claimant->parameters) < 1)
        return starts ? claim_vertical(claimant, problem) : STATUS_OK;
    TRY(find_component(claimant, &problem->input_curves[claimant->index]));
    TRY(add_turns(claimant, &cuts));
    TRY(exact_input_add_criticals(input, claimant->component, &cuts));
    TRY(PUSH(&input->task->arena, cuts, input->left));
    TRY(PUSH(&input->task->arena, cuts, input->right));
    abscissae_sort(&cuts);
    for (Index i = 1; i < cuts.count; i++)
        TRY(claim_slab(claimant, cuts.at[i - 1], cuts.at[i]));
    return STATUS_OK;
}

Status exact_input_add_parametric(ExactInput *input, const Problem *problem, Index input_curve)
{
    const InputCurve *given = &problem->input_curves[input_curve];
    int parts = given->kind == INPUT_ELLIPSE ? 2 : 1;
    for (int part = 0; part < parts; part++) {
        Claimant claimant = {.input = input, .index = input_curve};
        if (given->kind == INPUT_ELLIPSE)
            rational_curve_init_ellipse(&claimant.curve, &given->ellipse, part);
        else
            rational_curve_init_bezier(&claimant.curve, given->bezier);
        bivariate_init(&claimant.parameters);
        fmpz_poly_init(claimant.speed);
        rational_curve_parameters(&claimant.parameters, &claimant.curve);
        rational_curve_speed(claimant.speed, &claimant.curve);
        Status status = claim_curve(&claimant, problem, part == 0, part + 1 == parts);
        fmpz_poly_clear(claimant.speed);
        bivariate_clear(&claimant.parameters);
        rational_curve_clear(&claimant.curve);
        TRY(status);
    }
    return STATUS_OK;
}
