#include "io/gdal_sink.h"

#include "gpkg/table_writer.h"
#include "io/bridge.h"
#include "io/columns.h"
#include "io/errors.h"
#include "io/geometry.h"
#include "io/ring_starts.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <float.h>
#include <math.h>

#define MIXED_ADVICE " (--geometry-type keeps one kind of a mixed result)"

typedef struct {
    Sink sink;
    Job *job;
    Destination destination;
    OGRLayerH layer;
    bool is_ended;
    TableWriter *writer;    ///< Unless NULL, it fills the layer in GDAL's stead.
    OGRFeatureH attributes; ///< Has the plan's fields.
    int *map;               ///< For each field of the plan, the layer's, or -1.
    bool keeps_ids, loses_ids, is_mixed;
    int64_t count, first_id; ///< Of the layer's features so far.
    int dimension;           ///< That of its first geometry, or -1.
    vesica_context *context;
} GdalSink;

// Layers -----------------------------------------------------------------------------------------

void gdal_sink_warn_of_lost_srs(Sink *sink, OGRSpatialReferenceH srs)
{
    job_warn(((GdalSink *)sink)->job,
             "%s cannot hold the coordinate system '%s', so it is lost: choose another with --output-crs, or "
             "write a GeoPackage",
             sink->format, OSRGetName(srs));
}

/// The coordinate system in the form that the format needs. Free it with `OSRRelease`.
static OGRSpatialReferenceH written_srs(GdalSink *self, const LayerPlan *plan)
{
    DriverTraits traits = self->destination.traits;
    if (!plan->srs) {
        // Before 3.9, GDAL declares a layer without one to be in an undefined geographic system.
        bool needs_name =
            GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 9, 0) && traits.is_geopackage && plan->type != wkbNone;
        return needs_name ? OSRNewSpatialReference("LOCAL_CS[\"Undefined Cartesian SRS\"]") : NULL;
    }
    if (!traits.needs_crs_code || OSRGetAuthorityCode(plan->srs, NULL))
        return OSRClone(plan->srs);
    OGRSpatialReferenceH coded = srs_with_code(plan->srs);
    if (!coded)
        gdal_sink_warn_of_lost_srs(&self->sink, plan->srs);
    return coded ? coded : OSRClone(plan->srs);
}

static bool holds_ids(GdalSink *self, const LayerPlan *plan)
{
    const char *column = OGR_L_GetFIDColumn(self->layer);
    if (self->destination.traits.is_geodatabase &&
        (plan->survey->least_id < 1 || plan->survey->greatest_id >= INT32_MAX))
        return false;
    return self->destination.traits.holds_ids || (*column && OGR_FD_GetFieldIndex(plan->fields, column) < 0);
}

static bool create_layer(GdalSink *self, const char *name, const LayerPlan *plan)
{
    char **options = driver_layer_options(self->destination.driver, self->job, plan);
    OGRSpatialReferenceH srs = written_srs(self, plan);
    errors_reset();
    // The thread that would build the index commits in between.
    CPLSetThreadLocalConfigOption("OGR_GPKG_ALLOW_THREADED_RTREE",
                                  self->destination.is_in_place ? "NO" : NULL);
    self->layer =
        GDALDatasetCreateLayer(self->destination.dataset, name, srs, plan->type, (CSLConstList)options);
    CPLSetThreadLocalConfigOption("OGR_GPKG_ALLOW_THREADED_RTREE", NULL);
    CSLDestroy(options);
    if (srs)
        OSRRelease(srs);
    if (!self->layer)
        return destination_fail(&self->destination, "");
    self->keeps_ids = plan->keeps_ids && holds_ids(self, plan);
    self->loses_ids = plan->keeps_ids && !self->keeps_ids;
    if (!columns_create(&self->destination, self->layer, plan, self->map))
        return false;
    errors_reset();
    return table_writer_open(self->job, self->destination.dataset, self->layer, plan->fields,
                             &self->writer) ||
           destination_fail(&self->destination, "");
}

static bool match_layer(GdalSink *self, const LayerPlan *plan)
{
    OGRSpatialReferenceH srs = OGR_L_GetSpatialRef(self->layer);
    if (srs_is_known(srs) && plan->srs && !srs_agree(srs, plan->srs))
        return job_fail(self->job, "cannot append to %s: it is in %s, but the result is in %s",
                        OGR_L_GetName(self->layer), OSRGetName(srs), OSRGetName(plan->srs));
    self->keeps_ids = self->loses_ids = false;
    columns_match(&self->destination, self->layer, plan, self->map);
    return true;
}

/// What GDAL puts off until a file is closed, such as a layer's extent, belongs in the transaction.
static bool end_layer(Sink *sink)
{
    GdalSink *self = (GdalSink *)sink;
    if (!self->layer || self->is_ended)
        return true;
    self->is_ended = true;
    errors_reset();
    bool is_whole = !self->writer || table_writer_finish(self->writer);
    table_writer_free(self->writer);
    self->writer = NULL;
    if (is_whole && self->destination.is_in_place)
        OGR_L_SyncToDisk(self->layer);
    return is_whole || destination_fail(&self->destination, "");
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
    if (!end_layer(sink))
        return false;
    OGR_F_Destroy(self->attributes);
    self->attributes = OGR_F_Create(plan->fields);
    self->is_ended = false;
    self->count = 0;
    self->dimension = -1;
    self->destination.is_large = plan->is_large;
    if (!destination_open(&self->destination) ||
        !destination_claim_layer(&self->destination, name, &self->layer))
        return false;
    self->map = CPLRealloc(self->map, ((size_t)OGR_FD_GetFieldCount(plan->fields) + 1) * sizeof *self->map);
    self->is_mixed = wkbFlatten(plan->type) == wkbUnknown;
    return (self->layer ? match_layer(self, plan) : create_layer(self, name, plan)) &&
           check_geometry_type(self, plan->type);
}

char **gdal_sink_names(Sink *sink, const LayerPlan *plan)
{
    GdalSink *self = (GdalSink *)sink;
    OGRFeatureDefnH fields = OGR_L_GetLayerDefn(self->layer);
    char **names = CSLAddString(NULL, OGR_L_GetName(self->layer));
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++)
        names = CSLAddString(
            names, self->map[i] < 0 ? "" : OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(fields, self->map[i])));
    return names;
}

// Features ---------------------------------------------------------------------------------------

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

static OGRGeometryH geometry_with_true_envelope(GdalSink *self, Wkb wkb)
{
    double box[4];
    OGRwkbGeometryType type = wkb.bytes ? wkb_type(wkb) : wkbNone;
    bool may_bulge = OGR_GT_IsNonLinear(type) || wkbFlatten(type) == wkbGeometryCollection;
    if (may_bulge && vesica_extent(self->context, wkb.bytes, wkb.size, box) == VESICA_OK && box[0] <= box[2])
        return bridge_geometry_within(wkb.bytes, wkb.size, type, box);
    return geometry_from_wkb(wkb);
}

/// Ids that only count the features are no loss.
static void watch_id(GdalSink *self, int64_t id)
{
    if (self->count == 0)
        self->first_id = id == 0 ? 0 : 1;
    if (self->loses_ids && id != self->first_id + self->count) {
        job_warn(self->job, "%s cannot hold the ids of the features: numbering them anew", self->sink.format);
        self->loses_ids = false;
    }
    self->count++;
}

static bool has_the_one_dimension(GdalSink *self, Wkb wkb)
{
    static const char *const KINDS[] = {"points", "lines", "polygons"};
    int dimension =
        wkb.bytes && self->destination.traits.has_one_dimension ? geometry_type_dimension(wkb_type(wkb)) : -1;
    if (self->dimension < 0)
        self->dimension = dimension;
    return dimension < 0 || dimension == self->dimension ||
           job_fail(self->job, "cannot write %s: %s cannot hold both %s and %s" MIXED_ADVICE,
                    self->destination.path, self->sink.format, KINDS[self->dimension], KINDS[dimension]);
}

static bool create_feature(GdalSink *self, const Record *record)
{
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(self->layer));
    OGRGeometryH geometry = geometry_with_true_envelope(self, record->wkb);
    if (self->destination.traits.refuses_nan && geometry && OGR_G_IsMeasured(geometry))
        replace_nan_measures(geometry);
    if (geometry && self->destination.traits.is_geodatabase)
        ring_starts_mend(geometry);
    record_copy_fields(record, self->attributes, NULL);
    OGR_F_SetFromWithMap(feature, self->attributes, TRUE, self->map);
    OGR_F_SetGeometryDirectly(feature, geometry);
    OGR_F_SetFID(feature, record->id);
    bool is_created = !errors_first(NULL) && OGR_L_CreateFeature(self->layer, feature) == OGRERR_NONE;
    OGR_F_Destroy(feature);
    return is_created;
}

static bool write_feature(Sink *sink, const Record *record)
{
    GdalSink *self = (GdalSink *)sink;
    if (!has_the_one_dimension(self, record->wkb))
        return false;
    watch_id(self, record->id);
    destination_grow(&self->destination, record->wkb.size + record->values_size);
    Record row = *record;
    row.id = self->keeps_ids ? record->id : OGRNullFID;
    errors_reset();
    bool is_written = self->writer ? table_writer_add(self->writer, &row) : create_feature(self, &row);
    return (is_written && !errors_first(NULL)) ||
           destination_fail(&self->destination, self->is_mixed && !self->writer ? MIXED_ADVICE : "");
}

// The whole --------------------------------------------------------------------------------------

Destination *gdal_sink_destination(Sink *sink)
{
    return &((GdalSink *)sink)->destination;
}

bool gdal_sink_close(Sink *sink, const char **written)
{
    bool is_ended = end_layer(sink);
    ((GdalSink *)sink)->layer = NULL;
    return is_ended && destination_close(gdal_sink_destination(sink), written);
}

static bool commit(Sink *sink)
{
    return end_layer(sink) && destination_commit(gdal_sink_destination(sink));
}

static void free_sink(Sink *sink)
{
    GdalSink *self = (GdalSink *)sink;
    table_writer_free(self->writer);
    OGR_F_Destroy(self->attributes);
    destination_free(&self->destination);
    vesica_context_free(self->context);
    CPLFree(self->map);
    CPLFree(self);
}

Sink *gdal_sink_open(Job *job)
{
    GdalSink *self = CPLCalloc(1, sizeof *self);
    self->job = job;
    self->context = vesica_context_new();
    if (!destination_plan(&self->destination, job)) {
        free_sink(&self->sink);
        return NULL;
    }
    DriverTraits traits = self->destination.traits;
    self->sink = (Sink){
        .format = traits.name,
        .holds_curves = traits.holds_curves,
        .holds_many_layers = traits.holds_many_layers,
        .needs_geometry = traits.needs_geometry,
        .required_type = self->destination.required_type,
        .add_layer = add_layer,
        .write = write_feature,
        .end_layer = end_layer,
        .commit = commit,
        .free = free_sink,
    };
    return &self->sink;
}
