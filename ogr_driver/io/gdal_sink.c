// Writes layers and features through GDAL.
#include "io/destination.h"
#include "io/errors.h"
#include "io/fields.h"
#include "io/geometry.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <float.h>
#include <math.h>

typedef struct {
    Sink sink;
    Job *job;
    Destination destination;
    OGRLayerH layer;
    int *map; ///< For each field of the plan, the layer's, or -1.
    bool keeps_ids, is_mixed;
} GdalSink;

static int create_field(GdalSink *self, OGRFieldDefnH field)
{
    const char *name = OGR_Fld_GetNameRef(field);
    OGRFieldType type = OGR_Fld_GetType(field);
    bool is_held = driver_holds_field(self->destination.driver, type) || type == OFTInteger64;
    if (!is_held)
        job_warn(self->job, "%s has no fields of type %s: writing %s as text", self->sink.format,
                 OGR_GetFieldTypeName(type), name);
    OGRFieldDefnH copy = is_held ? field_copy(field, name) : OGR_Fld_Create(name, OFTString);
    int before = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(self->layer));
    errors_reset();
    if (OGR_L_CreateField(self->layer, copy, TRUE) != OGRERR_NONE)
        destination_fail(&self->destination, "");
    OGR_Fld_Destroy(copy);

    // The format may have shortened the name.
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(self->layer);
    return OGR_FD_GetFieldCount(fields) > before ? before : OGR_FD_GetFieldIndex(fields, name);
}

static bool create_layer(GdalSink *self, const char *name, const LayerPlan *plan)
{
    char **options = driver_layer_options(self->destination.driver, self->job, plan);
    errors_reset();
    self->layer =
        GDALDatasetCreateLayer(self->destination.dataset, name, plan->srs, plan->type, (CSLConstList)options);
    CSLDestroy(options);
    if (!self->layer)
        return destination_fail(&self->destination, "");
    self->keeps_ids = plan->keeps_ids && *OGR_L_GetFIDColumn(self->layer) &&
                      OGR_FD_GetFieldIndex(plan->fields, OGR_L_GetFIDColumn(self->layer)) < 0;
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++)
        self->map[i] = create_field(self, OGR_FD_GetFieldDefn(plan->fields, i));
    return !job_failed(self->job);
}

/// Finds a field in a layer that is appended to. A Shapefile has only the start of a long name.
static int find_field(GdalSink *self, const char *name, int position)
{
    enum { DBF_NAME_LENGTH = 10 };
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(self->layer);
    int found = OGR_FD_GetFieldIndex(fields, name);
    if (found >= 0 || !EQUAL(self->sink.format, "ESRI Shapefile") || strlen(name) <= DBF_NAME_LENGTH)
        return found;
    // Names that were cut to the same letters end in numbers instead, and are known by their order.
    if (position < OGR_FD_GetFieldCount(fields) &&
        EQUALN(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, position)), name, DBF_NAME_LENGTH - 2))
        return position;
    return OGR_FD_GetFieldIndex(fields, CPLSPrintf("%.*s", DBF_NAME_LENGTH, name));
}

static bool match_layer(GdalSink *self, const LayerPlan *plan)
{
    const char *name = OGR_L_GetName(self->layer);
    OGRSpatialReferenceH srs = OGR_L_GetSpatialRef(self->layer);
    if (srs_is_known(srs) && plan->srs && !srs_agree(srs, plan->srs))
        return job_fail(self->job, "cannot append to %s: it is in %s, but the result is in %s", name,
                        OSRGetName(srs), OSRGetName(plan->srs));
    self->keeps_ids = false;
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++) {
        const char *field = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(plan->fields, i));
        self->map[i] = find_field(self, field, i);
        if (self->map[i] < 0)
            job_warn(self->job, "the layer %s has no field %s: leaving that out", name, field);
    }
    return true;
}

/// GDAL would flatten arcs feature by feature, and drop M, without a word.
static bool check_geometry_type(GdalSink *self, OGRwkbGeometryType type)
{
    if (OGR_GT_HasM(type) && !OGR_L_TestCapability(self->layer, OLCMeasuredGeometries))
        job_warn(self->job, "%s cannot hold M values: leaving them out", self->sink.format);
    if (!OGR_GT_IsNonLinear(type) || OGR_L_TestCapability(self->layer, OLCCurveGeometries))
        return true;
    return job_fail(self->job, "%s cannot hold arcs: flatten them with --geometry-type %s",
                    self->destination.path,
                    geometry_type_dimension(type) == 1 ? "MULTILINESTRING" : "MULTIPOLYGON");
}

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    GdalSink *self = (GdalSink *)sink;
    bool is_chosen = job_has(self->job, OPTION_OUTPUT_LAYER);
    const char *name = plan->name && !is_chosen ? plan->name : self->destination.layer_name;
    if (self->layer && !sink->holds_many_layers)
        return job_fail(self->job,
                        "%s holds only one layer: choose one with --output-layer, or write a GeoPackage",
                        sink->format);
    if (!destination_open(&self->destination) ||
        !destination_claim_layer(&self->destination, name, &self->layer))
        return false;
    self->map = CPLRealloc(self->map, ((size_t)OGR_FD_GetFieldCount(plan->fields) + 1) * sizeof *self->map);
    self->is_mixed = wkbFlatten(plan->type) == wkbUnknown;
    return (self->layer ? match_layer(self, plan) : create_layer(self, name, plan)) &&
           check_geometry_type(self, plan->type);
}

static void replace_nan_measures(OGRGeometryH geometry)
{
    int parts = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < parts; i++)
        replace_nan_measures(OGR_G_GetGeometryRef(geometry, i));
    for (int i = 0; parts == 0 && !OGR_G_IsEmpty(geometry) && i < OGR_G_GetPointCount(geometry); i++) {
        double x, y, z, m;
        OGR_G_GetPointZM(geometry, i, &x, &y, &z, &m);
        if (isnan(m) && OGR_G_Is3D(geometry))
            OGR_G_SetPointZM(geometry, i, x, y, z, -DBL_MAX);
        else if (isnan(m))
            OGR_G_SetPointM(geometry, i, x, y, -DBL_MAX);
    }
}

static bool write_feature(Sink *sink, OGRFeatureH attributes, Wkb wkb)
{
    GdalSink *self = (GdalSink *)sink;
    errors_reset();
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(self->layer));
    OGRGeometryH geometry = geometry_from_wkb(wkb);
    if (self->destination.traits.needs_geometry && (!geometry || OGR_G_IsEmpty(geometry)))
        job_warn(self->job, "%s cannot hold features without geometry: leaving them out", sink->format);
    if (self->destination.traits.refuses_nan && geometry && OGR_G_IsMeasured(geometry))
        replace_nan_measures(geometry);
    OGR_F_SetFromWithMap(feature, attributes, TRUE, self->map);
    OGR_F_SetGeometryDirectly(feature, geometry);
    if (self->keeps_ids)
        OGR_F_SetFID(feature, OGR_F_GetFID(attributes));
    bool written = !errors_first(NULL) && OGR_L_CreateFeature(self->layer, feature) == OGRERR_NONE &&
                   !errors_first(NULL);
    OGR_F_Destroy(feature);
    return written ||
           destination_fail(&self->destination,
                            self->is_mixed ? " (--geometry-type keeps one kind of a mixed result)" : "");
}

static bool commit(Sink *sink)
{
    return destination_commit(&((GdalSink *)sink)->destination);
}

static void free_sink(Sink *sink)
{
    GdalSink *self = (GdalSink *)sink;
    destination_free(&self->destination);
    CPLFree(self->map);
    CPLFree(self);
}

Sink *gdal_sink_open(Job *job)
{
    GdalSink *self = CPLCalloc(1, sizeof *self);
    self->job = job;
    if (!destination_plan(&self->destination, job)) {
        free_sink(&self->sink);
        return NULL;
    }
    DriverTraits traits = self->destination.traits;
    self->sink = (Sink){
        .format = traits.name,
        .holds_curves = traits.holds_curves,
        .holds_many_layers = traits.holds_many_layers,
        .required_type = self->destination.required_type,
        .add_layer = add_layer,
        .write = write_feature,
        .commit = commit,
        .free = free_sink,
    };
    return &self->sink;
}
