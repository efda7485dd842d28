// A drawing as a layer: one feature for each entity, in lines and arcs.
#include "io/dxf.h"

#include "io/fields.h"
#include "io/paths.h"
#include "io/svg.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

enum { MAX_DXF_BYTES = 1 << 30 };

double dxf_chosen_unit(Job *job)
{
    const char *name = job_text(job, OPTION_UNITS, "none");
    if (vesica_unit_length(name) < 0)
        job_misuse(job, "%s: there is no unit '%s': give mm, cm, m, km, in, ft, us-ft or none",
                   job_spelling(job, OPTION_UNITS), name);
    return vesica_unit_length(name);
}

static bool read_file(Job *job, const char *path, Buffer *bytes)
{
    VSIStatBufL status;
    if (VSIStatL(path, &status) == 0 && status.st_size > MAX_DXF_BYTES)
        return job_fail(job, "%s is larger than the limit of 1 GiB: split the drawing", path);
    VSILFILE *file = VSIFOpenL(path_has_ending(path, "svgz") ? CPLSPrintf("/vsigzip/%s", path) : path, "rb");
    if (!file)
        return job_fail(job, "cannot open %s: %s", path, VSIStrerror(errno));
    char block[1 << 16];
    for (size_t size; bytes->size <= MAX_DXF_BYTES && (size = VSIFReadL(block, 1, sizeof block, file)) > 0;)
        buffer_add(bytes, block, size);
    bool is_whole = VSIFEofL(file);
    VSIFCloseL(file);
    return is_whole || job_fail(job, "cannot read %s to its end", path);
}

/// Like `job_engine`, but where the library's message ends in a way out, this names the option for that.
static bool advise(Job *job, vesica_status status, const char *way_out, OptionId option)
{
    const char *cause = vesica_context_error(job->context), *ending = strstr(cause, way_out);
    if (ending && strcmp(ending, way_out) == 0)
        return job_fail(job, "%s with %s", cause, job_spelling(job, option));
    return status == VESICA_OK || job_fail(job, "%s", cause);
}

/// Lists the skipped entities for people and as JSON, and counts them.
static int64_t list_skipped(const vesica_drawing *drawing, Buffer *text, Buffer *json)
{
    int64_t total = 0, count;
    const char *kind;
    for (int i = 0; (kind = vesica_drawing_skipped(drawing, i, &count)); i++, total += count) {
        buffer_add_comma(text);
        buffer_print(text, "%lld %.40s", (long long)count, kind);
        buffer_add_comma(json);
        buffer_add_json(json, kind);
        buffer_print(json, ": %lld", (long long)count);
    }
    return total;
}

static void tell_skipped(Source *source, const vesica_drawing *drawing)
{
    Buffer text = {0}, members = {0}, json = {0};
    long long count = list_skipped(drawing, &text, &members);
    if (count > 0)
        job_warn(source->job, "%s: skipped %lld %s: %s", source->path, count,
                 count == 1 ? "entity" : "entities", text.at);
    buffer_print(&json, "{%s}", buffer_text(&members));
    summary_add(&source->job->summary,
                source->side == SIDE_INPUT ? "input_skipped_entities" : "method_skipped_entities", json.at,
                count > 0 ? CPLSPrintf("%lld", count) : NULL);
    buffer_free(&text);
    buffer_free(&members);
    buffer_free(&json);
}

/// Converts a drawing to the user's unit, or else to that of the job's first drawing that has one.
static bool convert_unit(Source *source, vesica_drawing *drawing, double chosen)
{
    Job *job = source->job;
    double own = vesica_drawing_unit(drawing), *common = &job->drawings->unit;
    *common = job_has(job, OPTION_UNITS) ? chosen : *common > 0 ? *common : own;
    source->unit = *common;
    if (own > 0 && *common > 0 && own != *common && chosen == 0)
        job_warn(
            job, "%s is converted from its unit, the %s, to the input's, the %s: %s none keeps its numbers",
            source->path, vesica_unit_name(own), vesica_unit_name(*common), job_spelling(job, OPTION_UNITS));
    return job_engine(job, vesica_drawing_set_unit(job->context, drawing, *common));
}

static int reading_options(const Source *source)
{
    const Job *job = source->job;
    return (job_has(job, OPTION_SKIP_FAILURES) ? VESICA_DXF_SKIP_DAMAGED : 0) |
           (job_has(job, OPTION_WIDTHS) ? VESICA_DXF_WIDTHS : 0) |
           (job_has(job, OPTION_KEEP_OTHER) && source->side == SIDE_INPUT ? VESICA_DXF_KEEP_OTHER : 0);
}

static vesica_status parse(const Source *source, const Buffer *bytes, vesica_drawing **drawing)
{
    Job *job = source->job;
    if (source->format == &SVG_SOURCE)
        return vesica_drawing_read_svg(job->context, buffer_text(bytes), bytes->size, source->path,
                                       source->chosen_layer, job_has(job, OPTION_SKIP_FAILURES), drawing);
    return vesica_drawing_read_dxf_with(job->context, buffer_text(bytes), bytes->size, source->path,
                                        source->chosen_layer, reading_options(source), drawing);
}

static void tell_widths(const Source *source, const vesica_drawing *drawing)
{
    long long count = vesica_drawing_count_ignored_widths(drawing);
    if (count > 0)
        job_warn(source->job, "%s: the width of %lld %s is ignored: %s reads the area that it covers",
                 source->path, count, count == 1 ? "polyline" : "polylines",
                 job_spelling(source->job, OPTION_WIDTHS));
}

static bool open_drawing(Source *source)
{
    static const OGRFieldType TYPES[] = {[VESICA_VALUE_INTEGER] = OFTInteger, OFTReal, OFTString};
    Job *job = source->job;
    vesica_drawing **drawing = &job->drawings->sides[source->side];
    double chosen = dxf_chosen_unit(job);
    Buffer bytes = {0};
    bool is_read = chosen >= 0 && read_file(job, source->path, &bytes) &&
                   advise(job, parse(source, &bytes, drawing), "leave it out", OPTION_SKIP_FAILURES) &&
                   (!job_has(job, OPTION_NEST) ||
                    job_engine(job, vesica_drawing_add_hole_fields(job->context, *drawing)));
    buffer_free(&bytes);
    if (!is_read)
        return false;
    vesica_context_set_rounded_input(job->context, true);
    tell_skipped(source, *drawing);
    tell_widths(source, *drawing);
    source->name = source->chosen_layer ? CPLStrdup(source->chosen_layer) : path_stem(source->path);
    source->type = wkbUnknown;
    vesica_value_type type;
    const char *name;
    for (int i = 0; (name = vesica_drawing_field(*drawing, i, &type)); i++)
        fields_append(source->fields, OGR_Fld_Create(name, TYPES[type]));
    return convert_unit(source, *drawing, chosen);
}

/// Both sides are open by now, and are fitted together.
static bool fit_drawings(Job *job)
{
    Drawings *drawings = job->drawings;
    vesica_drawing **first = drawings->sides + !drawings->sides[SIDE_INPUT];
    size_t count = drawings->sides[SIDE_INPUT] && drawings->sides[SIDE_METHOD] ? 2 : 1;
    drawings->is_fitted = true;
    if (!advise(job,
                vesica_drawings_fit(job->context, first, count, job_number(job, OPTION_MAX_ERROR, 0),
                                    job_has(job, OPTION_NEST)),
                "allow a larger error", OPTION_MAX_ERROR))
        return false;
    double error = vesica_context_error_bound(job->context);
    job->reading_error += error;
    for (size_t i = 0; i < count; i++)
        if (vesica_drawing_warning(first[i]))
            job_warn(job, "%s", vesica_drawing_warning(first[i]));
    job_trace(job, error > 0 && job->sink && job->sink->restores_curves);
    return true;
}

static bool add_feature(Source *source, int64_t index, OGRFeatureH feature)
{
    Job *job = source->job;
    const vesica_drawing *drawing = job->drawings->sides[source->side];
    Wkb wkb;
    int64_t entity, before = source->count;
    if (!job_engine(job,
                    vesica_drawing_feature(job->context, drawing, index, &wkb.bytes, &wkb.size, &entity)))
        return false;
    OGR_F_SetFID(feature, entity);
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++) {
        const char *text;
        double number;
        vesica_value_type type = vesica_drawing_value(drawing, index, i, &text, &number);
        if (type == VESICA_VALUE_NULL)
            OGR_F_UnsetField(feature, i);
        else if (type == VESICA_VALUE_TEXT)
            OGR_F_SetFieldString(feature, i, text);
        else
            OGR_F_SetFieldDouble(feature, i, number);
    }
    bool is_added = source_add(source, feature, wkb);
    if (source->count > before)
        buffer_add(&job->drawings->features[source->side], &index, sizeof index);
    return is_added;
}

static bool load_drawing(Source *source)
{
    Drawings *drawings = source->job->drawings;
    OGRFeatureH feature = OGR_F_Create(source->fields);
    bool is_loaded = drawings->is_fitted || fit_drawings(source->job);
    for (int64_t i = 0; is_loaded && i < vesica_drawing_count(drawings->sides[source->side]); i++)
        is_loaded = add_feature(source, i, feature);
    OGR_F_Destroy(feature);
    return is_loaded;
}

void drawings_conclude(Job *job)
{
    Drawings *drawings = job->drawings;
    if (drawings->unit > 0)
        summary_add_text(&job->summary, "units", vesica_unit_symbol(drawings->unit));
    for (int side = 0; side < 2; side++) {
        vesica_drawing_free(drawings->sides[side]);
        buffer_free(&drawings->features[side]);
    }
    job->drawings = NULL;
}

const SourceFormat DXF_SOURCE = {"DXF", "dxf", open_drawing, load_drawing, NULL};
const SourceFormat SVG_SOURCE = {"SVG", "svg svgz", open_drawing, load_drawing, NULL};
