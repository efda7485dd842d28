// make-valid and convert, which write each feature of the input once, in order and with its id.
#include "io/paths.h"
#include "tools/one_layer.h"
#include "tools/rows.h"

#include <cpl_string.h>
#include <math.h>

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
    bool repairs = tool->job->tool->variant == COPY_MAKE_VALID;
    source->keeps_geometry = true;
    vesica_context_set_keep_broken(tool->job->context, repairs);
    result->name = tool->job->copies_tables ? source->name : NULL;
    if (!result_take_fields(result, source, "") || !one_layer_load(tool))
        return false;
    if (source->spoiled.size > 0 && !source->is_fine && path_is_local(source->path)) {
        tool->job->reading_error = 0;
        return one_layer_run(tool->job, copy_with_finer_images);
    }
    Rows rows = rows_new(source, result);
    bool done = rows_begin_copy(&rows, repairs ? ROWS_REPAIRED : ROWS_SNAPPED) && rows_write_all(&rows);
    rows_free(&rows);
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
