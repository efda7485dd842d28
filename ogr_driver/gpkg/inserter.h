// Inserts rows into a table, many to a statement, since SQLite opens the table and updates its sequence of
// ids once for each statement.
#ifndef VESICA_GPKG_INSERTER_H
#define VESICA_GPKG_INSERTER_H

#include "gpkg/sql.h"

typedef struct {
    sqlite3_stmt *one, *many;
    int columns, rows_in_many;
    int64_t greatest_id; ///< So far, or 0.
    Buffer cells;        ///< Those of the rows that wait.
    Buffer bytes;        ///< Their texts and blobs.
} Inserter;

/// `target` is SQL such as "parcels"(fid, area). Call `inserter_free` in any case, or on a zeroed one.
bool inserter_open(Inserter *inserter, sqlite3 *database, const char *target, int columns);
void inserter_free(Inserter *inserter);

/// Each of these gives the next column its value.
void inserter_add_null(Inserter *inserter);
void inserter_add_integer(Inserter *inserter, int64_t number);
void inserter_add_real(Inserter *inserter, double number);
void inserter_add_text(Inserter *inserter, const char *text, size_t length);

/// Gives the table's integer primary key its value. The table must have had no greater one when it was
/// opened.
void inserter_add_id(Inserter *inserter, int64_t id);

/// Returns the blob, for the caller to fill before the next call.
unsigned char *inserter_add_blob(Inserter *inserter, size_t size);

/// The row may wait until `inserter_flush`.
bool inserter_end_row(Inserter *inserter);
bool inserter_flush(Inserter *inserter);

#endif
