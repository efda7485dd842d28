#include "certify/held_layer.h"

#include "certify/short_arcs.h"
#include "certify/vertices.h"
#include "io/area_field.h"
#include "io/conform.h"
#include "io/pieces.h"
#include "io/reprojection.h"
#include "io/srs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

#define MOST_CELLS_PER_UNIT 1e9

enum { WGS_84 = 4326 };

HeldLayer *held_layer_new(Job *job, const LayerPlan *plan)
{
    HeldLayer *layer = CPLMalloc(sizeof *layer);
    *layer = (HeldLayer){
        job,
        *plan,
        .survey = {INT64_MAX, INT64_MIN,
                   .largest = CPLCalloc((size_t)OGR_FD_GetFieldCount(plan->fields) + 1, sizeof(uint64_t))},
        .records = records_new(plan->fields, job_buffer_limit(job)),
        .box = {INFINITY, INFINITY, -INFINITY, -INFINITY},
        .cells_per_unit = 1,
        .unit = 1,
        .context = vesica_context_new(),
    };
    layer->plan.name = plan->name ? CPLStrdup(plan->name) : NULL;
    layer->plan.srs = plan->srs ? OSRClone(plan->srs) : NULL;
    layer->plan.survey = &layer->survey;
    return layer;
}

void held_layer_free(HeldLayer *layer)
{
    if (!layer)
        return;
    records_free(layer->records);
    if (layer->plan.srs)
        OSRRelease(layer->plan.srs);
    CPLFree((char *)layer->plan.name);
    CPLFree(layer->survey.largest);
    CSLDestroy(layer->survey.lattice);
    buffer_free(&layer->vertices);
    vesica_context_free(layer->context);
    CPLFree(layer);
}

// Holding ----------------------------------------------------------------------------------------

static void survey_values(Survey *survey, const Record *record)
{
    int64_t id = record->id;
    survey->least_id = id < survey->least_id ? id : survey->least_id;
    survey->greatest_id = id > survey->greatest_id ? id : survey->greatest_id;
    const char *next = record->values;
    for (int i = 0, count = OGR_FD_GetFieldCount(record->fields); i < count; i++) {
        const char *bytes = values_take(&next).bytes;
        if (!bytes || OGR_Fld_GetType(OGR_FD_GetFieldDefn(record->fields, i)) != OFTInteger64)
            continue;
        int64_t value;
        memcpy(&value, bytes, sizeof value);
        uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
        survey->largest[i] = size > survey->largest[i] ? size : survey->largest[i];
    }
}

static void survey_coordinate(double *scale, double value)
{
    while (*scale > 0 && round(value * *scale) / *scale != value)
        *scale = *scale < MOST_CELLS_PER_UNIT ? 10 * *scale : 0;
}

static void survey_geometry(HeldLayer *layer, Wkb wkb)
{
    vertices_of(wkb, &layer->vertices);
    const Vertex *vertices = (const Vertex *)layer->vertices.at;
    for (size_t i = 0; i < layer->vertices.size / sizeof *vertices; i++) {
        layer->arcs += vertices[i].is_on_arc;
        survey_coordinate(&layer->cells_per_unit, vertices[i].is_on_arc ? 0 : vertices[i].x);
        survey_coordinate(&layer->cells_per_unit, vertices[i].is_on_arc ? 0 : vertices[i].y);
    }
    double box[4];
    if (layer->vertices.size > 0 && vesica_extent(layer->context, wkb.bytes, wkb.size, box) == VESICA_OK)
        for (int i = 0; i < 4; i++)
            layer->box[i] = (i < 2 ? fmin : fmax)(layer->box[i], box[i]);
}

bool held_layer_add(HeldLayer *layer, const Record *record)
{
    survey_values(&layer->survey, record);
    survey_geometry(layer, record->wkb);
    int dimension = layer->vertices.size > 0 ? geometry_type_dimension(wkb_type(record->wkb)) : 0;
    layer->has_areas |= dimension == 2 || dimension < 0;
    return records_add(layer->records, record) || records_fail(layer->job);
}

bool held_layer_fetch(HeldLayer *layer, int64_t index, Record *record)
{
    return records_get(layer->records, index, record) || records_fail(layer->job);
}

// Changing ---------------------------------------------------------------------------------------

/// New geometries for the features of a layer.
typedef struct {
    HeldLayer *old, *changed;
    Replacements pieces;
    Record record; ///< The old one that is being changed.
    Buffer values; ///< Its values, with the new area.
} Change;

static Change change_begin(HeldLayer *layer)
{
    return (Change){layer,
                    .pieces = replacements_new(layer->job, records_count(layer->records), layer->plan.type)};
}

static bool add_changed(void *user, Wkb wkb)
{
    Change *change = user;
    HeldLayer *layer = change->changed;
    Record record = change->record;
    record.wkb = wkb;
    return (!layer->plan.has_area_field ||
            area_field_fill(layer->job, layer->context, &record, &change->values)) &&
           held_layer_add(layer, &record);
}

static bool change_features(Change *change)
{
    HeldLayer *old = change->old;
    Conformer conformer = {change->changed->plan.type, add_changed, .user = change};
    int64_t lost = 0;
    bool done = true;
    for (int64_t i = 0; done && i < records_count(old->records); i++) {
        Provenance none;
        done = held_layer_fetch(old, i, &change->record);
        Wkb wkb = done ? change->record.wkb : (Wkb){0};
        vertices_of(wkb, &old->vertices);
        if (replacements_have(&change->pieces, i))
            done = done && replacements_get(&change->pieces, i, &wkb, &none) && conform(&conformer, wkb);
        else if (old->vertices.size == 0 || old->plan.keeps_rows)
            done = done && add_changed(change, old->vertices.size == 0 ? wkb : (Wkb){0});
        lost += !replacements_have(&change->pieces, i) && old->vertices.size > 0;
    }
    if (done && lost > 0)
        job_warn(old->job, "%lld feature%s thinner than %s can hold: %s", (long long)lost,
                 lost == 1 ? " is" : "s are", old->job->sink->format,
                 old->plan.keeps_rows ? "writing no geometry"
                 : lost == 1          ? "leaving it out"
                                      : "leaving them out");
    buffer_free(&conformer.scratch);
    return done;
}

/// Gives the changed layer if all went well. Unless its type was demanded, it makes room for more parts.
static HeldLayer *change_end(Change *change, bool is_well, LayerPlan plan, double error)
{
    Job *job = change->old->job;
    bool is_demanded = job->sink->required_type != wkbUnknown || job_has(job, OPTION_GEOMETRY_TYPE);
    if (!change->pieces.all_fit && !is_demanded)
        plan.type = OGR_GT_GetCollection(plan.type);
    plan.keeps_ids &= change->pieces.all_fit || !is_demanded;
    change->changed = held_layer_new(job, &plan);
    change->changed->error = error;
    change->changed->unit = change->old->unit;
    if (!is_well || !change_features(change)) {
        held_layer_free(change->changed);
        change->changed = NULL;
    }
    replacements_free(&change->pieces);
    buffer_free(&change->values);
    return change->changed;
}

static bool reproject_features(Change *change, Reprojection *reprojection)
{
    HeldLayer *layer = change->old;
    for (int64_t i = 0; i < records_count(layer->records); i++) {
        Record record;
        bool is_cut = false;
        if (!held_layer_fetch(layer, i, &record))
            return false;
        Wkb wkb = record.wkb;
        const char *cause = wkb.bytes ? reprojection_apply(reprojection, &wkb, &is_cut) : NULL;
        if (cause || is_cut)
            return job_fail(layer->job, "%s holds only longitude and latitude, and feature %lld has none: %s",
                            layer->job->sink->format, (long long)i + 1,
                            cause ? cause : "it lies outside its coordinate system");
        if (wkb.bytes && replacements_keep(&change->pieces, wkb.bytes, wkb.size, &i, 1))
            return false;
    }
    return true;
}

HeldLayer *held_layer_in_degrees(HeldLayer *layer)
{
    Job *job = layer->job;
    LayerPlan plan = layer->plan;
    plan.srs = srs_from_epsg(WGS_84);
    plan.extent = 1;
    plan.has_area_field = false; // Areas stay in the units that the job worked in.
    Reprojection *reprojection =
        reprojection_new(layer->plan.srs, plan.srs, FINE_SHARE * DEFAULT_ERROR_IN_DEGREES, EVERYWHERE);
    double unit = reprojection ? reprojection_scale(reprojection, layer->box) : 1;
    if (reprojection && job_has(job, OPTION_MAX_ERROR)) {
        reprojection_free(reprojection);
        reprojection = reprojection_new(layer->plan.srs, plan.srs,
                                        FINE_SHARE * job_number(job, OPTION_MAX_ERROR, 0) / unit, EVERYWHERE);
    }
    Change change = change_begin(layer);
    bool is_well =
        reprojection
            ? reproject_features(&change, reprojection)
            : job_fail(job, "%s holds only longitude and latitude, and PROJ knows no way there from %s",
                       job->sink->format, OSRGetName(layer->plan.srs));
    HeldLayer *changed = change_end(&change, is_well, plan, is_well ? reprojection_error(reprojection) : 0);
    if (changed)
        changed->unit = unit;
    reprojection_free(reprojection);
    OSRRelease(plan.srs);
    return changed;
}

HeldLayer *held_layer_with_short_arcs(HeldLayer *layer, Buffer *chosen)
{
    Change change = change_begin(layer);
    Buffer bytes = {0};
    bool is_well = true;
    short_arcs_sort(chosen);
    for (int64_t i = 0; is_well && i < records_count(layer->records); i++) {
        Record record;
        is_well = held_layer_fetch(layer, i, &record);
        if (!is_well || !record.wkb.bytes)
            continue;
        short_arcs_cut(chosen, record.wkb, &bytes);
        is_well = !replacements_keep(&change.pieces, wkb_in(&bytes).bytes, bytes.size, &i, 1);
    }
    buffer_free(&bytes);
    return change_end(&change, is_well, layer->plan, layer->error);
}

static vesica_status settle(Change *change, Settling settling)
{
    vesica_context *context = change->old->job->context;
    vesica_layer *geometries = NULL;
    vesica_context_set_part(context, 1, 1);
    vesica_context_set_grid(context, settling.grid);
    vesica_context_set_tolerance(context, settling.tolerance);
    vesica_context_set_flattening(context, settling.flattening);
    vesica_status status = vesica_layer_new(context, &geometries);
    for (int64_t i = 0; status == VESICA_OK && i < records_count(change->old->records); i++) {
        Record record;
        status = held_layer_fetch(change->old, i, &record)
                     ? vesica_layer_add(context, geometries, record.wkb.bytes, record.wkb.size)
                     : VESICA_CANCELLED;
    }
    if (status == VESICA_OK)
        status = vesica_layer_make_valid(context, geometries, replacements_keep, &change->pieces);
    vesica_layer_free(geometries);
    return status;
}

HeldLayer *held_layer_settled(HeldLayer *layer, Settling settling)
{
    Change change = change_begin(layer);
    vesica_status status = settle(&change, settling);
    LayerPlan plan = layer->plan;
    if (settling.flattening > 0)
        plan.type = OGR_GT_GetLinear(plan.type);
    return change_end(&change, status == VESICA_OK || job_engine(layer->job, status), plan,
                      layer->error + vesica_context_error_bound(layer->job->context));
}
