#include "algebraic/trace.h"

#include "algebraic/flint_zeros.h"
#include "algebraic/nurbs.h"
#include "curve/arc.h"
#include "number/angle.h"

/// Evaluating a curve takes several roundings of numbers of its magnitude.
enum { EVALUATION_NOISE = 2 };

Point ellipse_point(const Ellipse *ellipse, double t)
{
    Point direction = angle_direction(t);
    return point_add(ellipse->centre,
                     point_add(point_scale(ellipse->u, direction.x), point_scale(ellipse->v, direction.y)));
}

static Point point_of_ellipse(void *ellipse, double t)
{
    return ellipse_point(ellipse, t);
}

/// A Bézier segment as seen from one end: doubles are dense near the parameter 0, and near the origin.
typedef struct {
    Point base;
    Nurbs steps;
} BezierHalf;

static Point point_of_bezier(void *user, double t)
{
    const BezierHalf *half = user;
    return point_add(half->base, xy_of(nurbs_point(&half->steps, t)));
}

static Status follow_bezier_half(Task *task, Bezier bezier, bool from_end, Track *track)
{
    Control controls[MAX_DEGREE + 1];
    double knots[2 * (MAX_DEGREE + 1)];
    BezierHalf half = {bezier.points[from_end ? bezier.degree : 0],
                       {bezier.degree, (size_t)bezier.degree + 1, controls, knots}};
    for (int i = 0; i <= bezier.degree; i++) {
        int given = from_end ? bezier.degree - i : i;
        Point step = point_sub(bezier.points[given], half.base);
        controls[i] = (Control){{step.x, step.y, 0}, bezier.weights[given]};
        knots[i] = 0;
        knots[bezier.degree + 1 + i] = 1;
    }
    return track_follow(task, track, point_of_bezier, &half, from_end ? 0.5 : 0, from_end ? 0 : 0.5);
}

static Curve plain_curve(Scratch *scratch, const InputCurve *input_curve, Arc *storage)
{
    return input_curve->kind == INPUT_ARC
               ? arc_through(scratch, input_curve->start, input_curve->through, input_curve->end, storage)
               : line_between(input_curve->start, input_curve->end);
}

static Box ellipse_box(const Ellipse *ellipse)
{
    Point reach = {point_norm((Point){ellipse->u.x, ellipse->v.x}),
                   point_norm((Point){ellipse->u.y, ellipse->v.y})};
    return box_of(point_sub(ellipse->centre, reach), point_add(ellipse->centre, reach));
}

Box input_curve_box(Scratch *scratch, const InputCurve *input_curve)
{
    if (input_curve->kind == INPUT_ELLIPSE)
        return ellipse_box(&input_curve->ellipse);
    Arc storage;
    Curve curve = plain_curve(scratch, input_curve, &storage);
    Box box = curve_ops(curve)->box(curve);
    for (int i = 0; input_curve->kind == INPUT_BEZIER && i <= input_curve->bezier.degree; i++)
        box = box_join(box, box_of(input_curve->start, input_curve->bezier.points[i]));
    return box;
}

static Point curve_point(void *user, double share)
{
    const Curve *curve = user;
    return curve_ops(*curve)->point_at(*curve, share);
}

Status trace_curve(Task *task, Curve curve, Track **track)
{
    TRY(track_new(&task->arena, EVALUATION_NOISE * box_magnitude(curve_ops(curve)->box(curve)), track));
    return curve_is_line(curve) ? track_add_line(&task->arena, *track, curve.start, curve.end)
                                : track_follow(task, *track, curve_point, &curve, 0, 1);
}

static Status trace_ellipse(Task *task, Ellipse ellipse, Track **track)
{
    // The rounding of a large angle moves a point along the curve.
    double laps = greater(1, greater(fabs(ellipse.from), fabs(ellipse.to)) / (2 * PI));
    TRY(track_new(&task->arena, EVALUATION_NOISE * laps * box_magnitude(ellipse_box(&ellipse)), track));
    return track_follow(task, *track, point_of_ellipse, &ellipse, ellipse.from, ellipse.to);
}

static Status trace_bezier(Task *task, const InputCurve *input_curve, Track **track)
{
    TRY(track_new(&task->arena, EVALUATION_NOISE * box_magnitude(input_curve_box(task->scratch, input_curve)),
                  track));
    TRY(follow_bezier_half(task, input_curve->bezier, false, *track));
    Index first = (*track)->pieces.count;
    TRY(follow_bezier_half(task, input_curve->bezier, true, *track));
    for (TrackPiece *piece = (*track)->pieces.at + first; piece <= &LAST((*track)->pieces); piece++) {
        piece->from = 1 - piece->from;
        piece->to = 1 - piece->to;
    }
    return STATUS_OK;
}

/// Solves a polynomial of degree 1 for y at a given x, or for x at a given y, and rounds once.
static double solve_linear(Polynomial f, bool for_y, double given)
{
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    mpq_set_d(sum, given);
    mpq_set_z(term, polynomial_term(f, for_y, !for_y));
    mpq_mul(sum, sum, term);
    mpq_set_z(term, polynomial_term(f, 0, 0));
    mpq_add(sum, sum, term);
    mpq_set_z(term, polynomial_term(f, !for_y, for_y));
    mpq_div(sum, sum, term);
    double solution = 0 - fraction_round(sum);
    mpq_clears(sum, term, NULL);
    return solution;
}

/// A line is followed along the axis that it is nearer to, so that its ends lie near the box.
static Status trace_linear(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing)
{
    Zeros zeros = input_curve->zeros;
    Polynomial f = zeros.polynomial;
    if (zeros.xmin) {
        box.xmin = greater(box.xmin, fraction_round(zeros.xmin));
        box.xmax = lesser(box.xmax, fraction_round(zeros.xmax));
        char name[CURVE_NAME_SIZE];
        if (box.xmin >= box.xmax)
            return STATUS_OK;
        if (mpz_sgn(polynomial_term(f, 0, 1)) == 0)
            return FAIL(task, STATUS_BAD_INPUT, "%s: " NO_BRANCH_OF_VERTICAL,
                        input_curve_name(input_curve, name));
    }
    Point start = {box.xmin, box.ymin}, end = {box.xmax, box.ymax};
    bool is_flat = mpz_cmpabs(polynomial_term(f, 1, 0), polynomial_term(f, 0, 1)) <= 0;
    if (mpz_sgn(polynomial_term(f, 0, 1)) != 0) {
        start.y = solve_linear(f, true, start.x);
        end.y = solve_linear(f, true, end.x);
        if (lesser(start.y, end.y) > box.ymax || greater(start.y, end.y) < box.ymin)
            return STATUS_OK;
    }
    for (int i = 0; i < 2 && !is_flat; i++) {
        Point *point = i ? &end : &start;
        if (point->y <= box.ymin || point->y >= box.ymax) {
            point->y = point->y <= box.ymin ? box.ymin : box.ymax;
            point->x = solve_linear(f, false, point->y);
        }
    }
    if (!box_meets(box, box_of(start, end)))
        return STATUS_OK;
    Track *track;
    TRY(trace_curve(task, line_between(start, end), &track));
    return PUSH(&task->arena, tracing->tracks, track);
}

static Status trace_polynomial(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing)
{
    if (input_curve->zeros.polynomial.degree == 1)
        return trace_linear(task, input_curve, box, tracing);
#ifdef VESICA_WITH_FLINT
    return trace_zeros(task, input_curve, box, tracing);
#else
    char name[CURVE_NAME_SIZE];
    return FAIL(task, STATUS_UNSUPPORTED, "%s: polynomials of degree 2 or more need a build with FLINT",
                input_curve_name(input_curve, name));
#endif
}

Status trace_input_curve(Task *task, const InputCurve *input_curve, Box box, Tracing *tracing)
{
    if (input_curve->kind == INPUT_POLYNOMIAL)
        return trace_polynomial(task, input_curve, box, tracing);
    if (!box_meets(box, input_curve_box(task->scratch, input_curve)))
        return STATUS_OK;
    if (input_curve->kind == INPUT_POINT)
        return PUSH(&task->arena, tracing->points, input_curve->start);
    Track *track;
    Arc storage;
    if (input_curve->kind == INPUT_LINE || input_curve->kind == INPUT_ARC) {
        TRY(trace_curve(task, plain_curve(task->scratch, input_curve, &storage), &track));
    } else {
        TRY(input_curve->kind == INPUT_ELLIPSE ? trace_ellipse(task, input_curve->ellipse, &track)
                                               : trace_bezier(task, input_curve, &track));
    }
    track->curve = input_curve->curve;
    return PUSH(&task->arena, tracing->tracks, track);
}

Status trace_edge(Task *task, Curve curve, Stretch *stretch)
{
    if (curve_stretch(curve)) {
        *stretch = *curve_stretch(curve);
        return STATUS_OK;
    }
    Track *track;
    TRY(trace_curve(task, curve, &track));
    *stretch = (Stretch){track, 0, track->pieces.count};
    return STATUS_OK;
}
