#include "number/roots.h"

typedef struct {
    const double *terms;
    int degree;
} Series;

static inline Jet series_at(void *user, double t)
{
    const Series *series = user;
    Jet jet = {series->terms[series->degree], 0};
    for (int i = series->degree - 1; i >= 0; i--)
        jet = (Jet){jet.value * t + series->terms[i], jet.slope * t + jet.value};
    return jet;
}

// Between two sign changes of its derivative a polynomial is monotone, and has one root at most.
int sign_changes(const double *terms, int degree, double low, double high, double *roots)
{
    if (degree < 1)
        return 0;
    double derivative[MAX_DEGREE], stops[MAX_DEGREE + 1];
    for (int i = 0; i < degree; i++)
        derivative[i] = (i + 1) * terms[i + 1];
    int stop_count = sign_changes(derivative, degree - 1, low, high, stops), count = 0;
    stops[stop_count++] = high;

    Series series = {terms, degree};
    double precision = 4 * ROUNDOFF * (high - low), before = series_at(&series, low).value;
    for (int i = 0; i < stop_count; i++) {
        double after = series_at(&series, stops[i]).value;
        if (after == 0)
            continue;
        if (sign_of(before) == -sign_of(after))
            roots[count++] = root_between(series_at, &series, after > 0 ? low : stops[i],
                                          after > 0 ? stops[i] : low, NAN, precision);
        before = after;
        low = stops[i];
    }
    return count;
}
