// Describes the fields of layers.
#ifndef VESICA_IO_FIELDS_H
#define VESICA_IO_FIELDS_H

#include <ogr_api.h>

/// A copy of a field under another name. Constraints and defaults stay behind: a parent may have
/// many pieces, and a piece may lack a parent. Free it with `OGR_Fld_Destroy`.
OGRFieldDefnH field_copy(OGRFieldDefnH field, const char *name);

/// Appends `field`, destroys it, and returns its index.
int fields_append(OGRFeatureDefnH fields, OGRFieldDefnH field);

/// `name` if no field has it in any letter case, or else the first free one of name_2, name_3 and so
/// on. Free it with `CPLFree`.
char *fields_free_name(OGRFeatureDefnH fields, const char *name);

#endif
