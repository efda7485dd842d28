#include "builders/certify/locus.h"

#include "algebraic/trace.h"
#include "builders/local.h"

#include <limits.h>

/// A computed box is widened by this share of its coordinates, which is far more than their rounding.
#define BOX_MARGIN 0x1p-40

Viewport viewport_around(Box box)
{
    Viewport viewport = {.origin = exact_origin(box)};
    Point low = {box.xmin, box.ymin}, high = {box.xmax, box.ymax};
    frexp(box_magnitude(box_of(viewport_point(&viewport, low), viewport_point(&viewport, high))),
          &viewport.exponent);
    viewport.box = box_of(viewport_point(&viewport, low), viewport_point(&viewport, high));
    return viewport;
}

Point viewport_point(const Viewport *viewport, Point given)
{
    return point_scale(point_sub(given, viewport->origin), ldexp(1, -viewport->exponent));
}

Point viewport_user_point(const Viewport *viewport, Point local)
{
    return point_add(viewport->origin, point_scale(local, ldexp(1, viewport->exponent)));
}

static BallPoint enclose_vector(const Viewport *viewport, Point vector)
{
    return ball_point_mul(ball_point(vector), ball_of(ldexp(1, -viewport->exponent)));
}

static BallPoint enclose_point(const Viewport *viewport, Point given)
{
    Point local = viewport_point(viewport, given);
    return (BallPoint){ball_rounded(local.x, 0), ball_rounded(local.y, 0)};
}

// Implicit curves ------------------------------------------------------------------------------

Status locus_of_line(Arena *arena, Point normal, double level, Locus *locus)
{
    *locus = (Locus){.kind = LOCUS_IMPLICIT};
    TRY(form_new(arena, 1, 1, 1, &locus->f));
    *form_term(locus->f, 0, 0) = ball_of(-level);
    *form_term(locus->f, 1, 0) = ball_of(normal.x);
    *form_term(locus->f, 0, 1) = ball_of(normal.y);
    return STATUS_OK;
}

/// Moves the polynomial exactly, scales it so that its largest term is near 1, and only then rounds it.
static Status enclose_polynomial(Arena *arena, const Viewport *viewport, Polynomial f, BallForm *form)
{
    TRY(polynomial_shift(arena, viewport->origin.x, viewport->origin.y, &f));
    TRY(form_new(arena, f.degree, f.degree, f.degree, form));
    long largest = LONG_MIN, exponent;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i <= f.degree; i++)
            for (int j = 0; i + j <= f.degree; j++) {
                double fraction = mpz_get_d_2exp(&exponent, polynomial_term(f, i, j));
                exponent += (long)(i + j) * viewport->exponent;
                if (fraction == 0)
                    continue;
                largest = exponent > largest ? exponent : largest;
                double term = ldexp(fraction, (int)(exponent - largest));
                *form_term(*form, i, j) = ball_rounded(term, ROUNDOFF * fabs(term)); // GMP truncates.
            }
    return STATUS_OK;
}

// Parametric curves ----------------------------------------------------------------------------

/// Adds a function of t times a point and its weight, where the point is already multiplied by that.
static void add_control(Locus *locus, BallSeries function, BallPoint weighted, Ball weight)
{
    series_add(&locus->x, weighted.x, function);
    series_add(&locus->y, weighted.y, function);
    series_add(&locus->w, weight, function);
}

/// Adds the `index`-th control point of a Bézier segment.
static void add_bezier_control(Locus *locus, int degree, int index, BallPoint weighted, Ball weight)
{
    // The terms of (1 + t)^index (1 - t)^(degree - index), and the binomial, are small integers.
    Ball terms[MAX_DEGREE + 1] = {{ldexp(1, -degree), 0}};
    for (int k = 1; k <= index; k++)
        terms[0].middle = terms[0].middle * (degree + 1 - k) / k;
    for (int done = 1; done <= degree; done++)
        for (int i = done; i > 0; i--)
            terms[i].middle += done <= index ? terms[i - 1].middle : -terms[i - 1].middle;
    add_control(locus, (BallSeries){degree, terms}, weighted, weight);
}

static void enclose_bezier(const Viewport *viewport, Bezier bezier, Locus *locus)
{
    for (int i = 0; i <= bezier.degree; i++) {
        Ball weight = ball_of(bezier.weights[i]);
        add_bezier_control(locus, bezier.degree, i,
                           ball_point_mul(enclose_point(viewport, bezier.points[i]), weight), weight);
    }
    locus->is_upright[0] = bezier.points[0].x == bezier.points[1].x;
    locus->is_upright[1] = bezier.points[bezier.degree].x == bezier.points[bezier.degree - 1].x;
}

/// The vector z = (c, s) runs on a parabola through three unit vectors at half the angles. The direction at
/// the whole angle is then (c² - s², 2cs) / (c² + s²).
static void enclose_oval(BallPoint centre, BallPoint u, BallPoint v, const Point half_angles[3], Locus *locus)
{
    Ball lagrange[3][3] = {
        {{0, 0}, {-0.5, 0}, {0.5, 0}}, {{1, 0}, {0, 0}, {-1, 0}}, {{0, 0}, {0.5, 0}, {0.5, 0}}};
    BallSeries c = NEW_SERIES, s = NEW_SERIES, products[] = {NEW_SERIES, NEW_SERIES, NEW_SERIES};
    for (int i = 0; i < 3; i++) {
        BallPoint direction = ball_point(half_angles[i]);
        Ball length = ball_sqrt(ball_dot(direction, direction));
        series_add(&c, ball_div(direction.x, length), (BallSeries){2, lagrange[i]});
        series_add(&s, ball_div(direction.y, length), (BallSeries){2, lagrange[i]});
    }
    series_add_product(&products[0], ball_of(1), c, c);
    series_add_product(&products[1], ball_of(1), s, s);
    series_add_product(&products[2], ball_of(2), c, s);
    add_control(locus, products[0], ball_point_add(centre, u), ball_of(1));
    add_control(locus, products[1], ball_point_sub(centre, u), ball_of(1));
    add_control(locus, products[2], v, ball_of(0));
}

static void enclose_ellipse(const Viewport *viewport, const Ellipse *ellipse, Locus *locus)
{
    Point half_angles[3];
    ellipse_half_angles(ellipse, half_angles);
    enclose_oval(enclose_point(viewport, ellipse->centre), enclose_vector(viewport, ellipse->u),
                 enclose_vector(viewport, ellipse->v), half_angles, locus);
    locus->is_closed = ellipse_is_closed(ellipse);
    for (int end = 0; end < 2; end++) { // The speed in x is v.x cos t - u.x sin t.
        Point z = half_angles[2 * end];
        locus->is_upright[end] =
            (ellipse->u.x == 0 || z.x == 0 || z.y == 0) && (ellipse->v.x == 0 || fabs(z.x) == fabs(z.y));
    }
}

static void enclose_circle(const Viewport *viewport, const InputCurve *circle, Locus *locus)
{
    BallPoint start = enclose_point(viewport, circle->start);
    BallPoint u =
        ball_point_mul(ball_point_sub(start, enclose_point(viewport, circle->through)), ball_of(0.5));
    enclose_oval(ball_point_sub(start, u), u, ball_point_left(u), (Point[]){{1, 0}, {0, 1}, {-1, 0}}, locus);
    locus->is_upright[0] = locus->is_upright[1] = circle->start.y == circle->through.y;
}

/// Whether the circle through three points has its centre level with the first. With p and q leading from
/// there to the others, that is when |p|² q.x = |q|² p.x.
static bool is_level_with_centre(Point first, Point second, Point third)
{
    mpq_t across[2], square[2], term;
    mpq_inits(across[0], across[1], square[0], square[1], term, NULL);
    for (int i = 0; i < 2; i++) {
        Point other = i ? third : second;
        mpq_set_d(across[i], other.x);
        mpq_set_d(term, first.x);
        mpq_sub(across[i], across[i], term);
        mpq_set_d(square[i], other.y);
        mpq_set_d(term, first.y);
        mpq_sub(term, square[i], term);
        mpq_mul(term, term, term);
        mpq_mul(square[i], across[i], across[i]);
        mpq_add(square[i], square[i], term);
    }
    mpq_mul(square[0], square[0], across[1]);
    mpq_mul(square[1], square[1], across[0]);
    bool is_level = mpq_equal(square[0], square[1]);
    mpq_clears(across[0], across[1], square[0], square[1], term, NULL);
    return is_level;
}

/// An arc that turns through 2α is a quadratic segment whose middle weight is cos α. Its through point sees
/// the chord under the angle π - α.
static void enclose_arc(const Viewport *viewport, const InputCurve *arc, Locus *locus)
{
    BallPoint start = enclose_point(viewport, arc->start), end = enclose_point(viewport, arc->end);
    BallPoint through = enclose_point(viewport, arc->through);
    BallPoint a = ball_point_sub(start, through), b = ball_point_sub(end, through);
    Ball lengths = ball_sqrt(ball_mul(ball_dot(a, a), ball_dot(b, b)));
    Ball cosine = ball_negate(ball_div(ball_dot(a, b), lengths)), sine = ball_div(ball_cross(a, b), lengths);
    BallPoint apex = ball_point_add(ball_point_mul(ball_point_add(start, end), cosine),
                                    ball_point_mul(ball_point_left(ball_point_sub(end, start)), sine));
    add_bezier_control(locus, 2, 0, start, ball_of(1));
    add_bezier_control(locus, 2, 1, ball_point_mul(apex, ball_of(0.5)), cosine);
    add_bezier_control(locus, 2, 2, end, ball_of(1));
    locus->is_upright[0] = is_level_with_centre(arc->start, arc->through, arc->end);
    locus->is_upright[1] = is_level_with_centre(arc->end, arc->through, arc->start);
}

static Status enclose_parametric(Arena *arena, const Viewport *viewport, const InputCurve *given,
                                 Locus *locus)
{
    enum { OVAL_DEGREE = 4 };
    int room = 1 + (given->kind == INPUT_BEZIER ? given->bezier.degree
                    : given->kind == INPUT_LINE ? 1
                                                : OVAL_DEGREE);
    TRY(ALLOC_ZERO(arena, locus->x.terms, 3 * (size_t)room));
    locus->y.terms = locus->x.terms + room;
    locus->w.terms = locus->y.terms + room;
    locus->is_closed = point_equal(given->start, given->end);
    if (given->kind == INPUT_LINE)
        enclose_bezier(viewport, (Bezier){1, (Point[]){given->start, given->end}, (double[]){1, 1}}, locus);
    else if (given->kind == INPUT_BEZIER)
        enclose_bezier(viewport, given->bezier, locus);
    else if (given->kind == INPUT_ELLIPSE)
        enclose_ellipse(viewport, &given->ellipse, locus);
    else
        (locus->is_closed ? enclose_circle : enclose_arc)(viewport, given, locus);
    return STATUS_OK;
}

Status locus_of_curve(Task *task, const Viewport *viewport, const InputCurve *given, Locus *locus)
{
    *locus = (Locus){.kind = LOCUS_UNKNOWN, .given = given};
    if (given->kind == INPUT_POLYNOMIAL) {
        locus->kind = given->zeros.xmin ? LOCUS_UNKNOWN : LOCUS_IMPLICIT;
        return enclose_polynomial(&task->arena, viewport, given->zeros.polynomial, &locus->f);
    }
    Box box = input_curve_box(task->scratch, given);
    box = box_pad(box, BOX_MARGIN * box_magnitude(box));
    locus->box = box_of(viewport_point(viewport, (Point){box.xmin, box.ymin}),
                        viewport_point(viewport, (Point){box.xmax, box.ymax}));
    if (!box_meets(locus->box, viewport->box))
        locus->kind = LOCUS_ABSENT;
    else if (given->kind != INPUT_POINT)
        locus->kind = LOCUS_PARAMETRIC;
    return locus->kind == LOCUS_PARAMETRIC ? enclose_parametric(&task->arena, viewport, given, locus)
                                           : STATUS_OK;
}

BallPoint locus_point(const Locus *locus, Ball t)
{
    Ball w = series_value(locus->w, t);
    return (BallPoint){ball_div(series_value(locus->x, t), w), ball_div(series_value(locus->y, t), w)};
}

void locus_speed(BallSeries *speed, const Locus *locus, BallSeries coordinate)
{
    Ball terms[MAX_DEGREE + 1];
    BallSeries derivative = {0, terms};
    series_derivative(&derivative, coordinate);
    series_add_product(speed, ball_of(1), derivative, locus->w);
    series_derivative(&derivative, locus->w);
    series_add_product(speed, ball_of(-1), derivative, coordinate);
}

BallPoint locus_heading(const Locus *locus, Ball t)
{
    BallSeries along_x = NEW_SERIES, along_y = NEW_SERIES;
    locus_speed(&along_x, locus, locus->x);
    locus_speed(&along_y, locus, locus->y);
    return (BallPoint){series_value(along_x, t), series_value(along_y, t)};
}

// The ends of an elliptic arc are not doubles.
bool loci_share_end(const Locus *a, int end_of_a, const Locus *b, int end_of_b)
{
    if (a == b)
        return a->is_closed && end_of_a != end_of_b;
    return a->given->kind != INPUT_ELLIPSE && b->given->kind != INPUT_ELLIPSE &&
           point_equal(end_of_a ? a->given->end : a->given->start,
                       end_of_b ? b->given->end : b->given->start);
}
