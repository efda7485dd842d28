// Moves geometry between WKB, text and GDAL's objects, without changing a coordinate.
#ifndef VESICA_IO_GEOMETRY_H
#define VESICA_IO_GEOMETRY_H

#include "job/job.h"

#include <ogr_api.h>

/// The contents of a buffer, as a geometry.
Wkb wkb_in(const Buffer *bytes);

/// The type of little-endian ISO WKB, with its Z and M.
OGRwkbGeometryType wkb_type(Wkb wkb);

/// Both are false of a geometry that cannot be read.
bool wkb_is_valid(vesica_context *context, Wkb wkb);
bool wkb_is_empty(vesica_context *context, Wkb wkb);

/// Returns NULL if `wkb` is null, or if GDAL cannot read it.
OGRGeometryH geometry_from_wkb(Wkb wkb);

/// Replaces `bytes` with little-endian ISO WKB, or with nothing if `geometry` is NULL.
Wkb geometry_to_wkb(OGRGeometryH geometry, Buffer *bytes);

/// Replaces `bytes` with the polygon of xmin, ymin, xmax and ymax.
Wkb geometry_of_box(const double box[4], Buffer *bytes);

/// Whether `text` begins as WKT or hex WKB does.
bool geometry_begins(const char *text);

/// The SRID that extended WKT or extended hex WKB states, or 0.
int geometry_srid(const char *text);

/// Replaces `bytes` with the little-endian ISO WKB of WKT or hex WKB. Returns NULL, or the cause of a
/// failure.
const char *geometry_from_text(vesica_context *context, const char *text, Buffer *bytes);

void geometry_to_hex(Wkb wkb, Buffer *text);

/// Adds "X Y", in digits that read back exactly.
void geometry_print_place(Buffer *text, double x, double y);

/// Whether it is a multi-type or a geometry collection.
bool geometry_type_is_collection(OGRwkbGeometryType type);

/// 0, 1 or 2, or -1 for a type that may hold any dimension.
int geometry_type_dimension(OGRwkbGeometryType type);

#endif
