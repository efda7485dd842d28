#include "io/columns.h"

#include "gpkg/geopackage.h"
#include "io/errors.h"
#include "io/fields.h"

#include <cpl_string.h>

/// The type in which the format keeps a field's values whole.
static OGRFieldType held_type(Destination *destination, const LayerPlan *plan, int index)
{
    const uint64_t largest_in_dbf = 999999999999999999U; // GDAL reads a wider column as real numbers.
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(plan->fields, index);
    OGRFieldType type = OGR_Fld_GetType(field);
    bool is_held = driver_holds_field(destination->driver, type);
    if (type == OFTInteger64 && plan->survey) {
        uint64_t largest = plan->survey->largest[index];
        // A geodatabase has such fields only in the form that the user may ask for.
        if (destination->traits.is_geodatabase)
            is_held = is_held && CSLFetchNameValue(
                                     (CSLConstList)job_list(destination->job, OPTION_LAYER_CREATION_OPTION),
                                     "TARGET_ARCGIS_VERSION");
        if (destination->traits.has_dbf)
            is_held = largest <= largest_in_dbf / 10;
        if (!is_held && largest <= INT32_MAX)
            return OFTInteger;
    }
    if (!is_held)
        job_warn(destination->job, "%s has no fields of type %s: writing %s as text",
                 destination->traits.name, OGR_GetFieldTypeName(type), OGR_Fld_GetNameRef(field));
    return is_held ? type : OFTString;
}

static void warn_of_note(Destination *destination, OGRFieldDefnH field, const char *note)
{
    job_warn(destination->job, "%s cannot hold the %s of the field %s: leaving it out",
             destination->traits.name, note, OGR_Fld_GetNameRef(field));
}

static bool add_domain(Destination *destination, const char *name)
{
    Job *job = destination->job;
    pthread_mutex_lock(&job->lock);
    OGRFieldDomainH domain = domains_find(&job->domains, name);
    pthread_mutex_unlock(&job->lock);
    return domain && driver_holds_note(destination->driver, "Domain") &&
           (GDALDatasetGetFieldDomain(destination->dataset, name) ||
            GDALDatasetAddFieldDomain(destination->dataset, domain, NULL));
}

static void fit_notes(Destination *destination, OGRFieldDefnH field, bool is_retyped)
{
    if (*field_alias(field) && !driver_holds_note(destination->driver, "AlternativeName"))
        warn_of_note(destination, field, "alias");
    if (*field_comment(field) && !driver_holds_note(destination->driver, "Comment"))
        warn_of_note(destination, field, "comment");
    if (*OGR_Fld_GetDomainName(field) &&
        (is_retyped || !add_domain(destination, OGR_Fld_GetDomainName(field)))) {
        warn_of_note(destination, field, "domain");
        OGR_Fld_SetDomainName(field, "");
    }
    field_settle_notes(field);
}

/// Free it with `CPLFree`.
static char *held_name(Destination *destination, const LayerPlan *plan, const char *name)
{
    if (!destination->traits.barred_name || !EQUAL(name, destination->traits.barred_name))
        return CPLStrdup(name);
    char *other = fields_free_name(plan->fields, name);
    job_warn(destination->job, "the field name '%s' is taken: writing it as %s", name, other);
    return other;
}

static int create_field(Destination *destination, OGRLayerH layer, const LayerPlan *plan, int index)
{
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(plan->fields, index);
    OGRFieldType type = held_type(destination, plan, index);
    char *name = held_name(destination, plan, OGR_Fld_GetNameRef(field));
    OGRFieldDefnH copy = field_copy(field, name);
    bool is_retyped = type != OGR_Fld_GetType(field);
    if (is_retyped) {
        OGR_Fld_SetSubType(copy, OFSTNone);
        OGR_Fld_Set(copy, name, type, 0, 0, OJUndefined);
    }
    fit_notes(destination, copy, is_retyped);
    int before = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(layer));
    errors_reset();
    if (OGR_L_CreateField(layer, copy, TRUE) != OGRERR_NONE)
        destination_fail(destination, "");
    OGR_Fld_Destroy(copy);

    // The format may have shortened the name.
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(layer);
    int created = OGR_FD_GetFieldCount(fields) > before ? before : OGR_FD_GetFieldIndex(fields, name);
    CPLFree(name);
    return created;
}

bool columns_create(Destination *destination, OGRLayerH layer, const LayerPlan *plan, int *map)
{
    int count = OGR_FD_GetFieldCount(plan->fields);
    for (int i = 0; i < count; i++)
        map[i] = create_field(destination, layer, plan, i);
    for (int i = 0; i < count && destination->traits.is_geopackage; i++)
        geopackage_write_notes(destination->dataset, OGR_L_GetName(layer),
                               OGR_FD_GetFieldDefn(plan->fields, i));
    return !job_failed(destination->job);
}

/// A Shapefile has only the start of a long name.
static int find_field(Destination *destination, OGRFeatureDefnH fields, const char *name, int position)
{
    enum { DBF_NAME_LENGTH = 10 };
    int found = OGR_FD_GetFieldIndex(fields, name);
    if (found >= 0 || !destination->traits.has_dbf || strlen(name) <= DBF_NAME_LENGTH)
        return found;
    // Names that were cut to the same letters end in numbers instead, and are known by their order.
    if (position < OGR_FD_GetFieldCount(fields) &&
        EQUALN(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, position)), name, DBF_NAME_LENGTH - 2))
        return position;
    return OGR_FD_GetFieldIndex(fields, CPLSPrintf("%.*s", DBF_NAME_LENGTH, name));
}

void columns_match(Destination *destination, OGRLayerH layer, const LayerPlan *plan, int *map)
{
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++) {
        const char *field = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(plan->fields, i));
        map[i] = find_field(destination, OGR_L_GetLayerDefn(layer), field, i);
        if (map[i] < 0)
            job_warn(destination->job, "the layer %s has no field %s: leaving that out", OGR_L_GetName(layer),
                     field);
    }
}
