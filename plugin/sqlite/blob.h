// Geometry in SQL values: plain WKB, or WKB behind the header of GeoPackage.
#ifndef VESICA_SQLITE_BLOB_H
#define VESICA_SQLITE_BLOB_H

#include "vesica.h"

#include <sqlite3ext.h>
#include <stdbool.h>

SQLITE_EXTENSION_INIT3

/// How a geometry is stored.
typedef struct {
    bool geopackage;
    int32_t srs_id;
} Wrapping;

typedef struct {
    const unsigned char *wkb;
    size_t size;
    Wrapping wrapping;
} Blob;

/// Finds the WKB in `value`, which still owns it. Returns NULL, or what is wrong with the value.
const char *blob_read(sqlite3_value *value, Blob *blob);

/// Makes `common` the wrapping for a result of both. Returns false if their systems differ. An
/// undefined one goes with any other.
bool wrapping_join(Wrapping *common, Wrapping other);

/// Makes a copy of `blob` the function's result.
vesica_status blob_return(sqlite3_context *sql, vesica_context *context, Blob blob);

#endif
