// planarize, node and polygonize, which write the faces or the edges of a layer's planar map.
#include "dxf/areas.h"
#include "io/geometry.h"
#include "tools/one_layer.h"

typedef struct {
    OneLayer *tool;
    int count_field, ids_field;
    Buffer ids;
    Buffer dangles_json;
    int64_t dangles;
    VECTOR(Buffer) faces;
} Cells;

static int write_cell(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    Cells *cells = user;
    Result *result = &cells->tool->result;
    if (count > 0) {
        buffer_clear(&cells->ids);
        one_layer_list_ids(cells->tool, parents, count, ",", &cells->ids);
        OGR_F_SetFieldInteger(result->feature, cells->count_field, (int)count);
        OGR_F_SetFieldString(result->feature, cells->ids_field, cells->ids.at);
    }
    return !(result_inherit(result, &cells->tool->source, count > 0 ? parents[0] : -1) &&
             result_write(result, (Wkb){wkb, size}, parents, count));
}

static int report_dangle(void *user, const unsigned char *wkb, size_t size, const int64_t *parents,
                         size_t count)
{
    Cells *cells = user;
    Job *job = cells->tool->job;
    vesica_context *context = cells->tool->result.context;
    char *wkt = NULL;
    if (vesica_to_wkt(context, wkb, size, &wkt) != VESICA_OK)
        return !job_fail(job, "%s", vesica_context_error(context));
    buffer_clear(&cells->ids);
    one_layer_list_ids(cells->tool, parents, count, ",", &cells->ids);
    if (job_has(job, OPTION_JSON))
        buffer_print(&cells->dangles_json, "%s\n    {\"ids\": [%s], \"wkt\": \"%s\"}",
                     cells->dangles > 0 ? "," : "", buffer_text(&cells->ids), wkt);
    if (job->host.list && !job_has(job, OPTION_QUIET)) {
        Buffer line = {0};
        buffer_print(&line, "feature%s %s: dangle %s", count == 1 ? "" : "s", buffer_text(&cells->ids), wkt);
        job->host.list(job->host.user, line.at);
        buffer_free(&line);
    }
    cells->dangles++;
    vesica_free(wkt);
    return 0;
}

/// With --nest, the faces wait until it is known which of them fill the holes of others.
static int keep_face(void *user, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    (void)parents, (void)count;
    Cells *cells = user;
    Buffer face = {0};
    buffer_add(&face, wkb, size);
    APPEND(cells->faces, face);
    return 0;
}

static bool write_solid_faces(Cells *cells)
{
    Figure face = {0}, shells = {0};
    for (size_t i = 0; i < cells->faces.count; i++) {
        figure_read_wkb(&face, wkb_in(&cells->faces.at[i]));
        figure_copy_trail(&shells, &face, 0, TRAIL_SHELL);
    }
    Nesting *nestings = CPLCalloc(cells->faces.count, sizeof *nestings);
    bool written = areas_nest(cells->tool->job, &shells, nestings);
    for (size_t i = 0; written && i < cells->faces.count; i++)
        if (nestings[i].role == TRAIL_SHELL)
            written = result_write(&cells->tool->result, wkb_in(&cells->faces.at[i]), NULL, 0);
    CPLFree(nestings);
    figure_free(&face);
    figure_free(&shells);
    return written;
}

static bool polygonize(Cells *cells)
{
    Job *job = cells->tool->job;
    vesica_piece_fn take = job_has(job, OPTION_NEST) ? keep_face : write_cell;
    buffer_print(&cells->dangles_json, "[");
    if (!job_engine(job, vesica_layer_polygonize(job->context, cells->tool->source.layer, take, report_dangle,
                                                 cells)) ||
        (cells->faces.count > 0 && !write_solid_faces(cells)))
        return false;
    buffer_print(&cells->dangles_json, "]");
    summary_add_list(&job->summary, "dangles", cells->dangles_json.at, cells->dangles);
    if (cells->dangles > 0)
        job_warn(job, "%lld stretch%s no area", (long long)cells->dangles,
                 cells->dangles == 1 ? " dangles, and bounds" : "es dangle, and bound");
    return true;
}

static bool compute(Cells *cells, int kind)
{
    OneLayer *tool = cells->tool;
    Job *job = tool->job;
    Shape shape = tool->source.shape;
    shape.dimensions = kind == CELLS_NODE ? HAS_LINES : HAS_AREAS;
    if (!result_begin(&tool->result, tool->source.srs, shape))
        return false;
    if (kind == CELLS_POLYGONIZE)
        return polygonize(cells);
    if (kind == CELLS_NODE)
        return job_engine(job, vesica_layer_node(job->context, tool->source.layer, write_cell, cells));
    return job_engine(job, vesica_layer_planarize(job->context, tool->source.layer, write_cell, cells)) &&
           one_layer_report_invalid(tool);
}

static bool write_cells(OneLayer *tool)
{
    int kind = tool->job->tool->variant;
    Cells cells = {.tool = tool};
    if (kind == CELLS_NODE && !result_take_fields(&tool->result, &tool->source, ""))
        return false;
    if (kind != CELLS_POLYGONIZE) {
        cells.count_field = result_add_field(&tool->result, "count", OFTInteger);
        cells.ids_field = result_add_field(&tool->result, "ids", OFTString);
    }
    bool done = one_layer_load(tool) && compute(&cells, kind);
    for (size_t i = 0; i < cells.faces.count; i++)
        buffer_free(&cells.faces.at[i]);
    CPLFree(cells.faces.at);
    buffer_free(&cells.ids);
    buffer_free(&cells.dangles_json);
    return done;
}

bool run_cells(Job *job)
{
    return one_layer_run(job, write_cells);
}
