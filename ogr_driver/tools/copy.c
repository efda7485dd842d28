// make-valid and convert, which write each feature of the input once, in order and with its id.
#include "io/paths.h"
#include "io/pieces.h"
#include "io/reprojection.h"
#include "tools/one_layer.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    OneLayer *tool;
    bool repairs;
    Replacements pieces; ///< What the engine made of the features, if it repairs them.
} Copy;

static bool make_pieces(Copy *copy)
{
    Job *job = copy->tool->job;
    Source *source = &copy->tool->source;
    // A feature without a piece must mean that nothing is left of it, so the engine takes no share.
    return job_engine(job, vesica_context_set_part(job->context, 1, 1)) &&
           job_engine(
               job, vesica_context_set_repair_method(job->context, job_choice(job, OPTION_REPAIR_METHOD))) &&
           job_engine(job,
                      vesica_layer_make_valid(job->context, source->layer, replacements_keep, &copy->pieces));
}

static bool input_fits_its_type(Source *source)
{
    bool is_straight = geometry_type_dimension(source->type) > 0 && !OGR_GT_IsNonLinear(source->type);
    if (is_straight && source->shape.curved)
        return false;
    for (int64_t i = 0; i < source->count; i++) {
        Wkb wkb = source_geometry(source, i);
        if (wkb.bytes && !conform_is_whole(wkb_type(wkb), source->type))
            return false;
    }
    return true;
}

/// The layer keeps its type if it can. If a repair gave a single geometry several parts, the layer
/// becomes one of any type, since a multi-type would change the bytes of the valid features too.
static void choose_type(Copy *copy, bool changes_all)
{
    Source *source = &copy->tool->source;
    Result *result = &copy->tool->result;
    bool is_declared = wkbFlatten(source->type) != wkbUnknown;
    result->has_own_type =
        input_fits_its_type(source) && (!changes_all || (is_declared && copy->pieces.all_fit));
    result->type = copy->pieces.all_fit ? source->type : wkbUnknown;
}

/// A feature of which nothing is left is written without geometry.
static bool write_feature(Copy *copy, int64_t index)
{
    OneLayer *tool = copy->tool;
    Wkb wkb;
    Provenance provenance;
    if (replacements_have(&copy->pieces, index))
        return replacements_get(&copy->pieces, index, &wkb, &provenance) &&
               result_write_kept(&tool->result, wkb, provenance, &index, 1);
    wkb = source_geometry(&tool->source, index);
    double box[4];
    if (copy->repairs && wkb.bytes &&
        (vesica_extent(tool->result.context, wkb.bytes, wkb.size, box) != VESICA_OK || box[0] <= box[2])) {
        job_warn(tool->job, "nothing is left of feature %lld: writing it without geometry",
                 (long long)source_id(&tool->source, index));
        wkb = (Wkb){0};
    }
    return result_write_unchanged(&tool->result, wkb, index);
}

static bool write_features(Copy *copy)
{
    OneLayer *tool = copy->tool;
    int64_t first = 0, end = tool->source.count;
    if (job_has(tool->job, OPTION_PART)) {
        const double *share = job_numbers(tool->job, OPTION_PART);
        first = end * ((int64_t)share[0] - 1) / (int64_t)share[1];
        end = end * (int64_t)share[0] / (int64_t)share[1];
    }
    for (int64_t i = first; i < end; i++)
        if (!result_inherit(&tool->result, &tool->source, i) || !write_feature(copy, i))
            return false;
    return true;
}

static bool copy_layer(OneLayer *tool);

/// Slivers whose sides have crossed will be merged away. With finer images, few are that thin.
static bool copy_with_finer_images(OneLayer *tool)
{
    tool->source.is_fine = true;
    return copy_layer(tool);
}

static bool copy_layer(OneLayer *tool)
{
    Source *source = &tool->source;
    Result *result = &tool->result;
    source->keeps_geometry = true;
    vesica_context_set_keep_broken(tool->job->context, tool->job->tool->variant == COPY_MAKE_VALID);
    result->name = tool->job->copies_tables ? source->name : NULL;
    if (!result_take_fields(result, source, "") || !one_layer_load(tool))
        return false;
    if (source->spoiled.size > 0 && !source->is_fine && path_is_local(source->path)) {
        tool->job->reading_error = 0;
        return one_layer_run(tool->job, copy_with_finer_images);
    }
    if (!result_fit_curves(result, source->srs, source->shape))
        return false;

    result->keeps_ids = source->has_lasting_ids;
    result->keeps_rows = true;
    bool may_cross = source->reprojection && (source->shape.dimensions & HAS_AREAS) &&
                     job_has(tool->job, OPTION_OUTPUT_CRS);
    double room = source->spoiled.size > 0 ? reprojection_error(source->reprojection) : 0;
    if (!job_snaps(tool->job))
        vesica_context_set_tolerance(tool->job->context, may_cross ? fmax(room, LEAST_TOLERANCE) : 0);
    bool changes_all = source->type != wkbNone && (result->flattens || job_snaps(tool->job) || may_cross);
    bool repairs = changes_all || tool->job->tool->variant == COPY_MAKE_VALID;
    Copy copy = {tool, repairs, replacements_new(tool->job, source->count, source->type)};
    bool done = !repairs || make_pieces(&copy);
    choose_type(&copy, changes_all);
    done = done && result_begin(result, source->srs, source->shape) && write_features(&copy);
    replacements_free(&copy.pieces);
    return done && one_layer_report_invalid(tool);
}

bool run_copy(Job *job)
{
    bool may_copy_all = job->tool->variant == COPY_CONVERT && job->sink->holds_many_layers &&
                        !job_has(job, OPTION_INPUT_LAYER) && !job_has(job, OPTION_OUTPUT_LAYER);
    char **layers = may_copy_all ? source_list_layers(job) : NULL;
    job->copies_tables = layers != NULL;
    bool done = layers || one_layer_run(job, copy_layer);
    for (char **layer = layers; done && layer && *layer; layer++) {
        double error_before = job->reading_error;
        job->reading_error = 0;
        job_unset(job, OPTION_INPUT_LAYER);
        done = job_set(job, OPTION_INPUT_LAYER, *layer) && one_layer_run(job, copy_layer);
        job->reading_error = fmax(job->reading_error, error_before);
    }
    CSLDestroy(layers);
    return done;
}
