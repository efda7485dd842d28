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
    vesica_context *context; ///< For spatial filters.
    Buffer filter;
};

// Keeping ----------------------------------------------------------------------------------------

static bool add_layer(Sink *sink, const LayerPlan *plan)
{
    Outcome *self = (Outcome *)sink;
    OGRFeatureDefnH definition = OGR_FD_Create(plan->name ? plan->name : self->job->tool->name);
    for (int i = 0; i < OGR_FD_GetFieldCount(plan->fields); i++)
        OGR_FD_AddFieldDefn(definition, OGR_FD_GetFieldDefn(plan->fields, i));
    OGR_FD_SetGeomType(definition, plan->type);
    OGR_GFld_SetSpatialRef(OGR_FD_GetGeomFieldDefn(definition, 0), plan->srs);
    self->layers = CPLRealloc(self->layers, ((size_t)self->layer_count + 1) * sizeof *self->layers);
    self->layers[self->layer_count++] =
        (StoredLayer){definition, records_new(definition, job_buffer_limit(self->job))};
    return true;
}

static bool write_feature(Sink *sink, OGRFeatureH attributes, Wkb wkb)
{
    Outcome *self = (Outcome *)sink;
    return records_add(self->layers[self->layer_count - 1].records, attributes, wkb) ||
           records_fail(self->job);
}

static bool commit(Sink *sink)
{
    Outcome *self = (Outcome *)sink;
    self->error_bound = self->job->summary.error_bound;
    return true;
}

void outcome_free(Outcome *outcome)
{
    for (int i = 0; i < outcome->layer_count; i++)
        records_free(outcome->layers[i].records);
    CPLFree(outcome->layers);
    vesica_context_free(outcome->context);
    buffer_free(&outcome->filter);
    CPLFree(outcome);
}

// Running ----------------------------------------------------------------------------------------

static const Tool *tool_in(const char *name)
{
    name += strlen(NAME_PREFIX);
    Buffer word = {0}, offered = {0};
    buffer_add(&word, name, strcspn(name, ":"));
    const Tool *tool = tool_named(buffer_text(&word));
    if (!tool || tool->command_only) {
        for (tool = TOOLS; tool->name; tool++)
            if (!tool->command_only)
                buffer_print(&offered, "%s%s", offered.size > 0 ? ", " : "", tool->name);
        CPLError(CE_Failure, CPLE_OpenFailed, "VESICA has no tool '%s': choose one of %s", buffer_text(&word),
                 offered.at);
        tool = NULL;
    }
    buffer_free(&word);
    buffer_free(&offered);
    return tool;
}

/// GDAL itself warns of an option that no tool has.
static bool set_option(Job *job, const char *key, const char *value)
{
    OptionId option = tool_option_named(job->tool, key);
    if (option != OPTION_NONE && !OPTIONS[option].command_only)
        return job_set(job, option, value);
    return !any_tool_takes(key) ||
           job_misuse(job, "%s does not take the open option %s", job->tool->name, key);
}

static bool set_options(Job *job, const char *const *options)
{
    bool set = true;
    for (; set && options && *options; options++) {
        char *key = NULL;
        const char *value = CPLParseNameValue(*options, &key);
        set = key ? set_option(job, key, value)
                  : job_misuse(job, "an open option must be KEY=VALUE, not '%s'", *options);
        CPLFree(key);
    }
    return set;
}

Outcome *outcome_new(const char *name, const char *const *open_options)
{
    const Tool *tool = tool_in(name);
    if (!tool)
        return NULL;
    Job job;
    job_init(&job, tool, (Host){.is_driver = true});
    Outcome *outcome = CPLMalloc(sizeof *outcome);
    *outcome = (Outcome){
        .sink = {"VESICA", .holds_curves = true, .holds_many_layers = true, .add_layer = add_layer,
                 .write = write_feature, .commit = commit},
        .job = &job,
        .context = vesica_context_new(),
    };
    job.sink = &outcome->sink;
    bool done = set_options(&job, open_options) && job_prepare(&job) && run_job(&job, NULL);
    outcome->job = NULL;

    for (char **warning = job.warnings; warning && *warning; warning++)
        CPLError(CE_Warning, CPLE_AppDefined, "%s", *warning);
    if (!done) {
        CPLError(CE_Failure, job.misused ? CPLE_IllegalArg : CPLE_OpenFailed, "%s: %s", name,
                 buffer_text(&job.error));
        outcome_free(outcome);
    }
    job_free(&job);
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
