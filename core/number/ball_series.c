#include "number/ball_series.h"

enum { NEWTON_STEPS = 8 };

Ball series_value(BallSeries f, Ball t)
{
    Ball sum = f.terms[f.degree];
    for (int i = f.degree - 1; i >= 0; i--)
        sum = ball_add(ball_mul(sum, t), f.terms[i]);
    return sum;
}

void series_derivative(BallSeries *derivative, BallSeries f)
{
    derivative->degree = f.degree > 0 ? f.degree - 1 : 0;
    derivative->terms[0] = ball_of(0);
    for (int i = 1; i <= f.degree; i++)
        derivative->terms[i - 1] = ball_scale(f.terms[i], i);
}

void series_add_product(BallSeries *sum, Ball factor, BallSeries f, BallSeries g)
{
    while (sum->degree < f.degree + g.degree)
        sum->terms[++sum->degree] = ball_of(0);
    for (int i = 0; i <= f.degree; i++) {
        Ball term = ball_mul(factor, f.terms[i]);
        for (int k = 0; k <= g.degree; k++)
            sum->terms[i + k] = ball_add(sum->terms[i + k], ball_mul(term, g.terms[k]));
    }
}

void series_multiply(BallSeries *f, BallSeries factor)
{
    for (int i = f->degree + factor.degree; i >= 0; i--) {
        Ball sum = ball_of(0);
        for (int k = i > f->degree ? i - f->degree : 0; k <= factor.degree && k <= i; k++)
            sum = ball_add(sum, ball_mul(f->terms[i - k], factor.terms[k]));
        f->terms[i] = sum;
    }
    f->degree += factor.degree;
}

void series_add(BallSeries *sum, Ball factor, BallSeries f)
{
    series_add_product(sum, factor, (BallSeries){0, &(Ball){1, 0}}, f);
}

// Roots ----------------------------------------------------------------------------------------

/// Encloses the value and the first two derivatives over a range, from the Taylor series about its middle.
/// The derivatives are by the variable that runs from -1 to 1 there.
///
/// On its way into a term of that series, a term of degree i is rounded 3i + 2 times at most. So the errors
/// of all terms add up to no more than that share of the sizes at the range's furthest point.
static void enclose(BallSeries f, Ball range, Ball derivatives[3])
{
    double terms[MAX_SERIES_DEGREE + 1], error = 0, reach = fabs(range.middle) + range.radius;
    for (int i = f.degree; i >= 0; i--) {
        terms[i] = f.terms[i].middle;
        error = error * reach + f.terms[i].radius + (3 * i + 2) * ROUNDOFF * fabs(terms[i]) + LEAST_RADIUS;
    }
    for (int done = 0; done < f.degree; done++)
        for (int i = f.degree - 1; i >= done; i--)
            terms[i] += range.middle * terms[i + 1];
    derivatives[0] = (Ball){0, error};
    derivatives[1] = (Ball){0, f.degree * error};
    derivatives[2] = (Ball){0, f.degree * f.degree * error};
    double power = 1;
    for (int i = 0; i <= f.degree; i++) {
        double term = terms[i] * power;
        power *= range.radius;
        for (int order = 0; order <= 2 && order <= i; order++) {
            if (order == i)
                derivatives[order].middle = term;
            else
                derivatives[order].radius += fabs(term);
            term *= i - order;
        }
    }
    for (int order = 0; order <= 2; order++)
        derivatives[order].radius *= ROUND_UP;
}

/// The interval Newton method: a ball that holds any root in a range where the slope is as given.
static Ball close_in(BallSeries f, double low, double high, Ball slope)
{
    double t = (low + high) / 2;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double value = 0, rise = 0, before = t;
        for (int i = f.degree; i >= 0; i--) {
            rise = rise * t + value;
            value = value * t + f.terms[i].middle;
        }
        t = fmin(fmax(t - value / rise, low), high);
        if (fabs(t - before) <= ROUNDOFF)
            break;
    }
    return ball_sub(ball_of(t), ball_div(series_value(f, ball_of(t)), slope));
}

/// Whether a range reaches a known root, and has no other because a derivative keeps its sign.
static bool has_only_known_root(BallSeries f, double low, double high, SeriesRoots *roots, bool *is_near)
{
    for (KnownRoot *known = roots->known; known < roots->known + roots->known_count; known++) {
        if (known->high < low || high < known->low)
            continue;
        Ball derivatives[3];
        enclose(f, ball_between(lesser(low, known->low), greater(high, known->high)), derivatives);
        int sign = ball_sign(derivatives[known->multiplicity]);
        known->sign = sign ? sign : known->sign;
        *is_near = true;
        return sign != 0;
    }
    return false;
}

static bool is_settled(BallSeries f, double low, double high, SeriesRoots *roots)
{
    bool is_near = false, is_known = has_only_known_root(f, low, high, roots, &is_near);
    if (is_near)
        return is_known;
    Ball range = ball_between(low, high), derivatives[3];
    enclose(f, range, derivatives);
    if (ball_sign(derivatives[0]))
        return true;
    if (!ball_is_sharp(derivatives[1]))
        return false;
    Ball root = close_in(f, low, high, ball_div(derivatives[1], ball_of(range.radius)));
    int within = ball_within(root, low, high);
    if (within > 0) {
        roots->at[roots->count].t = root;
        roots->at[roots->count++].slope = ball_sign(derivatives[1]);
    }
    return within != 0;
}

static bool search(BallSeries f, double low, double high, SeriesRoots *roots)
{
    if (is_settled(f, low, high, roots))
        return true;
    double cut = roots->doubt = low + SEARCH_CUT * (high - low);
    return high - low > LEAST_RANGE && search(f, low, cut, roots) && search(f, cut, high, roots);
}

bool series_roots(BallSeries f, double low, double high, SeriesRoots *roots)
{
    roots->count = 0;
    return search(f, low, high, roots);
}
