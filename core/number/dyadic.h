// Exact binary fractions of any size, on GMP's limb functions.
//
// They live in a task's scratch room, so exact arithmetic neither allocates nor fails. A coordinate
// within the limits segments 22 limbs at most, and the largest predicate fills under a quarter of the room.
#ifndef VESICA_NUMBER_DYADIC_H
#define VESICA_NUMBER_DYADIC_H

#include "base/task.h"

typedef struct Dyadic Dyadic;

/// Forgets all numbers, and returns `scratch`.
__attribute__((returns_nonnull)) Scratch *scratch_clear(Scratch *scratch);

const Dyadic *dyadic_of(Scratch *scratch, double value);

/// a + b if `sign` is 1, and a - b if it is -1.
const Dyadic *dyadic_add(Scratch *scratch, const Dyadic *a, const Dyadic *b, int sign);

const Dyadic *dyadic_mul(Scratch *scratch, const Dyadic *a, const Dyadic *b);

/// The square root of |a|, cut off after 128 bits or more.
const Dyadic *dyadic_sqrt(Scratch *scratch, const Dyadic *a);

int dyadic_sign(const Dyadic *a);

/// a / b, which must be finite, found to about 100 bits and then rounded.
double dyadic_ratio(Scratch *scratch, const Dyadic *a, const Dyadic *b);

#endif
