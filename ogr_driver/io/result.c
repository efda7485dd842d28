#include "io/result.h"

#include "io/area_field.h"
#include "io/fields.h"
#include "io/wkb_walk.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/// By default a flattened arc stays within a millimetre. Without units, that is this share of the extent.
#define DEFAULT_ERROR_IN_METRES 0.001
#define DEFAULT_ERROR_OF_EXTENT 1e-6

enum { MANY_FEATURES = 20000 };

void result_init(Result *result, Job *job, const char *name)
{
    const char *chosen = job_text(job, OPTION_OUTPUT_LAYER, NULL);
    *result = (Result){
        .job = job,
        .name = name,
        .fields = OGR_FD_Create(""),
        .is_wanted = job->sink && (!name || !chosen || EQUAL(name, chosen)),
        .context = vesica_context_new(),
    };
    OGR_FD_Reference(result->fields);
}

void result_free(Result *result)
{
    int64_t dropped = result->conformer.dropped;
    if (dropped > 0 && !job_failed(result->job))
        job_warn(result->job, "leaving out %lld part%s that a layer of type %s cannot hold",
                 (long long)dropped, dropped == 1 ? "" : "s", OGRGeometryTypeToName(result->type));
    if (result->feature)
        OGR_F_Destroy(result->feature);
    OGR_FD_Release(result->fields);
    CPLFree(result->maps[SIDE_INPUT]);
    CPLFree(result->maps[SIDE_METHOD]);
    vesica_context_free(result->context);
    buffer_free(&result->conformer.scratch);
    buffer_free(&result->parents[SIDE_INPUT]);
    buffer_free(&result->parents[SIDE_METHOD]);
    CPLFree(result->inherited);
    buffer_free(&result->values);
    buffer_free(&result->measured_values);
    buffer_free(&result->provenance);
}

// Fields -----------------------------------------------------------------------------------------

static int append_field(Result *result, OGRFieldDefnH field)
{
    char *name = fields_free_name(result->fields, OGR_Fld_GetNameRef(field));
    if (result->is_wanted && strcmp(name, OGR_Fld_GetNameRef(field)) != 0)
        job_warn(result->job, "the field name '%s' is taken: writing it as %s", OGR_Fld_GetNameRef(field),
                 name);
    OGR_Fld_SetName(field, name);
    // A GeoPackage wants aliases to differ too.
    for (int i = 0; *field_alias(field) && i < OGR_FD_GetFieldCount(result->fields); i++)
        if (strcmp(field_alias(field), field_alias(OGR_FD_GetFieldDefn(result->fields, i))) == 0)
            field_set_notes(field, CPLSPrintf("%.1000s (%.1000s)", field_alias(field), name),
                            field_comment(field));
    CPLFree(name);
    return fields_append(result->fields, field);
}

int result_add_field(Result *result, const char *name, OGRFieldType type)
{
    return append_field(result, OGR_Fld_Create(name, type));
}

int result_add_copy(Result *result, OGRFieldDefnH original, const char *name)
{
    return append_field(result, field_copy(original, name));
}

int *result_map(Result *result, const Source *source)
{
    int **map = &result->maps[source->side];
    if (!*map) {
        size_t size = ((size_t)OGR_FD_GetFieldCount(source->fields) + 1) * sizeof **map;
        *map = memset(CPLMalloc(size), -1, size);
    }
    return *map;
}

int result_take_field(Result *result, const Source *source, int field, const char *prefix)
{
    int *map = result_map(result, source);
    if (map[field] < 0) {
        OGRFieldDefnH original = OGR_FD_GetFieldDefn(source->fields, field);
        Buffer name = {0};
        buffer_print(&name, "%s%s", prefix ? prefix : "", OGR_Fld_GetNameRef(original));
        map[field] = result_add_copy(result, original, buffer_text(&name));
        buffer_free(&name);
    }
    return map[field];
}

bool result_take_fields(Result *result, Source *source, const char *prefix)
{
    Job *job = result->job;
    bool is_input = source->side == SIDE_INPUT;
    OptionId some = is_input ? OPTION_INPUT_FIELD : OPTION_METHOD_FIELD;
    if (job_has(job, is_input ? OPTION_NO_INPUT_FIELD : OPTION_NO_METHOD_FIELD))
        return true;
    prefix = job_text(job, is_input ? OPTION_INPUT_PREFIX : OPTION_METHOD_PREFIX, prefix);
    char **names = job_list(job, some);
    for (int i = 0; names ? names[i] != NULL : i < OGR_FD_GetFieldCount(source->fields); i++) {
        int field = names ? source_find_field(source, names[i], some) : i;
        if (field < 0)
            return false;
        result_take_field(result, source, field, prefix);
    }
    return true;
}

bool result_inherit(Result *result, Source *source, int64_t index)
{
    if (index < 0 || !result->is_wanted)
        return true;
    const int *map = result->maps[source->side];
    Record record;
    if (!source_fetch(source, index, &record))
        return false;
    if (result->keeps_ids && source->side == SIDE_INPUT)
        OGR_F_SetFID(result->feature, record.id);
    Buffer *parent = &result->parents[source->side];
    buffer_clear(parent);
    buffer_add(parent, record.values, map ? record.values_size : 0);
    const char *next = buffer_text(parent), *end = next + parent->size;
    for (int i = 0; map && next < end; i++) {
        Value value = values_take(&next);
        if (map[i] >= 0)
            result->inherited[map[i]] = (Inherited){true, value};
    }
    return true;
}

/// Puts the next piece's values together, and leaves none for the piece after it.
static void gather_values(Result *result)
{
    buffer_clear(&result->values);
    for (int i = 0, count = OGR_F_GetFieldCount(result->feature); i < count; i++) {
        if (result->inherited[i].is_given) {
            values_add(&result->values, result->inherited[i].value);
            result->inherited[i].is_given = false;
        } else {
            values_add_field(&result->values, result->feature, i);
            OGR_F_SetFieldNull(result->feature, i);
        }
    }
}

// The layer --------------------------------------------------------------------------------------

/// The type that the user or the sink asks for, or `wkbNone`.
static OGRwkbGeometryType demanded_type(const Job *job)
{
    if (job->sink && job->sink->required_type != wkbUnknown)
        return job->sink->required_type;
    return (OGRwkbGeometryType)job_number(job, OPTION_GEOMETRY_TYPE, wkbNone);
}

static bool is_straight(OGRwkbGeometryType type)
{
    return type != wkbNone && geometry_type_dimension(type) > 0 && !OGR_GT_IsNonLinear(type);
}

double result_max_error(const Job *job, OGRSpatialReferenceH srs, Shape shape)
{
    double otherwise = DEFAULT_ERROR_OF_EXTENT * (shape.extent > 0 ? shape.extent : 1);
    if (srs)
        otherwise = OSRIsGeographic(srs) ? DEFAULT_ERROR_IN_DEGREES
                                         : DEFAULT_ERROR_IN_METRES / OSRGetLinearUnits(srs, NULL);
    return job_number(job, OPTION_MAX_ERROR, otherwise);
}

const char *result_bar_to_curves(const Result *result)
{
    const Job *job = result->job;
    if (!result->is_wanted)
        return NULL;
    if (!job->sink->holds_curves)
        return job->sink->format;
    return is_straight(demanded_type(job)) ? "the layer's geometry type" : NULL;
}

bool result_fit_curves(Result *result, OGRSpatialReferenceH srs, Shape shape)
{
    Job *job = result->job;
    if (!shape.curved || !result_bar_to_curves(result))
        return job_engine(job, vesica_context_set_flattening(job->context, 0));
    double max_error = result_max_error(job, srs, shape);
    job_warn(job, "%s cannot hold curves: flattening arcs to within %.3g (%s)", result_bar_to_curves(result),
             max_error, job_spelling(job, OPTION_MAX_ERROR));
    result->flattens = true;
    job_trace(job, false); // Chords are not to become ellipses again.
    return job_engine(job, vesica_context_set_flattening(job->context, max_error));
}

static OGRwkbGeometryType choose_type(const Result *result, Shape shape)
{
    static const OGRwkbGeometryType MULTI[8] = {
        [HAS_POINTS] = wkbMultiPoint, [HAS_LINES] = wkbMultiLineString, [HAS_AREAS] = wkbMultiPolygon};
    if (result->has_own_type && result->type == wkbNone)
        return wkbNone;
    OGRwkbGeometryType type = demanded_type(result->job);
    if (type != wkbNone &&
        (result->job->sink->required_type != wkbUnknown || OGR_GT_HasZ(type) || OGR_GT_HasM(type))) {
        shape.has_z = OGR_GT_HasZ(type);
        shape.has_m = OGR_GT_HasM(type);
    }
    if (type == wkbNone && result->has_own_type)
        type = result->type;
    else if (type == wkbNone)
        type = shape.curved ? OGR_GT_GetCurve(MULTI[shape.dimensions & 7]) : MULTI[shape.dimensions & 7];
    if (result->flattens || !result->job->sink->holds_curves)
        type = OGR_GT_GetLinear(type);
    return OGR_GT_SetModifier(wkbFlatten(type), shape.has_z, shape.has_m);
}

/// Hands a sink the provenance of one part of a piece, and renumbers the segments for the next part.
static bool write_traced(Result *result, const Record *record)
{
    Sink *sink = result->job->sink;
    double *rows = (double *)result->provenance.at;
    size_t count = result->provenance.size / sizeof *rows, segments = 0;
    bool is_whole = result->conformer.dropped == result->dropped_before;
    sink->provenance = (Provenance){rows, is_whole ? count / VESICA_PROVENANCE_COLUMNS : 0};
    bool is_written = sink->write(sink, record);
    vesica_count_segments(result->context, record->wkb.bytes, record->wkb.size, &segments);
    for (size_t i = VESICA_PROVENANCE_SEGMENT; i < count; i += VESICA_PROVENANCE_COLUMNS)
        rows[i] -= (double)segments;
    return is_written;
}

static bool write_conforming(void *user, Wkb wkb)
{
    Result *result = user;
    Job *job = result->job;
    if (job->sink->needs_geometry && (!wkb.bytes || wkb_is_empty(result->context, wkb))) {
        job_warn(job, "%s cannot hold features without geometry: leaving them out", job->sink->format);
        return true;
    }
    job->summary.features++;
    job->summary.arcs += (int64_t)wkb_walk(wkb, NULL, NULL).arcs;
    Record record = record_of(OGR_F_GetFID(result->feature), wkb, result->fields, &result->values);
    if (result->has_area_field && !area_field_fill(job, result->context, &record, &result->measured_values))
        return false;
    return job->traces ? write_traced(result, &record) : job->sink->write(job->sink, &record);
}

bool result_begin(Result *result, OGRSpatialReferenceH srs, Shape shape)
{
    Job *job = result->job;
    bool is_table = result->has_own_type && result->type == wkbNone;
    result->has_area_field = job_has(job, OPTION_AREA_FIELD) && result->is_wanted && !is_table;
    if (result->has_area_field)
        area_field_add(job, result->fields, srs);
    result->feature = OGR_F_Create(result->fields);
    result->inherited = CPLCalloc((size_t)OGR_FD_GetFieldCount(result->fields) + 1, sizeof(Inherited));
    if (!result->context)
        return job_fail(job, "out of memory");
    if (!result->is_wanted)
        return true;
    if (!result_fit_curves(result, srs, shape))
        return false;
    OGRwkbGeometryType demanded = demanded_type(job);
    if (demanded != wkbNone && !conform_is_whole(OGR_GT_GetCollection(demanded), demanded))
        result->keeps_ids = false; // The parts of a feature would share its id.
    result->type = choose_type(result, shape);
    result->conformer = (Conformer){result->type, write_conforming, .user = result};
    const char *name = result->name ? result->name : job_text(job, OPTION_OUTPUT_LAYER, NULL);
    LayerPlan plan = {name,
                      result->fields,
                      srs,
                      result->type,
                      result->keeps_ids,
                      shape.extent,
                      .keeps_rows = result->keeps_rows,
                      .has_area_field = result->has_area_field,
                      .is_large = job->features_read >= MANY_FEATURES};
    return job->sink->add_layer(job->sink, &plan);
}

bool result_end(Result *result)
{
    Sink *sink = result->job->sink;
    return !result->is_wanted || !sink->end_layer || sink->end_layer(sink);
}

bool result_write(Result *result, Wkb wkb, const int64_t *parents, size_t parent_count)
{
    Provenance provenance;
    provenance.rows = vesica_context_provenance(result->job->context, &provenance.count);
    return result_write_kept(result, wkb, provenance, parents, parent_count);
}

bool result_write_kept(Result *result, Wkb wkb, Provenance provenance, const int64_t *parents,
                       size_t parent_count)
{
    Observer *observer = result->job->observer;
    if (observer && wkb.bytes)
        observer->piece(observer, wkb, parents, parent_count);
    if (provenance.count > 0)
        buffer_add(&result->provenance, provenance.rows,
                   provenance.count * VESICA_PROVENANCE_COLUMNS * sizeof(double));
    return result_write_unobserved(result, wkb);
}

bool result_write_unchanged(Result *result, Wkb wkb, const int64_t *parents, size_t parent_count)
{
    size_t segments = 0;
    if (result->job->traces && wkb.bytes)
        vesica_count_segments(result->context, wkb.bytes, wkb.size, &segments);
    for (size_t i = 0; i < segments; i++) {
        const double row[VESICA_PROVENANCE_COLUMNS] = {(double)i, SIDE_INPUT, (double)*parents,
                                                       (double)i, 0,          1};
        buffer_add(&result->provenance, row, sizeof row);
    }
    return result_write_kept(result, wkb, (Provenance){0}, parents, parent_count);
}

bool result_write_unobserved(Result *result, Wkb wkb)
{
    result->dropped_before = result->conformer.dropped;
    gather_values(result);
    bool written = !result->is_wanted || conform(&result->conformer, wkb);
    OGR_F_SetFID(result->feature, OGRNullFID);
    buffer_clear(&result->provenance);
    return written;
}
