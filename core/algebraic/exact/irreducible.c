// Modulo a prime, a factor falls into some of the polynomial's own factors, so its degree is a sum of
// theirs. A few primes seldom have a sum in common (Musser's test).
#include "algebraic/exact/irreducible.h"

#include <stdint.h>

/// Small primes make quick tests, but too often divide the coefficients of curves that come from
/// interpolation. So they are tried only above this degree, where a test is dear.
enum { LOW_DEGREE = 9, FIRST_LARGER_PRIME = 67, PRIMES_TRIED = 20 };

/// The bits of a word have room for the sums up to this.
enum { MAX_SUM = 62 };

/// The sums of the degrees of a squarefree polynomial's factors, as bits. Its factors of degree d are those
/// that it has in common with x^(p^d) - x, once the smaller ones are out. Uses the polynomial up.
static uint64_t degree_sums(nmod_poly_t rest)
{
    nmod_poly_t power, common;
    nmod_poly_init_mod(power, rest->mod);
    nmod_poly_init_mod(common, rest->mod);
    nmod_poly_set_coeff_ui(power, 1, 1);
    uint64_t sums = 1;
    for (slong degree = 1; 2 * degree <= nmod_poly_degree(rest); degree++) {
        nmod_poly_powmod_ui_binexp(power, power, rest->mod.n, rest);
        nmod_poly_set(common, power);
        nmod_poly_set_coeff_ui(common, 1, nmod_sub(nmod_poly_get_coeff_ui(power, 1), 1, rest->mod));
        nmod_poly_gcd(common, rest, common);
        for (slong found = 0; found < nmod_poly_degree(common); found += degree)
            sums |= sums << degree;
        nmod_poly_div(rest, rest, common);
    }
    nmod_poly_clear(power);
    nmod_poly_clear(common);
    return nmod_poly_degree(rest) > MAX_SUM ? sums : sums | sums << nmod_poly_degree(rest);
}

bool is_plainly_irreducible(const fmpz_poly_t polynomial)
{
    slong degree = fmpz_poly_degree(polynomial);
    if (degree > 2 * MAX_SUM)
        return false;
    uint64_t possible = (UINT64_C(2) << degree / 2) - 2; // The degrees that the least factor may still have.
    ulong prime = degree > LOW_DEGREE ? 2 : FIRST_LARGER_PRIME;
    for (int i = 0; i < PRIMES_TRIED && possible; i++, prime = n_nextprime(prime, 1)) {
        nmod_poly_t reduced;
        nmod_poly_init(reduced, prime);
        fmpz_poly_get_nmod_poly(reduced, polynomial);
        if (nmod_poly_degree(reduced) == degree && nmod_poly_is_squarefree(reduced))
            possible &= degree_sums(reduced);
        nmod_poly_clear(reduced);
    }
    return !possible;
}
