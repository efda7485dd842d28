// Splits delimited text into rows and cells.
#ifndef VESICA_CSV_ROWS_H
#define VESICA_CSV_ROWS_H

#include "io/text_file.h"

/// A zeroed row is empty and ready.
typedef struct {
    int count;         ///< Of cells, up to the last that is not empty.
    int64_t line;      ///< Where it starts.
    bool is_cut_short; ///< The file ended within quotes or brackets.
    Buffer texts;      ///< The cells, each with a terminator.
    Buffer starts;     ///< Where each is in `texts`, as a `size_t`.
    Buffer raw;
} Row;

/// Reads the next row that is not empty. Cells lose their quotes and the spaces around them, and WKT
/// stays one cell even without quotes. Returns false at the end of the file, and after failing the job.
bool row_read(Row *row, TextFile *file, char separator);

/// The cell's text, which is empty past the row's end.
const char *row_cell(const Row *row, int column);

void row_free(Row *row);

#endif
