// Reads the rows of a GeoPackage's table straight from SQLite. Only a row that is stored just as the standard
// has it becomes a record here. GDAL is to read any other, and to mend, warn or refuse in its own way.
#ifndef VESICA_GPKG_TABLE_READER_H
#define VESICA_GPKG_TABLE_READER_H

#include "io/records.h"

#include <gdal.h>

typedef struct TableReader TableReader;

/// Reads all rows, whatever the layer's filters. Returns NULL if the layer is one for GDAL to read. Its
/// records have `fields`, which are copies of the layer's.
TableReader *table_reader_open(GDALDatasetH dataset, OGRLayerH layer, OGRFeatureDefnH fields);

typedef enum {
    ROW_NONE,  ///< There are no more, or there is an error for `errors_first`.
    ROW_PLAIN, ///< The record lasts until the next call.
    ROW_ODD,   ///< The record has only an id.
} RowKind;

RowKind table_reader_next(TableReader *reader, Record *record);

/// Takes NULL.
void table_reader_free(TableReader *reader);

#endif
