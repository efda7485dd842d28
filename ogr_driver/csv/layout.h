// Finds the separator, the header and the geometry of delimited text, from its first rows.
#ifndef VESICA_CSV_LAYOUT_H
#define VESICA_CSV_LAYOUT_H

#include "csv/points.h"

/// What the user says about the geometry.
typedef struct {
    char **options;      ///< GDAL's open options for CSV, which may name its columns.
    const char *columns; ///< The name of its column, or of two or three between commas, or NULL.
    Units units;
} Hints;

typedef struct {
    char separator;
    int rows_before_data; ///< Titles and the header, which is the last of them. 0 without a header.
    int columns;          ///< 0 if no geometry was found.
    int geometry;         ///< The column of WKT or hex WKB.
    int x, y, z;          ///< The columns of points, where there is no `geometry`.
    int rivals[2];        ///< As in `PointColumns`.
    int srid;             ///< That of the first geometry, or 0.
} Layout;

Layout layout_find(TextFile *file, Hints hints);

#endif
