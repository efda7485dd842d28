// Trims the numbers of a JSON file to the digits that they need.
#ifndef VESICA_IO_JSON_DIGITS_H
#define VESICA_IO_JSON_DIGITS_H

#include <stdbool.h>

/// Rewrites the file in place. Each number still reads as the same double. On failure, `errno` has the cause.
bool json_trim_digits(const char *path);

#endif
