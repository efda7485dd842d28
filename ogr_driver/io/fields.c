#include "io/fields.h"

#include "job/buffer.h"

OGRFieldDefnH field_copy(OGRFieldDefnH field, const char *name)
{
    OGRFieldDefnH copy = OGR_Fld_Create(name, OGR_Fld_GetType(field));
    OGR_Fld_SetSubType(copy, OGR_Fld_GetSubType(field));
    OGR_Fld_SetWidth(copy, OGR_Fld_GetWidth(field));
    OGR_Fld_SetPrecision(copy, OGR_Fld_GetPrecision(field));
    return copy;
}

int fields_append(OGRFeatureDefnH fields, OGRFieldDefnH field)
{
    OGR_FD_AddFieldDefn(fields, field);
    OGR_Fld_Destroy(field);
    return OGR_FD_GetFieldCount(fields) - 1;
}

char *fields_free_name(OGRFeatureDefnH fields, const char *name)
{
    Buffer candidate = {0};
    buffer_print(&candidate, "%s", *name ? name : "field");
    size_t length = candidate.size;
    for (int number = 2; OGR_FD_GetFieldIndex(fields, candidate.at) >= 0; number++) {
        candidate.size = length;
        buffer_print(&candidate, "_%d", number);
    }
    return candidate.at;
}
