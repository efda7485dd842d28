#include "algebraic/exact/resultant.h"

/// Up to this degree in y, a determinant of polynomials is the fastest way.
enum { SMALL_DEGREE = 3 };

/// Each prime has more bits than this. Beyond `MOST_PRIMES` of them, reducing the coefficients by each costs
/// more than the determinant does.
enum { PRIME_BITS = FLINT_BITS - 5, MOST_PRIMES = 4096 };

/// The determinant of Bezout's matrix, which is half the size of Sylvester's.
static void resultant_by_matrix(fmpz_poly_t resultant, const Bivariate *f, const Bivariate *g)
{
    int size = FLINT_MAX(bivariate_degree(f), bivariate_degree(g));
    fmpz_poly_mat_t matrix;
    fmpz_poly_t product;
    fmpz_poly_mat_init(matrix, size, size);
    fmpz_poly_init(product);
    for (int row = 0; row < size; row++)
        for (int column = row; column < size; column++) {
            fmpz_poly_struct *entry = fmpz_poly_mat_entry(matrix, row, column);
            for (int low = row, high = column + 1; low >= 0 && high <= size; low--, high++) {
                fmpz_poly_mul(product, f->terms + high, g->terms + low);
                fmpz_poly_add(entry, entry, product);
                fmpz_poly_mul(product, f->terms + low, g->terms + high);
                fmpz_poly_sub(entry, entry, product);
            }
            fmpz_poly_set(fmpz_poly_mat_entry(matrix, column, row), entry);
        }
    fmpz_poly_mat_det(resultant, matrix);
    fmpz_poly_clear(product);
    fmpz_poly_mat_clear(matrix);
}

// Modulo primes --------------------------------------------------------------------------------

/// What bounds a resultant.
typedef struct {
    slong in_x, in_y, total; ///< Degrees.
    slong bits;              ///< Of the sum of the coefficients' sizes.
} Measures;

static Measures measures_of(const Bivariate *f)
{
    Measures measures = {.in_y = bivariate_degree(f)};
    fmpz_t sum;
    fmpz_init(sum);
    for (slong j = 0; j <= measures.in_y; j++) {
        for (slong i = 0; i < f->terms[j].length; i++) {
            const fmpz *term = f->terms[j].coeffs + i;
            (fmpz_sgn(term) < 0 ? fmpz_sub : fmpz_add)(sum, sum, term);
            measures.in_x = FLINT_MAX(measures.in_x, i);
            measures.total = FLINT_MAX(measures.total, i + j);
        }
    }
    measures.bits = (slong)fmpz_bits(sum);
    fmpz_clear(sum);
    return measures;
}

/// A polynomial modulo a prime, and its values at one x.
typedef struct {
    int degree;
    nmod_poly_struct terms[MAX_DEGREE + 1];
    ulong values[MAX_DEGREE + 1];
} Residue;

/// Says whether the degree has stayed. Clear the residue either way.
static bool residue_init(Residue *residue, const Bivariate *f, nmod_t prime)
{
    residue->degree = bivariate_degree(f);
    for (int j = 0; j <= residue->degree; j++) {
        nmod_poly_init_mod(residue->terms + j, prime);
        fmpz_poly_get_nmod_poly(residue->terms + j, f->terms + j);
    }
    return !nmod_poly_is_zero(residue->terms + residue->degree);
}

static void residue_clear(Residue *residue)
{
    for (int j = 0; j <= residue->degree; j++)
        nmod_poly_clear(residue->terms + j);
}

/// Says whether the degree stays at `x`.
static bool residue_evaluate(Residue *residue, ulong x)
{
    for (int j = 0; j <= residue->degree; j++)
        residue->values[j] = nmod_poly_evaluate_nmod(residue->terms + j, x);
    return residue->values[residue->degree] != 0;
}

/// Interpolates the resultant through `count` values, unless the prime lowers a degree. That of `g` is not
/// over that of `f`.
static bool resultant_modulo(nmod_poly_t resultant, const Bivariate *f, const Bivariate *g, slong count)
{
    Residue a, b;
    bool is_lucky = residue_init(&a, f, resultant->mod);
    is_lucky &= residue_init(&b, g, resultant->mod);
    ulong *places = _nmod_vec_init(2 * count), *values = places + count;
    for (slong x = 0, found = 0; is_lucky && found < count; x++) {
        if (!residue_evaluate(&a, x) || !residue_evaluate(&b, x))
            continue;
        places[found] = x;
        values[found++] =
            _nmod_poly_resultant(a.values, a.degree + 1, b.values, b.degree + 1, resultant->mod);
    }
    if (is_lucky)
        nmod_poly_interpolate_nmod_vec(resultant, places, values, count);
    _nmod_vec_clear(places);
    residue_clear(&a);
    residue_clear(&b);
    return is_lucky;
}

static Status resultant_by_primes(Task *task, fmpz_poly_t resultant, const Bivariate *f, const Bivariate *g,
                                  slong degree, slong primes)
{
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    fmpz_poly_zero(resultant);
    Status status = STATUS_OK;
    for (ulong prime = UWORD(1) << PRIME_BITS; primes > 0 && status == STATUS_OK;) {
        prime = n_nextprime(prime, 1);
        nmod_poly_t residue;
        nmod_poly_init(residue, prime);
        if (resultant_modulo(residue, f, g, degree + 1)) {
            fmpz_poly_CRT_ui(resultant, resultant, modulus, residue, 1);
            fmpz_mul_ui(modulus, modulus, prime);
            primes--;
        }
        nmod_poly_clear(residue);
        status = task_poll(task);
    }
    fmpz_clear(modulus);
    return status;
}

// No coefficient of a determinant exceeds the product of its rows' sums of sizes.
Status bivariate_resultant(Task *task, fmpz_poly_t resultant, const Bivariate *f, const Bivariate *g)
{
    Measures a = measures_of(f), b = measures_of(g);
    slong degree = FLINT_MIN(a.total * b.total, a.in_x * b.in_y + b.in_x * a.in_y);
    slong primes = 1 + (a.bits * b.in_y + b.bits * a.in_y + 1) / PRIME_BITS;
    if (FLINT_MAX(a.in_y, b.in_y) <= SMALL_DEGREE || primes > MOST_PRIMES) {
        resultant_by_matrix(resultant, f, g);
        return STATUS_OK;
    }
    return a.in_y >= b.in_y ? resultant_by_primes(task, resultant, f, g, degree, primes)
                            : resultant_by_primes(task, resultant, g, f, degree, primes);
}

Status bivariate_critical(Task *task, fmpz_poly_t critical, const Bivariate *f)
{
    Bivariate derivative;
    bivariate_init(&derivative);
    bivariate_derivative(&derivative, f);
    Status status = bivariate_resultant(task, critical, f, &derivative);
    bivariate_clear(&derivative);
    return status;
}
