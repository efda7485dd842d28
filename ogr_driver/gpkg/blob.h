// The header that a GeoPackage puts before WKB: clause 2.1.3 of the OGC GeoPackage Encoding Standard.
#ifndef VESICA_GPKG_BLOB_H
#define VESICA_GPKG_BLOB_H

#include "job/job.h"

#include <ogr_core.h>

enum { MAX_BLOB_HEADER_SIZE = 72 };

/// Without points, the least is above the greatest.
typedef struct {
    double box[4]; ///< xmin, ymin, xmax and ymax.
    double least_z, greatest_z;
} Envelope;

/// The WKB in a blob, or null if the header is not a standard one.
Wkb blob_wkb(const unsigned char *blob, size_t size);

/// Writes a header, and returns its size. That of a point has no envelope.
size_t blob_header(unsigned char header[MAX_BLOB_HEADER_SIZE], int32_t srs_id, Envelope envelope,
                   OGRwkbGeometryType type);

#endif
