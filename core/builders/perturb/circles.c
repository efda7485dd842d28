#include "builders/perturb/circles.h"

#include "builders/normalize/normalize.h"
#include "curve/arc.h"

static double reading_error(const MovedCircle *circle)
{
    return READING_ROUNDINGS * ROUNDOFF * box_magnitude(circle_box(circle));
}

/// Reads a (x² + y²) + b x + c y + d, whose radius is the root of (b² + c² - 4 a d) / (2 a)².
static bool read_polynomial(Zeros zeros, MovedCircle *circle)
{
    Polynomial f = zeros.polynomial;
    if (zeros.xmin || f.degree != 2 || mpz_sgn(polynomial_term(f, 1, 1)) != 0 ||
        mpz_cmp(polynomial_term(f, 2, 0), polynomial_term(f, 0, 2)) != 0)
        return false;
    mpz_srcptr b = polynomial_term(f, 1, 0), c = polynomial_term(f, 0, 1);
    mpz_t divisor, dividend;
    mpz_init(divisor);
    mpz_init(dividend);
    mpz_mul_si(divisor, polynomial_term(f, 2, 0), -2);
    circle->centre = (Point){quotient_round(b, divisor), quotient_round(c, divisor)};
    mpz_mul(dividend, divisor, polynomial_term(f, 0, 0));
    mpz_mul_2exp(dividend, dividend, 1);
    mpz_addmul(dividend, b, b);
    mpz_addmul(dividend, c, c);
    mpz_mul(divisor, divisor, divisor);
    bool is_real = mpz_sgn(dividend) > 0;
    circle->radius = is_real ? sqrt(quotient_round(dividend, divisor)) : 0;
    mpz_clear(divisor);
    mpz_clear(dividend);
    return is_real;
}

static bool read_ellipse(Ellipse ellipse, MovedCircle *circle)
{
    circle->centre = ellipse.centre;
    circle->radius = point_norm(ellipse.u);
    Point v = point_scale(point_left(ellipse.u), sign_of(point_cross(ellipse.u, ellipse.v)));
    double gap = circle->radius * fabs(fabs(ellipse.to - ellipse.from) - 2 * PI);
    return circle->radius > 0 && point_distance(v, ellipse.v) + gap <= reading_error(circle);
}

static Curve input_arc(Scratch *scratch, const InputCurve *input_curve, Arc *storage)
{
    return arc_through(scratch, input_curve->start, input_curve->through, input_curve->end, storage);
}

static bool is_on(const MovedCircle *circle, Point point)
{
    return fabs(point_distance(point, circle->centre) - circle->radius) <= reading_error(circle);
}

/// Reads the arcs of a ring that goes once around a circle, and returns their number, or 0.
static Index read_arcs(Scratch *scratch, const InputCurve *arcs, Index available, MovedCircle *circle)
{
    Index count = 0;
    double turn = 0, travel = 0, longest = 0;
    for (Point reached = arcs->start; count == 0 || !point_equal(reached, arcs->start); count++) {
        const InputCurve *input_curve = &arcs[count];
        if (count == available || input_curve->kind != INPUT_ARC || input_curve->curve != arcs->curve ||
            !point_equal(input_curve->start, reached))
            return 0;
        Arc arc = {0};
        double sweep = arc_sweep(input_arc(scratch, input_curve, &arc));
        if (fabs(sweep) > longest) {
            circle->centre = point_add(reached, point_scale(point_left(arc.tangent), 1 / arc.curvature));
            circle->radius = 1 / fabs(arc.curvature);
            longest = fabs(sweep);
        }
        turn += sweep;
        travel += fabs(sweep);
        reached = input_curve->end;
    }
    if (count == 1) {
        circle->centre = point_scale(point_add(arcs->start, arcs->through), 0.5);
        circle->radius = point_distance(arcs->start, arcs->through) / 2;
    }
    for (Index i = 0; i < count; i++)
        if (!is_on(circle, arcs[i].through) || !is_on(circle, arcs[i].end))
            return 0;
    return travel == fabs(turn) && round(travel / (2 * PI)) == 1 ? count : 0;
}

/// Reads the circle that starts at an input curve, and returns how many input curves it takes, or 0.
static Index read_circle(Scratch *scratch, const Problem *problem, MovedCircle *circle)
{
    const InputCurve *input_curve = &problem->input_curves[circle->input_curve];
    switch (input_curve->kind) {
    case INPUT_POLYNOMIAL:
        return read_polynomial(input_curve->zeros, circle);
    case INPUT_ELLIPSE:
        return read_ellipse(input_curve->ellipse, circle);
    default:
        return read_arcs(scratch, input_curve, problem->count - circle->input_curve, circle);
    }
}

Status circles_read(Task *task, const Problem *problem, Arrangement *arrangement)
{
    char name[CURVE_NAME_SIZE];
    for (Index input_curve = 0, taken; input_curve < problem->count; input_curve += taken) {
        MovedCircle circle = {.input_curve = input_curve};
        taken = read_circle(task->scratch, problem, &circle);
        if (taken == 0)
            return FAIL(task, STATUS_UNSUPPORTED,
                        "%s is not a whole circle, and the method perturb takes nothing else: use the "
                        "method sweep",
                        input_curve_name(&problem->input_curves[input_curve], name));
        if (circle.radius < MIN_MAGNITUDE || box_magnitude(circle_box(&circle)) > MAX_MAGNITUDE)
            return FAIL(task, STATUS_LIMIT,
                        "the method perturb takes radii from %g and coordinates up to %g, and %s is past "
                        "that: use the method exact",
                        MIN_MAGNITUDE, MAX_MAGNITUDE,
                        input_curve_name(&problem->input_curves[input_curve], name));
        TRY(PUSH(&task->arena, arrangement->circles, circle));
    }
    return STATUS_OK;
}

bool circle_runs_clockwise(Scratch *scratch, const InputCurve *input_curve)
{
    if (input_curve->kind == INPUT_ELLIPSE)
        return (point_cross(input_curve->ellipse.u, input_curve->ellipse.v) < 0) !=
               (input_curve->ellipse.to < input_curve->ellipse.from);
    Arc arc;
    return input_curve->kind == INPUT_ARC && arc_sweep(input_arc(scratch, input_curve, &arc)) < 0;
}
