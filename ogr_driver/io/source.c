#include "io/source.h"

#include "io/archive.h"
#include "io/errors.h"
#include "io/geometry.h"
#include "io/paths.h"
#include "io/source_filter.h"
#include "io/source_srs.h"
#include "job/helper.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

/// Messages list no more names or ids than this.
enum { MAX_LISTED = 20 };

static const char *side_name(const Source *source)
{
    return source->side == SIDE_INPUT ? "input" : "method";
}

static void list_item(Buffer *list, int64_t position, const char *item)
{
    if (position > MAX_LISTED)
        return;
    buffer_add_comma(list);
    buffer_print(list, "%s", position < MAX_LISTED ? item : "...");
}

// Opening ----------------------------------------------------------------------------------------

bool source_fail_to_choose(Source *source, char **names)
{
    Buffer list = {0};
    int count = CSLCount(names);
    for (int i = 0; i < count; i++)
        list_item(&list, i, names[i]);
    const char *option =
        job_spelling(source->job, source_option(source, OPTION_INPUT_LAYER, OPTION_METHOD_LAYER));
    if (count == 0)
        job_fail(source->job, "%s has no layer with geometry", source->path);
    else if (source->chosen_layer)
        job_fail(source->job, "%s has no layer '%s': choose one of its layers (%s) with %s", source->path,
                 source->chosen_layer, list.at, option);
    else
        job_fail(source->job, "%s has %d layers (%s): choose one with %s", source->path, count, list.at,
                 option);
    buffer_free(&list);
    return false;
}

static void close_file(Source *source)
{
    if (source->format && source->format->close)
        source->format->close(source);
    source->format = NULL;
}

/// Chooses who reads the source, once it is known that a file can be read.
static bool choose_format(Source *source)
{
    Job *job = source->job;
    if (source->side == SIDE_METHOD && job_has_literal_method(job))
        return (source->format = &LITERAL_SOURCE);
    if (job->host.datasets[source->side])
        return (source->format = &GDAL_SOURCE);
    for (char **name = job_list(job, OPTION_INPUT_FORMAT); name && *name; name++)
        if (!GDALGetDriverByName(*name))
            return job_misuse(job, "GDAL has no format '%s': 'ogrinfo --formats' lists those that it has",
                              *name);
    if (path_is_local(source->path) && access(source->path, R_OK) != 0)
        return job_fail(job, "cannot read %s: %s", source->path, VSIStrerror(errno));
    struct stat file;
    if (stat(source->path, &file) == 0 && S_ISREG(file.st_mode) && file.st_size == 0)
        return job_fail(job, "cannot read %s: the file is empty", source->path);
    return archive_enter(source) && (source->format = source_format_of(job, source->path));
}

bool source_open(Source *source, Job *job, Side side)
{
    *source = (Source){
        .job = job,
        .side = side,
        .path = job_text(job, side == SIDE_INPUT ? OPTION_INPUT : OPTION_METHOD, ""),
        .fields = OGR_FD_Create(""),
        .vicinity = EVERYWHERE,
    };
    OGR_FD_Reference(source->fields);
    source->chosen_layer =
        job_text(job, source_option(source, OPTION_INPUT_LAYER, OPTION_METHOD_LAYER), NULL);
    return choose_format(source) && source->format->open(source) && source_take_stated_srs(source) &&
           source_prepare_filter(source);
}

char **source_list_layers(Job *job)
{
    const char *path = job_text(job, OPTION_INPUT, "");
    bool is_gdals = job->host.datasets[SIDE_INPUT] ||
                    (source_format_of(job, path) == &GDAL_SOURCE && !path_has_ending(path, "zip"));
    return is_gdals ? gdal_list_layers(&(Source){job, SIDE_INPUT, path, .chosen_layer = NULL}) : NULL;
}

void source_free(Source *source)
{
    close_file(source);
    CPLFree(source->name);
    CSLDestroy(source->own_domains);
    if (source->fields)
        OGR_FD_Release(source->fields);
    if (source->srs)
        OSRRelease(source->srs);
    reprojection_free(source->reprojection);
    buffer_free(&source->spoiled);
    buffer_free(&source->emptiness);
    condition_free(source->condition);
    vesica_layer_free(source->layer);
    records_free(source->records);
    buffer_free(&source->scratch);
    buffer_free(&source->values);
    buffer_free(&source->member);
}

// Loading ----------------------------------------------------------------------------------------

bool source_reject(Source *source, int64_t id, const char *cause)
{
    Job *job = source->job;
    if (!job_has(job, OPTION_SKIP_FAILURES))
        return job_fail(job, "cannot read feature %lld of %s in %s: %s (%s leaves it out)", (long long)id,
                        source->name, source->path, cause, job_spelling(job, OPTION_SKIP_FAILURES));
    job_warn(job, "leaving out feature %lld of %s: %s", (long long)id, source->name, cause);
    source->skipped++;
    return true;
}

/// Adds a geometry to what is known of the layer's shape. Returns whether it is empty.
static bool survey(Source *source, Wkb wkb)
{
    enum { MOST_BYTES_OF_EMPTY = 128 };
    OGRwkbGeometryType type = wkb_type(wkb);
    source->shape.has_z |= OGR_GT_HasZ(type) != 0;
    source->shape.has_m |= OGR_GT_HasM(type) != 0;
    return wkb.size <= MOST_BYTES_OF_EMPTY && wkb_is_empty(source->job->context, wkb);
}

bool source_add(Source *source, OGRFeatureH attributes, Wkb wkb)
{
    if (source->condition && !condition_holds(source->condition, attributes))
        return true;
    buffer_clear(&source->values);
    for (int i = 0, count = OGR_FD_GetFieldCount(source->fields); i < count; i++)
        values_add_field(&source->values, attributes, i);
    return source_add_record(source,
                             record_of(OGR_F_GetFID(attributes), wkb, source->fields, &source->values));
}

bool source_add_record(Source *source, Record record)
{
    Job *job = source->job;
    int64_t id = record.id;
    Wkb wkb = record.wkb;
    if (!source_wants_place(source, wkb))
        return true;
    bool is_cut = false;
    const char *cause =
        source->reprojection && wkb.bytes ? reprojection_apply(source->reprojection, &wkb, &is_cut) : NULL;
    if (cause)
        return source_reject(source, id, cause);
    source->cut += is_cut;
    vesica_status status = vesica_layer_add(job->context, source->layer, wkb.bytes, wkb.size);
    if (status == VESICA_BAD_INPUT || status == VESICA_LIMIT || status == VESICA_UNSUPPORTED)
        return source_reject(source, id, vesica_context_error(job->context));
    if (!job_engine(job, status))
        return false;

    if (source->reprojection && wkb.bytes && !wkb_is_valid(job->context, wkb)) {
        source->has_invalid_image = true;
        if (wkb_is_valid(job->context, record.wkb))
            buffer_add(&source->spoiled, &source->count, sizeof source->count);
    }
    bool is_empty = !wkb.bytes || survey(source, wkb);
    if (!is_empty && job->observer)
        job->observer->input(job->observer, source, wkb);
    source->count++;
    buffer_add(&source->emptiness, &is_empty, sizeof is_empty);
    record.wkb = is_empty || source->keeps_geometry ? wkb : (Wkb){0};
    return records_add(source->records, &record) || records_fail(job);
}

static void complete_shape(Source *source)
{
    Shape *shape = &source->shape;
    vesica_layer_extent(source->layer, source->box);
    shape->curved = vesica_layer_count_arcs(source->layer) > 0;
    shape->extent = fmax(0, fmax(source->box[2] - source->box[0], source->box[3] - source->box[1]));
    shape->dimensions = vesica_layer_dimensions(source->layer);
    if (shape->dimensions == 0) {
        int declared = geometry_type_dimension(source->type);
        shape->dimensions = declared < 0 ? HAS_AREAS : 1 << declared;
    }
}

static bool begin_loading(Source *source)
{
    Job *job = source->job;
    source->records = records_new(source->fields, job_memory_share(job));
    return source_begin_reprojection(source) &&
           job_engine(job, vesica_layer_new(job->context, &source->layer));
}

static bool end_loading(Source *source)
{
    Job *job = source->job;
    close_file(source);
    job->features_read += source->count;
    complete_shape(source);
    if (!source_end_reprojection(source))
        return false;
    if (source->skipped > 0)
        summary_add_count(&job->summary, source->side == SIDE_INPUT ? "input_skipped" : "method_skipped",
                          source->skipped);
    return true;
}

bool source_load(Source *source)
{
    return begin_loading(source) && source->format->load(source) && end_loading(source);
}

static void load_for_helper(Job *job, void *user)
{
    Source *source = user;
    Job *own = source->job;
    source->job = job;
    errors_capture(job);
    source->format->load(source);
    errors_release();
    source->job = own;
}

bool source_load_both(Source *input, Source *method, double until)
{
    Job *job = input->job;
    if (!begin_loading(input))
        return false;
    // An observer sees features in order, and a reprojection needs the input's box.
    bool is_early = job_is_threaded(job) && method->is_independent && !job->observer &&
                    source_needs_no_reprojection(method);
    if (is_early && !begin_loading(method))
        return false;
    Helper helper;
    bool is_helped = is_early && helper_start(&helper, job, load_for_helper, method);
    job_stage(job, is_helped ? until : (job->stage_to + until) / 2);
    bool is_loaded = input->format->load(input) && end_loading(input);
    if (is_helped)
        return helper_join(&helper) && is_loaded && end_loading(method);
    job_stage(job, until);
    return is_loaded && (is_early || begin_loading(method)) && method->format->load(method) &&
           end_loading(method);
}

// Asking -----------------------------------------------------------------------------------------

int source_find_field(Source *source, const char *name, OptionId option)
{
    Buffer list = {0};
    int found = OGR_FD_GetFieldIndex(source->fields, name);
    for (int i = 0; i < OGR_FD_GetFieldCount(source->fields); i++) {
        const char *own = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(source->fields, i));
        list_item(&list, i, own);
        if (strcmp(own, name) == 0 &&
            strcmp(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(source->fields, found)), name) != 0)
            found = i; // GDAL ignores case, but the exact name wins.
    }
    if (found < 0)
        job_fail(source->job, "%s: %s has no field '%s': its fields are %s",
                 job_spelling(source->job, option), source->name, name, list.size > 0 ? list.at : "none");
    buffer_free(&list);
    return found;
}

bool source_fetch(Source *source, int64_t index, Record *record)
{
    return records_get(source->records, index, record) || records_fail(source->job);
}

bool source_copy_fields(Source *source, int64_t index, OGRFeatureH feature, const int *map)
{
    Record record;
    if (!source_fetch(source, index, &record))
        return false;
    record_copy_fields(&record, feature, map);
    return true;
}

int64_t source_id(Source *source, int64_t index)
{
    Record record;
    return source_fetch(source, index, &record) ? record.id : OGRNullFID;
}

Wkb source_geometry(Source *source, int64_t index)
{
    Record record;
    return source_fetch(source, index, &record) ? record.wkb : (Wkb){0};
}

bool source_require_areas(Source *source)
{
    int dimensions = vesica_layer_dimensions(source->layer);
    return !(dimensions & ~HAS_AREAS) ||
           job_fail(source->job, "%s takes only areas, and %s has %s: leave those out with %s",
                    source->job->tool->name, source->name, dimensions & HAS_LINES ? "lines" : "points",
                    job_spelling(source->job, source_option(source, OPTION_WHERE, OPTION_METHOD_WHERE)));
}

void source_warn_of_degrees(Source *source, OptionId distance)
{
    Job *job = source->job;
    if (job_number(job, distance, 0) > 0 && source->srs && OSRIsGeographic(source->srs))
        job_warn(job,
                 "the job works in degrees, so %s is in degrees: for metres, choose a projection with %s",
                 job_spelling(job, distance), job_spelling(job, OPTION_OUTPUT_CRS));
}

// Invalid features -------------------------------------------------------------------------------

typedef struct {
    const char **reasons; ///< The first of each feature.
    Observer *observer;
} Invalid;

static int note_invalid(void *user, const char *reason, double x, double y, const unsigned char *wkb,
                        size_t size, const int64_t *features, size_t count)
{
    Invalid *invalid = user;
    if (count > 0 && !invalid->reasons[*features])
        invalid->reasons[*features] = reason;
    if (invalid->observer)
        invalid->observer->fault(invalid->observer, reason, x, y, (Wkb){wkb, size});
    return 0;
}

static void add_invalid_json(Source *source, int64_t id, const char *reason)
{
    Buffer *json = &source->job->summary.invalid_json;
    buffer_add_comma(json);
    buffer_print(json, "{\"side\": \"%s\", \"layer\": ", side_name(source));
    buffer_add_json(json, source->name);
    buffer_print(json, ", \"id\": %lld, \"reason\": ", (long long)id);
    buffer_add_json(json, reason);
    buffer_print(json, "}");
}

static int64_t tell_invalid(Source *source, const char **reasons)
{
    Buffer ids = {0};
    int64_t count = 0;
    for (int64_t i = 0; i < source->count; i++) {
        if (!reasons[i])
            continue;
        int64_t id = source_id(source, i);
        add_invalid_json(source, id, reasons[i]);
        list_item(&ids, count++, CPLSPrintf("%lld (%s)", (long long)id, reasons[i]));
    }
    if (count > 0) {
        Buffer *text = &source->job->summary.invalid_text;
        buffer_print(text, "%s%s: %s", text->size > 0 ? "; " : "", source->name, ids.at);
        job_warn(source->job, "%s has %lld invalid feature%s: %s", source->name, (long long)count,
                 count == 1 ? "" : "s", ids.at);
    }
    buffer_free(&ids);
    return count;
}

bool source_report_invalid(Source *source, int64_t *count)
{
    Job *job = source->job;
    const char **reasons = CPLCalloc((size_t)source->count + 1, sizeof *reasons);
    bool is_known_valid = source->reprojection && !source->has_invalid_image;
    bool checked =
        is_known_valid || job_engine(job, vesica_layer_check(job->context, source->layer, note_invalid,
                                                             &(Invalid){reasons, job->observer}));
    for (size_t i = 0; i < source->spoiled.size / sizeof(int64_t); i++)
        reasons[((const int64_t *)source->spoiled.at)[i]] = NULL;
    int64_t invalid = checked ? tell_invalid(source, reasons) : 0;
    if (count)
        *count = invalid;
    CPLFree(reasons);
    return checked;
}
