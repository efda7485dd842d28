// Fills a layer that GDAL has just made in a GeoPackage, straight through SQLite. It leaves the rows, the
// index and the entries in the GeoPackage's own tables that GDAL would.
#ifndef VESICA_GPKG_TABLE_WRITER_H
#define VESICA_GPKG_TABLE_WRITER_H

#include "io/records.h"

#include <gdal.h>

typedef struct TableWriter TableWriter;

/// `writer` gets NULL if the layer is one for GDAL to fill. That includes any whose fields are not `fields`.
/// These functions report failures for `errors_first`.
bool table_writer_open(Job *job, GDALDatasetH dataset, OGRLayerH layer, OGRFeatureDefnH fields,
                       TableWriter **writer);

/// A record without an id gets the next one.
bool table_writer_add(TableWriter *writer, const Record *record);

bool table_writer_finish(TableWriter *writer);

/// Comes before any other use of the data set. Takes NULL.
void table_writer_free(TableWriter *writer);

#endif
