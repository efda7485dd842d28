// Chooses GDAL's driver for an output, and knows what each needs to keep a result whole.
#ifndef VESICA_IO_DRIVERS_H
#define VESICA_IO_DRIVERS_H

#include "io/sink.h"

#include <gdal.h>

typedef struct {
    const char *name;
    bool holds_curves, is_exact, needs_degrees; ///< As `vesica_format_traits` says.
    bool holds_many_layers;
    bool needs_geometry;         ///< It drops a feature without one, in silence.
    bool mixes_single_and_multi; ///< A layer that is declared Polygon also takes MultiPolygons.
    bool has_one_dimension;      ///< Its first geometry decides what all are taken for.
    bool needs_crs_code;         ///< It names a coordinate system by its code, or not at all.
    bool holds_ids;              ///< It stores ids, though it names no column for them.
    bool is_sqlite;              ///< Other programs may have it open, so it is changed in place.
    bool refuses_nan;            ///< It writes a missing M as the lowest number.
    bool is_json;                ///< It is given more digits than it needs, which are trimmed afterwards.
    bool is_geopackage;
    bool is_geodatabase;     ///< Its ids count from 1 in 32 bits, and GDAL minds where its rings start.
    bool has_dbf;            ///< Its fields have short names, and hold numbers as digits.
    bool needs_id_column;    ///< It stores ids only if it is given the name of a column for them.
    const char *barred_name; ///< GDAL does not read a field that is called so. May be NULL.
    const char *old_notes;   ///< The notes of fields that it holds before GDAL 3.7, between spaces.
    const char *id_column, *geometry_column; ///< Their names, if an option can change them.
    const char *side_files;                  ///< Their endings, between spaces.
    const char *layer_option[2];             ///< The key and value of a layer creation option that it needs.
} DriverTraits;

/// The driver that the job's format names, or else the one for the ending of `path`. Returns NULL
/// after failing the job.
GDALDriverH driver_for_output(Job *job, const char *path);

DriverTraits driver_traits(GDALDriverH driver);

/// The user's layer creation options, and those that the plan needs besides. Free them with `CSLDestroy`.
char **driver_layer_options(GDALDriverH driver, Job *job, const LayerPlan *plan);

/// Whether the driver stores fields of this type.
bool driver_holds_field(GDALDriverH driver, OGRFieldType type);

/// Whether it stores the "AlternativeName", the "Comment" or the "Domain" of a field.
bool driver_holds_note(GDALDriverH driver, const char *note);

/// Makes GDAL's text formats write enough digits. It holds for the process, and must come before any is used.
void drivers_write_exact_numbers(const Job *job);

#endif
