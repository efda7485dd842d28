// A quick proof that a polynomial has no factors, which spares most resultants their factoring.
#ifndef VESICA_EXACT_IRREDUCIBLE_H
#define VESICA_EXACT_IRREDUCIBLE_H

#include "number/flint.h"

#include <stdbool.h>

/// False means that no proof was found. The degree is 1 or more.
bool is_plainly_irreducible(const fmpz_poly_t polynomial);

#endif
