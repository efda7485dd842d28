// Decimal numbers, correctly rounded, whatever the locale.
#ifndef VESICA_WKT_NUMBER_H
#define VESICA_WKT_NUMBER_H

#include <stddef.h>

/// Room for the longest number that `wkt_number_write` writes, and its terminator.
enum { WKT_NUMBER_SIZE = 32 };

/// Reads a number such as `-1.5e3` from the start of the text, and returns where it ends, or NULL if
/// there is none. One that is too large becomes an infinity.
const char *wkt_number_read(const char *at, const char *end, double *value);

/// Writes a finite number in the fewest digits that read back to it, and returns its length.
size_t wkt_number_write(double value, char text[WKT_NUMBER_SIZE]);

#endif
