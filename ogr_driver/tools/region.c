// region, which writes the part of a box where an expression holds.
#include "tools/algebraic.h"

#include <math.h>
#include <string.h>

typedef struct {
    Job *job;
    OGRSpatialReferenceH srs;
    vesica_region *region;
    Result result;
    unsigned char *wkb;
    size_t size;
    Buffer changes_json;
    int64_t changes;
} RegionTool;

static void note_change(void *user, const char *change, double x, double y)
{
    RegionTool *tool = user;
    Buffer *json = &tool->changes_json;
    buffer_print(json, "%s{\"change\": \"%s\", \"x\": ", tool->changes++ > 0 ? ", " : "", change);
    buffer_add_number(json, x);
    buffer_print(json, ", \"y\": ");
    buffer_add_number(json, y);
    buffer_print(json, "}");
}

static bool move_region(RegionTool *tool)
{
    static const double NO_SHIFT[2];
    Job *job = tool->job;
    const double *shift = job_has(job, OPTION_TRANSLATE) ? job_numbers(job, OPTION_TRANSLATE) : NO_SHIFT;
    vesica_region *unmoved = tool->region;
    buffer_print(&tool->changes_json, "[");
    bool moved =
        job_engine(job, vesica_region_transform(job->context, unmoved, job_number(job, OPTION_ROTATE, 0),
                                                shift[0], shift[1], note_change, tool, &tool->region));
    buffer_print(&tool->changes_json, "]");
    vesica_region_free(unmoved);
    summary_add_list(&job->summary, "topology_changes", tool->changes_json.at, tool->changes);
    if (moved && tool->changes > 0)
        job_warn(job, "rounding joined parts of the moved region in %lld place%s", (long long)tool->changes,
                 tool->changes == 1 ? "" : "s");
    return moved;
}

static bool fit_region(RegionTool *tool)
{
    Job *job = tool->job;
    vesica_free(tool->wkb);
    double max_error = job_number(job, OPTION_MAX_ERROR, 0);
    return job_engine(job,
                      vesica_region_to_wkb(job->context, tool->region, max_error, &tool->wkb, &tool->size));
}

static bool write_region(RegionTool *tool)
{
    Job *job = tool->job;
    Result *result = &tool->result;
    size_t arcs = 0;
    double box[4];
    if (!fit_region(tool) ||
        !job_engine(job, vesica_count_arcs(job->context, tool->wkb, tool->size, &arcs)) ||
        !job_engine(job, vesica_extent(job->context, tool->wkb, tool->size, box)))
        return false;
    Shape shape = {HAS_AREAS, .curved = arcs > 0, .extent = fmax(0, fmax(box[2] - box[0], box[3] - box[1]))};
    int area_field = result_add_field(result, "area", OFTReal);
    int cells_field = result_add_field(result, "cells", OFTInteger);
    if (!result_begin(result, tool->srs, shape) || (result->flattens && !fit_region(tool)))
        return false;
    if (box[0] > box[2]) {
        job_warn(job, "the region is %s", vesica_region_cells(tool->region) ? "too thin to write" : "empty");
        return true;
    }
    OGR_F_SetFieldDouble(result->feature, area_field, vesica_region_area(tool->region));
    OGR_F_SetFieldInteger(result->feature, cells_field, (int)vesica_region_cells(tool->region));
    return result_write(result, (Wkb){tool->wkb, tool->size}, (int64_t[]){0}, 1);
}

static bool make_region(RegionTool *tool)
{
    Job *job = tool->job;
    const char *text = job_text(job, OPTION_EXPRESSION, "");
    const double *box;
    job_stage(job, SHARE_COMPUTED);
    if (!algebraic_check_method(job) || !algebraic_box(job, true, &box) || !algebraic_srs(job, &tool->srs) ||
        !job_engine(job, vesica_region_from_expression(job->context, text, strlen(text), box,
                                                       algebraic_method(job), &tool->region)))
        return false;
    job_stage(job, SHARE_CHECKED);
    if ((job_has(job, OPTION_ROTATE) || job_has(job, OPTION_TRANSLATE)) && !move_region(tool))
        return false;
    summary_add_number(&job->summary, "area", vesica_region_area(tool->region));
    summary_add_count(&job->summary, "cells", vesica_region_cells(tool->region));
    Doubts doubts = {0};
    vesica_region_doubts(job->context, tool->region, doubts_add, &doubts);
    algebraic_summarize_proof(job, vesica_region_certified(tool->region), &doubts);
    return !(job->sink || job->observer) || write_region(tool);
}

bool run_region(Job *job)
{
    RegionTool tool = {.job = job};
    result_init(&tool.result, job, NULL);
    bool done = make_region(&tool);
    result_free(&tool.result);
    if (tool.srs)
        OSRRelease(tool.srs);
    vesica_region_free(tool.region);
    vesica_free(tool.wkb);
    buffer_free(&tool.changes_json);
    return done;
}
