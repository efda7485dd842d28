#include "driver/outcome.h"

#include "io/fields.h"
#include "io/geometry.h"
#include "io/records.h"
#include "tools/run.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <ogr_srs_api.h>

typedef struct {
    OGRFeatureDefnH definition;
    Records *records;
} StoredLayer;

struct Outcome {
    Sink sink;
    Job *job; ///< While it runs.
    StoredLayer *layers;
    int layer_count;
    double error_bound;
    Domains domains;
    vesica_context *context; ///< For spatial filters.
    Buffer filter;
};

// Keeping ----------------------------------------------------------------------------------------

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    Outcome *self = (Outcome *)sink;
    OGRFeatureDefnH definition = OGR_FD_Create(plan->name ? plan->name : self->job->tool->name);
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++) {
        OGR_FD_AddFieldDefn(definition, OGR_FD_GetFieldDefn(plan->fields, i));
        field_settle_notes(OGR_FD_GetFieldDefn(definition, i));
    }
    OGR_FD_SetGeomType(definition, plan->type);
    if (plan->type != wkbNone)
        OGR_GFld_SetSpatialRef(OGR_FD_GetGeomFieldDefn(definition, 0), plan->srs);
    self->layers = CPLRealloc(self->layers, ((size_t)self->layer_count + 1) * sizeof *self->layers);
    self->layers[self->layer_count++] =
        (StoredLayer){definition, records_new(definition, job_buffer_limit(self->job))};
    return true;
}

static bool write_feature(Sink *sink, const Record *record)
{
    Outcome *self = (Outcome *)sink;
    return records_add(self->layers[self->layer_count - 1].records, record) || records_fail(self->job);
}

static bool commit(Sink *sink)
{
    Outcome *self = (Outcome *)sink;
    self->error_bound = self->job->summary.error_bound;
    self->domains = self->job->domains;
    self->job->domains = (Domains){0};
    return true;
}

void outcome_free(Outcome *outcome)
{
    for (int i = 0; i < outcome->layer_count; i++)
        records_free(outcome->layers[i].records);
    CPLFree(outcome->layers);
    domains_free(&outcome->domains);
    vesica_context_free(outcome->context);
    buffer_free(&outcome->filter);
    CPLFree(outcome);
}

Outcome *outcome_new(Job *job)
{
    Outcome *outcome = CPLMalloc(sizeof *outcome);
    *outcome = (Outcome){
        .sink = {"VESICA", .holds_curves = true, .holds_many_layers = true, .add_layer = add_layer,
                 .write = write_feature, .commit = commit},
        .job = job,
        .context = vesica_context_new(),
    };
    job->sink = &outcome->sink;
    bool done = run_job(job, NULL);
    outcome->job = NULL;
    if (!done)
        outcome_free(outcome);
    return done ? outcome : NULL;
}

// Reading ----------------------------------------------------------------------------------------

int outcome_layer_count(const Outcome *outcome)
{
    return outcome->layer_count;
}

OGRFeatureDefnH outcome_definition(const Outcome *outcome, int layer)
{
    return outcome->layers[layer].definition;
}

int64_t outcome_feature_count(const Outcome *outcome, int layer)
{
    return records_count(outcome->layers[layer].records);
}

Domains outcome_domains(const Outcome *outcome)
{
    return outcome->domains;
}

double outcome_error_bound(const Outcome *outcome)
{
    return outcome->error_bound;
}

/// GDAL's own test flattens arcs, and so misses a window that only their bulge reaches. In doubt this
/// says yes, as GDAL allows.
static bool meets(Outcome *outcome, Wkb wkb, OGRGeometryH filter)
{
    OGREnvelope window;
    OGR_G_GetEnvelope(filter, &window);
    double box[4];
    if (!wkb.bytes ||
        (vesica_extent(outcome->context, wkb.bytes, wkb.size, box) == VESICA_OK &&
         (box[0] > window.MaxX || box[1] > window.MaxY || box[2] < window.MinX || box[3] < window.MinY)))
        return false;
    Wkb shape = geometry_to_wkb(filter, &outcome->filter);
    int holds = 1;
    return vesica_predicate(outcome->context, VESICA_INTERSECTS, wkb.bytes, wkb.size, shape.bytes, shape.size,
                            &holds) != VESICA_OK ||
           holds;
}

OGRFeatureH outcome_feature(Outcome *outcome, int layer, int64_t id, OGRGeometryH filter, bool *failed)
{
    StoredLayer *stored = &outcome->layers[layer];
    Record record;
    if (id < 1 || id > records_count(stored->records))
        return NULL;
    if (!records_get(stored->records, id - 1, &record)) {
        CPLError(CE_Failure, CPLE_FileIO, "VESICA cannot read its temporary file: %s", VSIStrerror(errno));
        *failed = true;
        return NULL;
    }
    if (filter && !meets(outcome, record.wkb, filter))
        return NULL;
    OGRFeatureH feature = OGR_F_Create(stored->definition);
    OGR_F_SetFID(feature, id);
    record_copy_fields(&record, feature, NULL);
    OGRGeometryH geometry = geometry_from_wkb(record.wkb);
    if (geometry)
        OGR_G_AssignSpatialReference(geometry,
                                     OGR_GFld_GetSpatialRef(OGR_FD_GetGeomFieldDefn(stored->definition, 0)));
    OGR_F_SetGeometryDirectly(feature, geometry);
    return feature;
}
