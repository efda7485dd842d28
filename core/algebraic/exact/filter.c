#include "algebraic/exact/filter.h"

#include <math.h>

/// A term has two roundings of its own. Each factor x adds four, and its step of Horner's rule two.
enum { ROUNDINGS_PER_POWER = 6 };

Status filter_new(Arena *arena, const Bivariate *f, Filter **made)
{
    TRY(ALLOC(arena, *made, 1));
    Filter *filter = *made;
    *filter = (Filter){.degree = bivariate_degree(f), .x = NAN};
    slong bits = 0, exponent;
    for (int j = 0; j <= filter->degree; j++) {
        bits = FLINT_MAX(bits, FLINT_ABS(fmpz_poly_max_bits(f->terms + j)));
        filter->width = FLINT_MAX(filter->width, (int)f->terms[j].length);
    }
    TRY(ALLOC_ZERO(arena, filter->terms, (size_t)(filter->degree + 1) * filter->width));
    for (int j = 0; j <= filter->degree; j++)
        for (int i = 0; i < f->terms[j].length; i++) {
            double fraction = fmpz_get_d_2exp(&exponent, f->terms[j].coeffs + i);
            filter->terms[j * filter->width + i] = ldexp(fraction, (int)(exponent - bits));
        }
    return STATUS_OK;
}

const RoughRoots *filter_heights(Filter *filter, double x)
{
    if (x == filter->x)
        return &filter->heights;
    filter->x = x;
    RoughPolynomial column;
    column.degree = filter->degree;
    column.roundings = ROUNDINGS_PER_POWER * filter->width;
    for (int j = 0; j <= filter->degree; j++) {
        const double *terms = filter->terms + j * filter->width;
        double value = 0, size = 0;
        for (int i = filter->width - 1; i >= 0; i--) {
            value = value * x + terms[i];
            size = size * fabs(x) + fabs(terms[i]) + LEAST_SIZE;
        }
        column.values[j] = value;
        column.sizes[j] = size;
    }
    rough_roots_find(&filter->heights, &column);
    return &filter->heights;
}
