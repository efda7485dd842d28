// Finds the separator, the header and the geometry of delimited text, from its first rows.
#ifndef VESICA_CSV_LAYOUT_H
#define VESICA_CSV_LAYOUT_H

#include "csv/rows.h"

enum { NO_COLUMN = -1 };

typedef struct {
    char separator;
    int rows_before_data; ///< Titles and the header, which is the last of them. 0 without a header.
    int columns;          ///< 0 if no geometry was found.
    int geometry;         ///< The column of WKT or hex WKB.
    int x, y, z;          ///< The columns of points, where there is no `geometry`.
    int srid;             ///< That of the first geometry, or 0.
} Layout;

/// `options` are GDAL's open options for CSV, which may name the columns of the geometry.
Layout layout_find(TextFile *file, char **options);

#endif
