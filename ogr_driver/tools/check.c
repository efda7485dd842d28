// Lists the faults of a layer.
#include "tools/one_layer.h"

#include <ogr_api.h>

enum { FIELD_IDS, FIELD_REASON, FIELD_X, FIELD_Y };

typedef struct {
    OneLayer *tool;
    int64_t count;
    Buffer json, ids;
} Faults;

static void add_json(Faults *faults, const char *reason, double x, double y)
{
    Buffer *json = &faults->json;
    buffer_print(json, "%s\n    {\"ids\": [%s], \"reason\": ", faults->count > 0 ? "," : "",
                 buffer_text(&faults->ids));
    buffer_add_json(json, reason);
    buffer_print(json, ", \"x\": ");
    buffer_add_number(json, x);
    buffer_print(json, ", \"y\": ");
    buffer_add_number(json, y);
    buffer_print(json, "}");
}

static void list(Faults *faults, const char *reason, double x, double y, size_t feature_count)
{
    Buffer line = {0};
    buffer_print(&line, "feature%s %s: %s at ", feature_count == 1 ? "" : "s", buffer_text(&faults->ids),
                 reason);
    geometry_print_place(&line, x, y);
    Host host = faults->tool->job->host;
    host.list(host.user, line.at);
    buffer_free(&line);
}

static int take_fault(void *user, const char *reason, double x, double y, const unsigned char *bytes,
                      size_t size, const int64_t *features, size_t feature_count)
{
    Faults *faults = user;
    Job *job = faults->tool->job;
    Result *result = &faults->tool->result;
    buffer_clear(&faults->ids);
    one_layer_list_ids(faults->tool, features, feature_count, ",", &faults->ids);
    if (job->host.list)
        list(faults, reason, x, y, feature_count);
    if (job_has(job, OPTION_JSON))
        add_json(faults, reason, x, y);
    faults->count++;

    Wkb wkb = {bytes, size};
    if (job->observer)
        job->observer->fault(job->observer, reason, x, y, wkb);
    OGR_F_SetFieldString(result->feature, FIELD_IDS, buffer_text(&faults->ids));
    OGR_F_SetFieldString(result->feature, FIELD_REASON, reason);
    OGR_F_SetFieldDouble(result->feature, FIELD_X, x);
    OGR_F_SetFieldDouble(result->feature, FIELD_Y, y);
    return !result_write_unobserved(result, wkb);
}

/// An invalid feature gives a point, and an overlap or a gap gives its area.
static bool begin_layer(OneLayer *tool, bool is_coverage)
{
    Result *result = &tool->result;
    result_add_field(result, "ids", OFTString);
    result_add_field(result, "reason", OFTString);
    result_add_field(result, "x", OFTReal);
    result_add_field(result, "y", OFTReal);
    result->has_own_type = true;
    result->type = is_coverage ? wkbUnknown : wkbPoint;
    return result_begin(result, tool->source.srs,
                        is_coverage ? tool->source.shape : (Shape){.dimensions = HAS_POINTS});
}

static bool check(OneLayer *tool)
{
    Job *job = tool->job;
    bool is_coverage = job_has(job, OPTION_COVERAGE);
    vesica_context_set_keep_broken(job->context, true);
    if (!one_layer_load(tool) || !begin_layer(tool, is_coverage))
        return false;
    vesica_layer *layer = tool->source.layer;
    Faults faults = {.tool = tool};
    buffer_print(&faults.json, "[");
    bool done = job_engine(job, vesica_layer_check(job->context, layer, take_fault, &faults)) &&
                (!is_coverage ||
                 job_engine(job, vesica_layer_check_coverage(job->context, layer, take_fault, &faults)));
    buffer_print(&faults.json, "]");
    summary_add_count(&job->summary, "checked", tool->source.count);
    summary_add_list(&job->summary, "faults", faults.json.at, faults.count);
    job->found_faults = faults.count > 0;
    buffer_free(&faults.json);
    buffer_free(&faults.ids);
    return done;
}

bool run_check(Job *job)
{
    return one_layer_run(job, check);
}
