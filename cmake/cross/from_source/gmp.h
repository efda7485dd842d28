// Stands in for GMP's header where the build uses mini-gmp, and adds the little that it lacks.
#ifndef VESICA_CROSS_GMP_H
#define VESICA_CROSS_GMP_H

#include <float.h>
#include <limits.h>
#include <math.h>
#include <mini-gmp.h>
#include <mini-mpq.h>

#define GMP_NUMB_BITS ((int)sizeof(mp_limb_t) * CHAR_BIT)

/// Calls `function` on each number of a list that ends with NULL.
#define FOR_EACH_NUMBER(type, function, ...)                                                                 \
    do {                                                                                                     \
        type numbers_[] = {__VA_ARGS__};                                                                     \
        for (size_t number_ = 0; numbers_[number_]; number_++)                                               \
            function(numbers_[number_]);                                                                     \
    } while (0)

#define mpz_inits(...) FOR_EACH_NUMBER(mpz_ptr, mpz_init, __VA_ARGS__)
#define mpz_clears(...) FOR_EACH_NUMBER(mpz_ptr, mpz_clear, __VA_ARGS__)
#define mpq_inits(...) FOR_EACH_NUMBER(mpq_ptr, mpq_init, __VA_ARGS__)
#define mpq_clears(...) FOR_EACH_NUMBER(mpq_ptr, mpq_clear, __VA_ARGS__)

static inline double mpz_get_d_2exp(long *exponent, const mpz_t number)
{
    *exponent = mpz_sgn(number) ? (long)mpz_sizeinbase(number, 2) : 0;
    long dropped = *exponent > DBL_MANT_DIG ? *exponent - DBL_MANT_DIG : 0;
    mpz_t leading;
    mpz_init(leading);
    mpz_tdiv_q_2exp(leading, number, (mp_bitcnt_t)dropped);
    double fraction = ldexp(mpz_get_d(leading), (int)(dropped - *exponent));
    mpz_clear(leading);
    return fraction;
}

#endif
