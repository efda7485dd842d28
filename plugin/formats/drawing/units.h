// Units of length, known by their codes in a drawing's $INSUNITS. Code 0 is none.
#ifndef VESICA_DRAWING_UNITS_H
#define VESICA_DRAWING_UNITS_H

#include "base/task.h"

/// Fails unless `metres` is 0, or the length of a unit that a drawing can have.
Status unit_check(Task *task, double metres);

/// The length in metres of a unit, or 0 if it has none.
double unit_length(int units);

/// The code of the unit of that length, or 0.
int unit_of_length(double metres);

#endif
