#include "io/area_field.h"

#include "io/fields.h"
#include "io/geometry.h"

#include <cpl_conv.h>

void area_field_add(Job *job, OGRFeatureDefnH fields, OGRSpatialReferenceH srs)
{
    const char *name = job_text(job, OPTION_AREA_FIELD, "");
    int namesake = OGR_FD_GetFieldIndex(fields, name);
    if (namesake >= 0) {
        OGRFieldDefnH other = OGR_FD_GetFieldDefn(fields, namesake);
        char *free_name = fields_free_name(fields, OGR_Fld_GetNameRef(other));
        job_warn(job, "%s takes the name of the field %s: writing that one as %s",
                 job_spelling(job, OPTION_AREA_FIELD), OGR_Fld_GetNameRef(other), free_name);
        OGR_Fld_SetName(other, free_name);
        CPLFree(free_name);
    }
    if (srs && OSRIsGeographic(srs))
        job_warn(job, "the field %s is in square degrees: for square metres, project the layer with %s", name,
                 job_spelling(job, OPTION_OUTPUT_CRS));
    fields_append(fields, OGR_Fld_Create(name, OFTReal));
}

bool area_field_fill(Job *job, vesica_context *context, Record *record, Buffer *values)
{
    Wkb wkb = record->wkb;
    int dimension = wkb.bytes ? geometry_type_dimension(wkb_type(wkb)) : 0;
    double area = 0;
    if ((dimension == 2 || dimension < 0) && vesica_area(context, wkb.bytes, wkb.size, &area) != VESICA_OK)
        return job_fail(job, "cannot measure an area: %s", vesica_context_error(context));
    buffer_clear(values);
    const char *next = record->values;
    for (int i = 1, count = OGR_FD_GetFieldCount(record->fields); i < count; i++)
        values_add(values, values_take(&next));
    values_add(values, wkb.bytes ? (Value){(const char *)&area, sizeof area} : (Value){0});
    *record = record_of(record->id, wkb, record->fields, values);
    return true;
}
