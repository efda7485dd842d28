// The six measures of error in chapter 6 of Trac's thesis.
#ifndef VESICA_BENCH_TRAC_ERRORS_H
#define VESICA_BENCH_TRAC_ERRORS_H

#include "builders/method.h"

enum { TRAC_ERROR_COUNT = 6 };

/// The greatest of each over the vertices of a sweep's map. 1 is the distance in y to an edge that ends
/// there, and 5 the nearest distance. 4 and 6 are the same where two curves cross. 2 is how far in y the edge
/// above a vertex is really below it, and 3 how far the edge below is really above.
void measure_trac_errors(const Arrangement *arrangement, double errors[TRAC_ERROR_COUNT]);

#endif
