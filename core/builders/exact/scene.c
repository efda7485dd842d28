#include "builders/exact/scene.h"

#include "builders/exact/equation.h"
#include "builders/sides.h"

/// The halves of a circle, as its branches.
enum { LOWER_HALF, UPPER_HALF };

Status scene_abscissa(Scene *scene, double value, Abscissa **x)
{
    fmpq_t rational;
    fmpq_init(rational);
    rational_of_double(rational, value);
    Status status = axis_rational(&scene->algebra.axis, rational, x);
    fmpq_clear(rational);
    return status;
}

static Status fraction_abscissa(Scene *scene, Fraction value, Abscissa **x)
{
    fmpq_t rational;
    fmpq_init(rational);
    fmpq_set_mpq(rational, value);
    Status status = axis_rational(&scene->algebra.axis, rational, x);
    fmpq_clear(rational);
    return status;
}

static Status line_component(Scene *scene, Point a, Point b, const Component **component)
{
    Cubic line;
    cubic_init(&line);
    equation_of_line(&line, a, b);
    Status status = algebra_component(&scene->algebra, &line, component);
    cubic_clear(&line);
    return status;
}

/// A point, as one of the horizontal line through it.
static Status point_site(Scene *scene, Point point, Site *site)
{
    site->rank = 0;
    TRY(scene_abscissa(scene, point.x, &site->x));
    return line_component(scene, (Point){0, point.y}, (Point){1, point.y}, &site->component);
}

/// Adds what is within the box's range of x.
static Status add_claim(Scene *scene, Claim claim)
{
    claim.from = abscissa_max(claim.from, scene->left);
    claim.to = abscissa_min(claim.to, scene->right);
    if (abscissa_compare(claim.from, claim.to) > 0)
        return STATUS_OK;
    return PUSH(&scene->task->arena, scene->claims, claim);
}

/// Adds an upright whose ends are at heights within the box.
static Status add_upright(Scene *scene, Abscissa *x, const Component *low, const Component *high, Index term)
{
    if (abscissa_compare(x, scene->left) < 0 || abscissa_compare(x, scene->right) > 0)
        return STATUS_OK;
    return PUSH(&scene->task->arena, scene->uprights, (Upright){{x, low, 0}, {x, high, 0}, term});
}

// Host geometry --------------------------------------------------------------------------------

static Status read_point(Scene *scene, Point point, Index source)
{
    Site site;
    TRY(point_site(scene, point, &site));
    return scene_add_spot(scene, site, source);
}

static Status read_line(Scene *scene, Box box, Point start, Point end, Index source)
{
    bool against = point_precedes(end, start);
    Point first = against ? end : start;
    Point last = against ? start : end;
    if (first.x != last.x) {
        Claim claim = {.term = term_of(source, against)};
        TRY(line_component(scene, first, last, &claim.component));
        TRY(scene_abscissa(scene, first.x, &claim.from));
        TRY(scene_abscissa(scene, last.x, &claim.to));
        return add_claim(scene, claim);
    }
    first.y = greater(first.y, box.ymin);
    last.y = lesser(last.y, box.ymax);
    if (first.y >= last.y)
        return STATUS_OK;
    Site low, high;
    TRY(point_site(scene, first, &low));
    TRY(point_site(scene, last, &high));
    return add_upright(scene, low.x, low.component, high.component, term_of(source, against));
}

/// Adds part of one half of a circle, between abscissae in anticlockwise order. NULL is the half's own end.
static Status add_half(Scene *scene, Claim circle, int half, Abscissa *from, Abscissa *to)
{
    circle.branch = half;
    circle.term ^= half == UPPER_HALF;
    Abscissa *left = half == LOWER_HALF ? from : to;
    Abscissa *right = half == LOWER_HALF ? to : from;
    circle.from = left ? left : scene->left;
    circle.to = right ? right : scene->right;
    return add_claim(scene, circle);
}

static Status read_arc(Scene *scene, const Source *arc, Index source)
{
    Cubic equation;
    cubic_init(&equation);
    bool anticlockwise = equation_of_circle(&equation, arc->start, arc->through, arc->end);
    Claim circle = {.term = term_of(source, !anticlockwise)};
    Status status = algebra_component(&scene->algebra, &equation, &circle.component);
    cubic_clear(&equation);
    TRY(status);
    if (point_equal(arc->start, arc->end))
        TRY(read_point(scene, arc->start, NONE));

    Point first = anticlockwise ? arc->start : arc->end;
    Point last = anticlockwise ? arc->end : arc->start;
    int first_half = circle_is_below(&circle.component->polynomial, first.y) ? UPPER_HALF : LOWER_HALF;
    int last_half = circle_is_below(&circle.component->polynomial, last.y) ? UPPER_HALF : LOWER_HALF;
    Abscissa *from, *to;
    TRY(scene_abscissa(scene, first.x, &from));
    TRY(scene_abscissa(scene, last.x, &to));
    if (first_half == last_half && (first_half == LOWER_HALF ? first.x < last.x : first.x > last.x))
        return add_half(scene, circle, first_half, from, to);
    TRY(add_half(scene, circle, first_half, from, NULL));
    if (first_half == last_half)
        TRY(add_half(scene, circle, 1 - first_half, NULL, NULL));
    return add_half(scene, circle, last_half, NULL, to);
}

// Polynomials ----------------------------------------------------------------------------------

static Status read_whole_curve(Scene *scene, Factors *factors, Index source)
{
    for (int i = 0; i < factors->count; i++) {
        Claim claim = {NULL, scene->left, scene->right, ALL_BRANCHES, term_of(source, false)};
        if (cubic_degree(&factors->at[i]) > 0) {
            TRY(algebra_component(&scene->algebra, &factors->at[i], &claim.component));
            TRY(add_claim(scene, claim));
            continue;
        }
        Roots roots;
        TRY(axis_roots(&scene->algebra.axis, factors->at[i].terms, &roots));
        for (int k = 0; k < roots.count; k++)
            TRY(add_upright(scene, roots.at[k], scene->bottom, scene->top, claim.term));
    }
    return STATUS_OK;
}

/// A bounded segment, which may pass from one component of its curve to another.
typedef struct {
    const Source *source;
    const Component *components[CUBIC_DEGREE];
    int count;
} Segment;

/// The segment's point over `x`.
static Status segment_site(Scene *scene, const Segment *segment, Abscissa *x, Site *site)
{
    int ranks[CUBIC_DEGREE] = {0};
    for (int passed = 0; passed <= segment->source->zeros.branch; passed++) {
        // The lowest point that is not yet passed, and the components that have it.
        unsigned holders = 0;
        for (int i = 0; i < segment->count; i++) {
            Site next = {x, segment->components[i], ranks[i]};
            if (next.rank == component_count(next.component, x))
                continue;
            int sign = -1;
            if (holders)
                TRY(sites_compare(&scene->algebra, next, *site, &sign));
            if (sign <= 0) {
                *site = next;
                holders = (sign == 0 ? holders : 0) | 1U << i;
            }
        }
        char name[SOURCE_NAME_SIZE];
        if (!holders)
            return FAIL(scene->task, STATUS_BAD_INPUT,
                        "%s has no branch %d at x = %g, only %d: narrow the range, or count branches from 0",
                        source_name(segment->source, name), segment->source->zeros.branch, abscissa_round(x),
                        passed);
        for (int i = 0; i < segment->count; i++)
            ranks[i] += (int)(holders >> i & 1);
    }
    return STATUS_OK;
}

/// Finds the segment's components, and the abscissae between which it keeps to one branch of one.
static Status find_segment_cuts(Scene *scene, Factors *factors, Segment *segment, Abscissae *cuts)
{
    for (int i = 0; i < factors->count; i++) {
        if (cubic_degree(&factors->at[i]) == 0)
            continue;
        const Component **component = &segment->components[segment->count++];
        TRY(algebra_component(&scene->algebra, &factors->at[i], component));
        TRY(scene_add_criticals(scene, *component, cuts));
        for (int k = 0; k < segment->count; k++)
            TRY(scene_add_meetings(scene, *component, segment->components[k], cuts));
    }
    return STATUS_OK;
}

static Status read_segment(Scene *scene, Factors *factors, const Source *input, Index source)
{
    Abscissa *from, *to;
    TRY(fraction_abscissa(scene, input->zeros.xmin, &from));
    TRY(fraction_abscissa(scene, input->zeros.xmax, &to));
    from = abscissa_max(from, scene->left);
    to = abscissa_min(to, scene->right);
    Segment segment = {.source = input};
    Abscissae cuts = {0};
    TRY(find_segment_cuts(scene, factors, &segment, &cuts));
    TRY(PUSH(&scene->task->arena, cuts, to));
    abscissae_sort(&cuts);
    for (Index i = 0; i < cuts.count && abscissa_compare(from, to) < 0; i++) {
        if (abscissa_compare(cuts.at[i], from) <= 0)
            continue;
        Abscissa *sample;
        Site site;
        TRY(axis_between(&scene->algebra.axis, from, cuts.at[i], &sample));
        TRY(segment_site(scene, &segment, sample, &site));
        TRY(add_claim(scene, (Claim){site.component, from, cuts.at[i], site.rank, term_of(source, false)}));
        from = cuts.at[i];
    }
    return STATUS_OK;
}

static Status read_polynomial(Scene *scene, const Source *input, Index source)
{
    char name[SOURCE_NAME_SIZE];
    if (input->zeros.polynomial.degree > CUBIC_DEGREE)
        return FAIL(scene->task, STATUS_UNSUPPORTED,
                    "%s has degree %d, and the method exact takes degree 3 at most: use the method sweep",
                    source_name(input, name), input->zeros.polynomial.degree);
    Factors factors;
    Status status;
    if (!factors_init(&factors, input->zeros.polynomial))
        status = FAIL(scene->task, STATUS_LIMIT, "FLINT cannot factor %s", source_name(input, name));
    else if (input->zeros.xmin)
        status = read_segment(scene, &factors, input, source);
    else
        status = read_whole_curve(scene, &factors, source);
    factors_clear(&factors);
    return status;
}

// The whole problem ----------------------------------------------------------------------------

static Status read_source(Scene *scene, const Problem *problem, Index source)
{
    const Source *input = &problem->sources[source];
    char name[SOURCE_NAME_SIZE];
    switch (input->kind) {
    case SOURCE_POLYNOMIAL:
        return read_polynomial(scene, input, source);
    case SOURCE_POINT:
        return read_point(scene, input->start, source);
    case SOURCE_LINE:
        return read_line(scene, problem->box, input->start, input->end, source);
    case SOURCE_ARC:
        return read_arc(scene, input, source);
    default:
        return FAIL(
            scene->task, STATUS_UNSUPPORTED,
            "%s is given by a parameter, and the method exact needs an equation: use the method sweep",
            source_name(input, name));
    }
}

Status scene_read(Task *task, const Problem *problem, Scene *scene)
{
    Box box = problem->box;
    int exponent;
    frexp(greater(fabs(box.xmin), fabs(box.xmax)), &exponent);
    scene->task = task;
    scene->algebra.axis = (Axis){.task = task, .window = exponent};

    TRY(scene_abscissa(scene, box.xmin, &scene->left));
    TRY(scene_abscissa(scene, box.xmax, &scene->right));
    TRY(line_component(scene, side_start(box, SIDE_BOTTOM), side_end(box, SIDE_BOTTOM), &scene->bottom));
    TRY(line_component(scene, side_start(box, SIDE_TOP), side_end(box, SIDE_TOP), &scene->top));
    for (Index source = 0; source < problem->count; source++) {
        TRY(read_source(scene, problem, source));
        TRY(task_poll(task));
    }
    for (Side side = 0; side < SIDE_COUNT; side++)
        TRY(read_line(scene, box, side_start(box, side), side_end(box, side), problem->count + side));
    return STATUS_OK;
}
