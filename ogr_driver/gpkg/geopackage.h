// What Vesica does in a GeoPackage by SQL, where GDAL does not do it.
#ifndef VESICA_GPKG_GEOPACKAGE_H
#define VESICA_GPKG_GEOPACKAGE_H

#include <gdal.h>
#include <stdbool.h>

/// Before 3.7, GDAL neither reads nor writes the aliases and comments of fields. From then on, these do
/// nothing.
void geopackage_read_notes(GDALDatasetH dataset, const char *layer, OGRFeatureDefnH fields);
void geopackage_write_notes(GDALDatasetH dataset, const char *layer, OGRFieldDefnH field);

/// Makes the table in which extensions are registered, unless it exists.
void geopackage_create_extensions(GDALDatasetH dataset);

/// Takes the lock for writing, at the start of a transaction. SQLite waits for it only before anything is
/// read.
bool geopackage_lock(GDALDatasetH dataset);

#endif
