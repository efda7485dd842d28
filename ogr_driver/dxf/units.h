// Units of length, known by their codes in a drawing's $INSUNITS. Code 0 is none.
#ifndef VESICA_DXF_UNITS_H
#define VESICA_DXF_UNITS_H

/// The length in metres of a unit, or 0 if it has none.
double unit_length(int units);

const char *unit_name(int units);
const char *unit_symbol(int units);

/// The code of the unit of that length, or 0.
int unit_of_length(double metres);

/// The code of the unit that has this name or symbol, or -1.
int unit_named(const char *name);

#endif
