#include "builders/exact/input.h"

#include "algebraic/exact/equation.h"
#include "builders/sides.h"

/// The halves of a circle, as its branches.
enum { LOWER_HALF, UPPER_HALF };

Status exact_input_abscissa(ExactInput *input, double value, Abscissa **x)
{
    fmpq_t rational;
    fmpq_init(rational);
    rational_of_double(rational, value);
    Status status = axis_rational(&input->algebra.axis, rational, x);
    fmpq_clear(rational);
    return status;
}

static Status fraction_abscissa(ExactInput *input, Fraction value, Abscissa **x)
{
    fmpq_t rational;
    fmpq_init(rational);
    fmpq_set_mpq(rational, value);
    Status status = axis_rational(&input->algebra.axis, rational, x);
    fmpq_clear(rational);
    return status;
}

static Status line_component(ExactInput *input, Point a, Point b, const Component **component)
{
    Bivariate line;
    bivariate_init(&line);
    equation_of_line(&line, a, b);
    Status status = algebra_component(&input->algebra, &line, component);
    bivariate_clear(&line);
    return status;
}

/// A point, as one of the horizontal line through it.
static Status point_site(ExactInput *input, Point point, Site *site)
{
    site->rank = 0;
    TRY(exact_input_abscissa(input, point.x, &site->x));
    return line_component(input, (Point){0, point.y}, (Point){1, point.y}, &site->component);
}

Status exact_input_add_claim(ExactInput *input, Claim claim)
{
    claim.from = abscissa_max(claim.from, input->left);
    claim.to = abscissa_min(claim.to, input->right);
    if (abscissa_compare(claim.from, claim.to) > 0)
        return STATUS_OK;
    return PUSH(&input->task->arena, input->claims, claim);
}

/// Adds an upright whose ends are at heights within the box.
static Status add_upright(ExactInput *input, Abscissa *x, const Component *low, const Component *high,
                          Index term)
{
    if (abscissa_compare(x, input->left) < 0 || abscissa_compare(x, input->right) > 0)
        return STATUS_OK;
    return PUSH(&input->task->arena, input->uprights, (Upright){{x, low, 0}, {x, high, 0}, term});
}

// Host geometry --------------------------------------------------------------------------------

static Status read_point(ExactInput *input, Point point, Index index)
{
    Site site;
    TRY(point_site(input, point, &site));
    return exact_input_add_spot(input, site, index);
}

Status exact_input_add_line(ExactInput *input, Box box, Point start, Point end, Index input_curve)
{
    bool against = point_precedes(end, start);
    Point first = against ? end : start;
    Point last = against ? start : end;
    if (first.x != last.x) {
        Claim claim = {.term = term_of(input_curve, against)};
        TRY(line_component(input, first, last, &claim.component));
        TRY(exact_input_abscissa(input, first.x, &claim.from));
        TRY(exact_input_abscissa(input, last.x, &claim.to));
        return exact_input_add_claim(input, claim);
    }
    first.y = greater(first.y, box.ymin);
    last.y = lesser(last.y, box.ymax);
    if (first.y >= last.y)
        return STATUS_OK;
    Site low, high;
    TRY(point_site(input, first, &low));
    TRY(point_site(input, last, &high));
    return add_upright(input, low.x, low.component, high.component, term_of(input_curve, against));
}

/// Adds part of one half of a circle, between abscissae in anticlockwise order. NULL is the half's own end.
static Status add_half(ExactInput *input, Claim circle, int half, Abscissa *from, Abscissa *to)
{
    circle.branch = half;
    circle.term ^= half == UPPER_HALF;
    Abscissa *left = half == LOWER_HALF ? from : to;
    Abscissa *right = half == LOWER_HALF ? to : from;
    circle.from = left ? left : input->left;
    circle.to = right ? right : input->right;
    return exact_input_add_claim(input, circle);
}

static Status read_arc(ExactInput *input, const InputCurve *arc, Index index)
{
    Bivariate equation;
    bivariate_init(&equation);
    bool anticlockwise = equation_of_circle(&equation, arc->start, arc->through, arc->end);
    Claim circle = {.term = term_of(index, !anticlockwise)};
    Status status = algebra_component(&input->algebra, &equation, &circle.component);
    bivariate_clear(&equation);
    TRY(status);
    if (point_equal(arc->start, arc->end))
        TRY(read_point(input, arc->start, NONE));

    Point first = anticlockwise ? arc->start : arc->end;
    Point last = anticlockwise ? arc->end : arc->start;
    int first_half = circle_is_below(&circle.component->polynomial, first.y) ? UPPER_HALF : LOWER_HALF;
    int last_half = circle_is_below(&circle.component->polynomial, last.y) ? UPPER_HALF : LOWER_HALF;
    Abscissa *from, *to;
    TRY(exact_input_abscissa(input, first.x, &from));
    TRY(exact_input_abscissa(input, last.x, &to));
    if (first_half == last_half && (first_half == LOWER_HALF ? first.x < last.x : first.x > last.x))
        return add_half(input, circle, first_half, from, to);
    TRY(add_half(input, circle, first_half, from, NULL));
    if (first_half == last_half)
        TRY(add_half(input, circle, 1 - first_half, NULL, NULL));
    return add_half(input, circle, last_half, NULL, to);
}

// Polynomials ----------------------------------------------------------------------------------

static Status read_whole_curve(ExactInput *input, Factors *factors, Index index)
{
    for (int i = 0; i < factors->count; i++) {
        Claim claim = {NULL, input->left, input->right, ALL_BRANCHES, term_of(index, false), false};
        if (bivariate_degree(&factors->at[i]) > 0) {
            TRY(algebra_component(&input->algebra, &factors->at[i], &claim.component));
            TRY(exact_input_add_claim(input, claim));
            continue;
        }
        RealRoots roots;
        TRY(axis_roots(&input->algebra.axis, factors->at[i].terms, &roots));
        for (int k = 0; k < roots.count; k++)
            TRY(add_upright(input, roots.at[k], input->bottom, input->top, claim.term));
    }
    return STATUS_OK;
}

/// A bounded segment, which may pass from one component of its curve to another.
typedef struct {
    const InputCurve *input_curve;
    const Component *components[MAX_DEGREE];
    int count;
} ExactSegment;

/// The segment's point over `x`.
static Status segment_site(ExactInput *input, const ExactSegment *segment, Abscissa *x, Site *site)
{
    int ranks[MAX_DEGREE] = {0};
    for (int passed = 0; passed <= segment->input_curve->zeros.branch; passed++) {
        // The lowest point that is not yet passed, and the components that have it.
        unsigned holders = 0;
        for (int i = 0; i < segment->count; i++) {
            Site next = {x, segment->components[i], ranks[i]};
            if (next.rank == component_count(next.component, x))
                continue;
            int sign = -1;
            if (holders)
                TRY(sites_compare(&input->algebra, next, *site, &sign));
            if (sign <= 0) {
                *site = next;
                holders = (sign == 0 ? holders : 0) | 1U << i;
            }
        }
        char name[CURVE_NAME_SIZE];
        if (!holders)
            return FAIL(input->task, STATUS_BAD_INPUT,
                        "%s has no branch %d at x = %g, only %d: narrow the range, or count branches from 0",
                        input_curve_name(segment->input_curve, name), segment->input_curve->zeros.branch,
                        abscissa_round(x), passed);
        for (int i = 0; i < segment->count; i++)
            ranks[i] += (int)(holders >> i & 1);
    }
    return STATUS_OK;
}

/// Finds the segment's components, and the abscissae between which it keeps to one branch of one.
static Status find_segment_cuts(ExactInput *input, Factors *factors, ExactSegment *segment, Abscissae *cuts)
{
    for (int i = 0; i < factors->count; i++) {
        if (bivariate_degree(&factors->at[i]) == 0)
            continue;
        const Component **component = &segment->components[segment->count++];
        TRY(algebra_component(&input->algebra, &factors->at[i], component));
        TRY(exact_input_add_criticals(input, *component, cuts));
        for (int k = 0; k < segment->count; k++)
            TRY(exact_input_add_intersections(input, *component, segment->components[k], cuts));
    }
    return STATUS_OK;
}

static Status read_segment(ExactInput *input, Factors *factors, const InputCurve *given, Index index)
{
    Abscissa *from, *to;
    TRY(fraction_abscissa(input, given->zeros.xmin, &from));
    TRY(fraction_abscissa(input, given->zeros.xmax, &to));
    from = abscissa_max(from, input->left);
    to = abscissa_min(to, input->right);
    ExactSegment segment = {.input_curve = given};
    Abscissae cuts = {0};
    TRY(find_segment_cuts(input, factors, &segment, &cuts));
    TRY(PUSH(&input->task->arena, cuts, to));
    abscissae_sort(&cuts);
    for (Index i = 0; i < cuts.count && abscissa_compare(from, to) < 0; i++) {
        if (abscissa_compare(cuts.at[i], from) <= 0)
            continue;
        Abscissa *sample;
        Site site;
        TRY(axis_between(&input->algebra.axis, from, cuts.at[i], &sample));
        TRY(segment_site(input, &segment, sample, &site));
        TRY(exact_input_add_claim(
            input, (Claim){site.component, from, cuts.at[i], site.rank, term_of(index, false), false}));
        from = cuts.at[i];
    }
    return STATUS_OK;
}

static Status read_polynomial(ExactInput *input, const InputCurve *given, Index index)
{
    char name[CURVE_NAME_SIZE];
    Factors factors;
    Status status;
    if (!factors_init(&factors, given->zeros.polynomial))
        status = FAIL(input->task, STATUS_LIMIT, "FLINT cannot factor %s", input_curve_name(given, name));
    else if (given->zeros.xmin)
        status = read_segment(input, &factors, given, index);
    else
        status = read_whole_curve(input, &factors, index);
    factors_clear(&factors);
    return status;
}

// The whole problem ----------------------------------------------------------------------------

static Status read_input_curve(ExactInput *input, const Problem *problem, Index index)
{
    const InputCurve *given = &problem->input_curves[index];
    switch (given->kind) {
    case INPUT_POLYNOMIAL:
        return read_polynomial(input, given, index);
    case INPUT_POINT:
        return read_point(input, given->start, index);
    case INPUT_LINE:
        return exact_input_add_line(input, problem->box, given->start, given->end, index);
    case INPUT_ARC:
        return read_arc(input, given, index);
    default:
        return exact_input_add_parametric(input, problem, index);
    }
}

Status exact_input_read(Task *task, const Problem *problem, ExactInput *input)
{
    Box box = problem->box;
    int exponent;
    frexp(greater(fabs(box.xmin), fabs(box.xmax)), &exponent);
    input->task = task;
    input->algebra.axis = (AbscissaPool){.task = task, .window = exponent};

    TRY(exact_input_abscissa(input, box.xmin, &input->left));
    TRY(exact_input_abscissa(input, box.xmax, &input->right));
    TRY(line_component(input, side_start(box, SIDE_BOTTOM), side_end(box, SIDE_BOTTOM), &input->bottom));
    TRY(line_component(input, side_start(box, SIDE_TOP), side_end(box, SIDE_TOP), &input->top));
    for (Index index = 0; index < problem->count; index++) {
        TRY(read_input_curve(input, problem, index));
        TRY(task_poll(task));
    }
    for (Side side = 0; side < SIDE_COUNT; side++)
        TRY(exact_input_add_line(input, box, side_start(box, side), side_end(box, side),
                                 problem->count + side));
    return STATUS_OK;
}
