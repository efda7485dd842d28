// The field that --area-field adds. It is the last of its layer.
#ifndef VESICA_IO_AREA_FIELD_H
#define VESICA_IO_AREA_FIELD_H

#include "io/records.h"

#include <ogr_srs_api.h>

/// Appends the field. It gets the name that the user gave, so a field that has that name gets a number.
void area_field_add(Job *job, OGRFeatureDefnH fields, OGRSpatialReferenceH srs);

/// Sets the field to the area of the record's geometry, or to null if it has none. The record's values then
/// lie in `values`. `context` is not the job's own, which may be busy.
bool area_field_fill(Job *job, vesica_context *context, Record *record, Buffer *values);

#endif
