// planarize, node and polygonize, which write the faces or the edges of a layer's planar map.
#include "io/pieces.h"
#include "tools/one_layer.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct {
    OneLayer *tool;
    int count_field, ids_field;
    Buffer ids;
    Buffer dangles_json;
    int64_t dangles;
    Pieces faces;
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
    return !pieces_add(&((Cells *)user)->faces, (Wkb){wkb, size});
}

static bool write_solid_faces(Cells *cells)
{
    Job *job = cells->tool->job;
    int64_t count = records_count(cells->faces.geometries);
    unsigned char *is_hole = CPLMalloc((size_t)count + 1);
    vesica_layer *layer = NULL;
    Wkb wkb;
    Provenance provenance;
    bool done = job_engine(job, vesica_layer_new(job->context, &layer));
    for (int64_t i = 0; done && i < count; i++)
        done = pieces_get(&cells->faces, i, &wkb, &provenance) &&
               job_engine(job, vesica_layer_add(job->context, layer, wkb.bytes, wkb.size));
    done = done && job_engine(job, vesica_layer_find_holes(job->context, layer, is_hole));
    for (int64_t i = 0; done && i < count; i++)
        done = is_hole[i] || (pieces_get(&cells->faces, i, &wkb, &provenance) &&
                              result_write_kept(&cells->tool->result, wkb, provenance, NULL, 0));
    vesica_layer_free(layer);
    CPLFree(is_hole);
    return done;
}

/// The least number of one digit that is clearly more than a width.
static double tolerance_for(double width)
{
    const double margin = 1.01;
    int exponent = (int)floor(log10(margin * width));
    return CPLAtof(CPLSPrintf("%de%d", (int)(margin * width / pow(10, exponent)) + 1, exponent));
}

/// Says how to close the smallest gap, unless there is none or the layer is too large to tell.
static bool advise_on_gap(Cells *cells, Buffer *advice)
{
    Job *job = cells->tool->job;
    double width, place[2];
    vesica_status status =
        vesica_layer_find_smallest_gap(job->context, cells->tool->source.layer, &width, place);
    if (status == VESICA_LIMIT || (status == VESICA_OK && isinf(width)))
        return true;
    if (!job_engine(job, status))
        return false;
    summary_add_number(&job->summary, "smallest_gap", width);
    summary_add_number(&job->summary, "closing_tolerance", tolerance_for(width));
    buffer_print(advice, ": the smallest gap is %.3g, at ", width);
    geometry_print_place(advice, place[0], place[1]);
    buffer_print(advice, ", and %s %g would close it", job_spelling(job, OPTION_TOLERANCE),
                 tolerance_for(width));
    return true;
}

static bool warn_of_dangles(Cells *cells)
{
    Buffer advice = {0};
    bool done = advise_on_gap(cells, &advice);
    if (done)
        job_warn(cells->tool->job, "%lld stretch%s no area%s", (long long)cells->dangles,
                 cells->dangles == 1 ? " dangles, and bounds" : "es dangle, and bound", buffer_text(&advice));
    buffer_free(&advice);
    return done;
}

static bool polygonize(Cells *cells)
{
    Job *job = cells->tool->job;
    vesica_piece_fn take = job_has(job, OPTION_NEST) ? keep_face : write_cell;
    buffer_print(&cells->dangles_json, "[");
    if (!job_engine(job, vesica_layer_polygonize(job->context, cells->tool->source.layer, take, report_dangle,
                                                 cells)) ||
        (job_has(job, OPTION_NEST) && !write_solid_faces(cells)))
        return false;
    buffer_print(&cells->dangles_json, "]");
    summary_add_list(&job->summary, "dangles", cells->dangles_json.at, cells->dangles);
    return cells->dangles == 0 || warn_of_dangles(cells);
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
    if (kind == CELLS_NODE && !result_take_fields(&tool->result, &tool->source, ""))
        return false;
    Cells cells = {.tool = tool, .faces = pieces_new(tool->job)};
    if (kind != CELLS_POLYGONIZE) {
        cells.count_field = result_add_field(&tool->result, "count", OFTInteger);
        cells.ids_field = result_add_field(&tool->result, "ids", OFTString);
    }
    bool done = one_layer_load(tool) && compute(&cells, kind);
    pieces_free(&cells.faces);
    buffer_free(&cells.ids);
    buffer_free(&cells.dangles_json);
    return done;
}

bool run_cells(Job *job)
{
    return one_layer_run(job, write_cells);
}
