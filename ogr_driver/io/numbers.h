// Reads a field of a source as numbers. It may be a field of text, as those of a CSV file are.
#ifndef VESICA_IO_NUMBERS_H
#define VESICA_IO_NUMBERS_H

#include "io/source.h"

typedef struct {
    bool is_null;  ///< A null, a NaN or a blank text.
    bool is_whole; ///< Then `whole` has all of its digits.
    int64_t whole;
    double real; ///< NaN for null, and otherwise finite.
} Number;

typedef struct {
    Source *source;
    OptionId option; ///< That which names it, for messages.
    int index;
    OGRFieldDefnH definition;
} NumberField;

/// Fails the job if the source has no such field, or if its type is not one of numbers or of text.
bool number_field_find(NumberField *field, Source *source, const char *name, OptionId option);

// These need the source loaded, and fail the job over a value that is no number.

bool number_field_read(const NumberField *field, int64_t feature, Number *number);

/// Puts each feature's number into `reals`, `stride` apart.
bool number_field_read_all(const NumberField *field, double *reals, size_t stride);

/// Finds whether the field holds only whole numbers: by its type, or by its values if they are text.
bool number_field_survey(const NumberField *field, bool *is_whole);

#endif
