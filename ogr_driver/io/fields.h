// Describes the fields of layers.
#ifndef VESICA_IO_FIELDS_H
#define VESICA_IO_FIELDS_H

#include <ogr_api.h>

/// A copy of a field under another name. Constraints and defaults stay behind: a parent may have
/// many pieces, and a piece may lack a parent. Free it with `OGR_Fld_Destroy`.
OGRFieldDefnH field_copy(OGRFieldDefnH field, const char *name);

/// A field's alias and its comment, or "". The alias may be a text of `CPLSPrintf`.
const char *field_alias(OGRFieldDefnH field);
const char *field_comment(OGRFieldDefnH field);
void field_set_notes(OGRFieldDefnH field, const char *alias, const char *comment);

/// Makes a copy fit to be handed to GDAL, which before 3.7 has no place for a comment.
void field_settle_notes(OGRFieldDefnH field);

/// Appends `field`, destroys it, and returns its index.
int fields_append(OGRFeatureDefnH fields, OGRFieldDefnH field);

/// `name` if no field has it in any letter case, or else the first free one of name_2, name_3 and so
/// on. Free it with `CPLFree`.
char *fields_free_name(OGRFeatureDefnH fields, const char *name);

#endif
