// The floating-point filter of root isolation.
#ifndef VESICA_EXACT_ROUGH_ROOTS_H
#define VESICA_EXACT_ROUGH_ROOTS_H

#include "number/flint_roots.h"

#include <stdbool.h>

/// Two cubics meet in nine points at most, and no polynomial here has a higher degree.
enum { MAX_ROOTS = 9 };

/// Does what `brackets_init` does for the roots of magnitude below 2^window, and narrows the brackets as far
/// as doubles can. If those leave a sign in doubt, it returns false and leaves `brackets` alone.
bool brackets_init_roughly(Brackets *brackets, const fmpz_poly_t f, slong window);

#endif
