#include "io/fields.h"

#include "job/buffer.h"

#include <cpl_string.h>
#include <gdal.h>

OGRFieldDefnH field_copy(OGRFieldDefnH field, const char *name)
{
    OGRFieldDefnH copy = OGR_Fld_Create(name, OGR_Fld_GetType(field));
    OGR_Fld_SetSubType(copy, OGR_Fld_GetSubType(field));
    OGR_Fld_SetWidth(copy, OGR_Fld_GetWidth(field));
    OGR_Fld_SetPrecision(copy, OGR_Fld_GetPrecision(field));
    OGR_Fld_SetDomainName(copy, OGR_Fld_GetDomainName(field));
    field_set_notes(copy, field_alias(field), field_comment(field));
    return copy;
}

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 7, 0)

const char *field_alias(OGRFieldDefnH field)
{
    return OGR_Fld_GetAlternativeNameRef(field);
}

const char *field_comment(OGRFieldDefnH field)
{
    return OGR_Fld_GetComment(field);
}

void field_set_notes(OGRFieldDefnH field, const char *alias, const char *comment)
{
    OGR_Fld_SetAlternativeName(field, alias);
    OGR_Fld_SetComment(field, comment);
}

void field_settle_notes(OGRFieldDefnH field)
{
    (void)field;
}

#else // Within a job, the comment follows the alias, behind this separator.
#define SEPARATOR "\x1f"

const char *field_alias(OGRFieldDefnH field)
{
    const char *both = OGR_Fld_GetAlternativeNameRef(field);
    return strstr(both, SEPARATOR) ? CPLSPrintf("%.*s", (int)strcspn(both, SEPARATOR), both) : both;
}

const char *field_comment(OGRFieldDefnH field)
{
    const char *separator = strstr(OGR_Fld_GetAlternativeNameRef(field), SEPARATOR);
    return separator ? separator + 1 : "";
}

void field_set_notes(OGRFieldDefnH field, const char *alias, const char *comment)
{
    Buffer both = {0};
    buffer_print(&both, "%s%s%s", alias, *comment ? SEPARATOR : "", comment);
    OGR_Fld_SetAlternativeName(field, buffer_text(&both));
    buffer_free(&both);
}

void field_settle_notes(OGRFieldDefnH field)
{
    field_set_notes(field, field_alias(field), "");
}

#endif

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
