// arrange, which counts and writes the vertices, edges and faces of curves in a box.
//
// Each cell's id is its index from 1, and face 0 is the outside of the box.
#include "io/geometry.h"
#include "tools/algebraic.h"
#include "tools/curves.h"

#include <cpl_string.h>
#include <math.h>

typedef struct {
    Job *job;
    CurveInput input;
    OGRSpatialReferenceH named_srs, srs;
    vesica_arrangement *arrangement;
    Shape shape;
    double max_error;

    Result result; ///< The layer that is being written.
    int64_t next_edge, faces_written;
    Buffer ids;
} ArrangeTool;

static void add_integer_fields(Result *result, const char *const *names)
{
    for (; *names; names++)
        result_add_field(result, *names, OFTInteger);
}

static void set_integers(Result *result, const int64_t *values, int count)
{
    for (int i = 0; i < count; i++)
        OGR_F_SetFieldInteger64(result->feature, i, values[i]);
}

static bool begin_layer(ArrangeTool *tool, int dimensions, OGRwkbGeometryType own_type)
{
    Shape shape = tool->shape;
    shape.dimensions = dimensions;
    shape.curved &= dimensions != HAS_POINTS;
    tool->result.has_own_type = own_type != wkbUnknown;
    tool->result.type = own_type;
    return result_begin(&tool->result, tool->srs, shape);
}

/// Writes a point in ISO WKB.
static bool write_point(Result *result, double x, double y)
{
    double place[] = {x, y};
    unsigned char wkb[5 + sizeof place] = {wkbNDR, wkbPoint};
    CPL_LSBPTR64(&place[0]);
    CPL_LSBPTR64(&place[1]);
    memcpy(wkb + sizeof wkb - sizeof place, place, sizeof place);
    return result_write(result, (Wkb){wkb, sizeof wkb}, NULL, 0);
}

static bool write_vertices(ArrangeTool *tool)
{
    Result *result = &tool->result;
    bool has_digits = job_number(tool->job, OPTION_DIGITS, 0) > 0;
    add_integer_fields(result, (const char *[]){"id", "degree", NULL});
    if (has_digits) {
        result_add_field(result, "x_digits", OFTString);
        result_add_field(result, "y_digits", OFTString);
    }
    bool is_written = begin_layer(tool, HAS_POINTS, wkbPoint);
    for (int64_t i = 0; is_written && i < vesica_arrangement_count(tool->arrangement, VESICA_COUNT_VERTICES);
         i++) {
        double place[2];
        int64_t values[] = {i + 1, 0};
        const char *x, *y;
        vesica_arrangement_vertex(result->context, tool->arrangement, i, place, &values[1]);
        set_integers(result, values, COUNT_OF(values));
        if (has_digits &&
            vesica_arrangement_vertex_digits(result->context, tool->arrangement, i, &x, &y) == VESICA_OK) {
            OGR_F_SetFieldString(result->feature, COUNT_OF(values), x);
            OGR_F_SetFieldString(result->feature, COUNT_OF(values) + 1, y);
        }
        is_written = write_point(result, place[0], place[1]);
    }
    return is_written;
}

static int write_edge(void *user, const unsigned char *wkb, size_t size, const int64_t *curves, size_t count)
{
    ArrangeTool *tool = user;
    Result *result = &tool->result;
    int64_t values[5] = {tool->next_edge++};
    vesica_arrangement_edge(result->context, tool->arrangement, values[0], values + 1, values + 3);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i]++;
    set_integers(result, values, COUNT_OF(values));
    buffer_clear(&tool->ids);
    for (size_t i = 0; i < count; i++)
        buffer_print(&tool->ids, "%s%lld", i > 0 ? "," : "",
                     (long long)curve_input_id(&tool->input, curves[i]));
    OGR_F_SetFieldString(result->feature, COUNT_OF(values), buffer_text(&tool->ids));
    return !result_write(result, (Wkb){wkb, size}, curves, count > 0);
}

static bool write_edges(ArrangeTool *tool)
{
    Job *job = tool->job;
    add_integer_fields(&tool->result,
                       (const char *[]){"id", "source", "target", "left_face", "right_face", NULL});
    result_add_field(&tool->result, "curves", OFTString);
    return begin_layer(tool, HAS_LINES, tool->shape.curved ? wkbCompoundCurve : wkbLineString) &&
           job_engine(job, vesica_arrangement_edges(job->context, tool->arrangement, tool->max_error,
                                                    write_edge, tool));
}

static int write_face(void *user, const unsigned char *wkb, size_t size, const int64_t *face, size_t count)
{
    ArrangeTool *tool = user;
    double area;
    int64_t values[] = {*face + 1, 0};
    vesica_arrangement_face(tool->result.context, tool->arrangement, *face, &area, &values[1]);
    set_integers(&tool->result, values, COUNT_OF(values));
    OGR_F_SetFieldDouble(tool->result.feature, COUNT_OF(values), area);
    tool->faces_written++;
    return !result_write(&tool->result, (Wkb){wkb, size}, face, count);
}

static bool write_faces(ArrangeTool *tool)
{
    Job *job = tool->job;
    add_integer_fields(&tool->result, (const char *[]){"id", "depth", NULL});
    result_add_field(&tool->result, "area", OFTReal);
    if (!begin_layer(tool, HAS_AREAS, wkbUnknown) ||
        !job_engine(job, vesica_arrangement_faces(job->context, tool->arrangement, tool->max_error,
                                                  write_face, tool)))
        return false;
    int64_t missing = vesica_arrangement_count(tool->arrangement, VESICA_COUNT_FACES) - tool->faces_written;
    if (missing > 0)
        job_warn(job, "leaving out %lld face%s too thin to write", (long long)missing,
                 missing == 1 ? "" : "s");
    return true;
}

static bool write_circle_geometry(ArrangeTool *tool, double x, double y, double radius, int64_t curve)
{
    Job *job = tool->job;
    OGRGeometryH circle = OGR_G_CreateGeometry(wkbCircularString);
    for (int i = 0; i < 3; i++)
        OGR_G_AddPoint_2D(circle, i == 1 ? x + radius : x - radius, y);
    Buffer bytes = {0};
    Wkb wkb = geometry_to_wkb(circle, &bytes);
    unsigned char *chords = NULL;
    bool is_made = !tool->result.flattens ||
                   job_engine(job, vesica_make_valid(job->context, wkb.bytes, wkb.size, &chords, &wkb.size));
    bool is_written =
        is_made && result_write(&tool->result, chords ? (Wkb){chords, wkb.size} : wkb, &curve, 1);
    vesica_free(chords);
    buffer_free(&bytes);
    OGR_G_DestroyGeometry(circle);
    return is_written;
}

static int write_circle(void *user, int64_t curve, double x, double y, double radius, double shift)
{
    ArrangeTool *tool = user;
    const double values[] = {x, y, radius, shift};
    OGR_F_SetFieldInteger64(tool->result.feature, 0, curve_input_id(&tool->input, curve));
    for (int i = 0; i < (int)COUNT_OF(values); i++)
        OGR_F_SetFieldDouble(tool->result.feature, i + 1, values[i]);
    return !write_circle_geometry(tool, x, y, radius, curve);
}

static bool write_circles(ArrangeTool *tool)
{
    static const char *const NUMBERS[] = {"x", "y", "radius", "shift"};
    Result *result = &tool->result;
    result_add_field(result, "curve", OFTInteger64);
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        result_add_field(result, NUMBERS[i], OFTReal);
    tool->shape.curved = true; // Even if no circle reaches into the box.
    return begin_layer(tool, HAS_LINES, wkbCompoundCurve) &&
           vesica_arrangement_circles(result->context, tool->arrangement, write_circle, tool) == VESICA_OK;
}

static const struct {
    const char *name;
    bool (*write)(ArrangeTool *tool);
} LAYERS[] = {
    {"vertices", write_vertices}, {"edges", write_edges}, {"faces", write_faces}, {"circles", write_circles}};

/// Only the method perturb has the last layer.
static size_t count_layers(const Job *job)
{
    return COUNT_OF(LAYERS) - !algebraic_method_is(job, "perturb");
}

static bool check_chosen_layer(Job *job)
{
    const char *chosen = job_text(job, OPTION_OUTPUT_LAYER, NULL);
    for (size_t i = 0; chosen && i < count_layers(job); i++)
        if (EQUAL(chosen, LAYERS[i].name))
            return true;
    return !chosen || job_misuse(job,
                                 "%s: arrange has no layer '%s': choose vertices, edges or faces, or circles "
                                 "with the method perturb",
                                 job_spelling(job, OPTION_OUTPUT_LAYER), chosen);
}

/// Stops the edges at the first that has an arc.
static int find_arc(void *user, const unsigned char *wkb, size_t size, const int64_t *curves, size_t count)
{
    (void)curves;
    (void)count;
    return *(bool *)user = wkbFlatten(wkb_type((Wkb){wkb, size})) != wkbLineString;
}

static bool write_layers(ArrangeTool *tool, const double *box)
{
    Job *job = tool->job;
    tool->shape.extent = box ? fmax(box[2] - box[0], box[3] - box[1]) : tool->input.source.shape.extent;
    tool->max_error = job_number(job, OPTION_MAX_ERROR, 0);
    vesica_status status = vesica_arrangement_edges(job->context, tool->arrangement, tool->max_error,
                                                    find_arc, &tool->shape.curved);
    if (!tool->shape.curved && !job_engine(job, status))
        return false;
    bool is_written = true;
    for (size_t i = 0; is_written && i < count_layers(job); i++) {
        result_init(&tool->result, job, LAYERS[i].name);
        is_written = !(tool->result.is_wanted || job->observer) || LAYERS[i].write(tool);
        result_free(&tool->result);
    }
    return is_written;
}

static void summarize(Job *job, const vesica_arrangement *arrangement)
{
    static const char *const KEYS[] = {
        [VESICA_COUNT_VERTICES] = "vertices",
        [VESICA_COUNT_EDGES] = "edges",
        [VESICA_COUNT_FACES] = "faces",
        [VESICA_COUNT_CROSSINGS] = "crossings",
        [VESICA_COUNT_COMPONENTS] = "components",
        [VESICA_COUNT_INCONSISTENCIES] = "inconsistencies",
        [VESICA_COUNT_IGNORED_ROOTS] = "ignored_roots",
        [VESICA_COUNT_IMMEDIATE_SWAPS] = "immediate_swaps",
        [VESICA_COUNT_ROLLBACKS] = "rollbacks",
    };
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        summary_add_count(&job->summary, KEYS[i], vesica_arrangement_count(arrangement, (vesica_count)i));
    Doubts doubts = {0};
    vesica_arrangement_doubts(job->context, arrangement, doubts_add, &doubts);
    algebraic_summarize_proof(job, vesica_arrangement_certified(arrangement), &doubts);
    int64_t moved;
    double mean, greatest;
    if (!algebraic_method_is(job, "perturb") ||
        vesica_arrangement_shifts(job->context, arrangement, &moved, &mean, &greatest) != VESICA_OK)
        return;
    summary_add_count(&job->summary, "moved", moved);
    summary_add_number(&job->summary, "mean_shift", mean);
    summary_add_number(&job->summary, "max_shift", greatest);
}

static bool arrange(ArrangeTool *tool)
{
    Job *job = tool->job;
    const double *box;
    job_stage(job, SHARE_READ);
    if (!algebraic_check_method(job) || !check_chosen_layer(job) || !algebraic_srs(job, &tool->named_srs) ||
        !curve_input_read(&tool->input, job) || !algebraic_box(job, !tool->input.is_layer, &box))
        return false;
    tool->srs = tool->named_srs ? tool->named_srs : tool->input.source.srs;
    job_stage(job, SHARE_COMPUTED);
    if (!job_engine(job, vesica_arrange(job->context, tool->input.curves, box, algebraic_method(job),
                                        &tool->arrangement)))
        return false;
    summarize(job, tool->arrangement);
    job_stage(job, SHARE_CHECKED);
    return !(job->sink || job->observer) || write_layers(tool, box);
}

bool run_arrange(Job *job)
{
    ArrangeTool tool = {.job = job};
    bool done = arrange(&tool);
    vesica_arrangement_free(tool.arrangement);
    curve_input_free(&tool.input);
    if (tool.named_srs)
        OSRRelease(tool.named_srs);
    buffer_free(&tool.ids);
    return done;
}
