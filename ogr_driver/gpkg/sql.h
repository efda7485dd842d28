// SQL on the connection that GDAL has to a GeoPackage, and so within GDAL's transaction and under its locks.
// Failures are reported as GDAL's own are, for `errors_first`.
#ifndef VESICA_GPKG_SQL_H
#define VESICA_GPKG_SQL_H

#include "job/buffer.h"

#include <gdal.h>
#include <sqlite3.h>
#include <stdbool.h>

/// The connection of a GeoPackage whose rows may be read and written past GDAL, or else NULL.
sqlite3 *sql_connection(GDALDatasetH dataset);

/// Formats as `sqlite3_mprintf` does: %Q is a text, and "%w" a name.
void sql_print(Buffer *sql, const char *format, ...);

/// Adds the names of a layer's id, its geometry if it has any, and its fields. Returns how many those are.
int sql_print_columns(Buffer *sql, OGRLayerH layer);

/// These format in the same way. A statement is NULL after a failure.
sqlite3_stmt *sql_prepare(sqlite3 *database, const char *format, ...);
bool sql_run(sqlite3 *database, const char *format, ...);

/// `number` gets the first value of the first row, and stays as it is if there is none.
bool sql_ask(sqlite3 *database, int64_t *number, const char *format, ...);

/// Runs a statement that gives no rows, and resets it.
bool sql_step(sqlite3_stmt *statement);

/// Reports the connection's last error, and returns false.
bool sql_fail(sqlite3 *database);

#endif
