// Writes a job's layers as a drawing.
#include "dxf/attributes.h"
#include "dxf/inputs.h"
#include "dxf/units.h"
#include "dxf/write.h"
#include "io/staging.h"

#include <cpl_hash_set.h>
#include <cpl_string.h>

typedef struct {
    Sink sink;
    Job *job;
    Staging *staging;
    int units;
    double given_unit; ///< In metres, that of geometry which is to be converted to `units`, or 0.
    Extent extent;
    char *plan_name;
    VECTOR(char *) layers;
    CPLHashSet *layer_keys; ///< Their names in capitals, since CAD programs ignore case.
    Buffer entities, data, layer;
    Figure figure, restored;
    EntityWriter writer;
} DxfSink;

static bool add_layer(Sink *self, const LayerPlan *plan)
{
    DxfSink *sink = (DxfSink *)self;
    CPLFree(sink->plan_name);
    sink->plan_name = CPLStrdup(plan->name);
    const DxfInputs *inputs = sink->job->drawings;
    double given = plan->srs && !OSRIsGeographic(plan->srs) ? OSRGetLinearUnits(plan->srs, NULL) : 0;
    if (given > 0 && sink->units && !inputs->open.sides[SIDE_INPUT] && !inputs->open.sides[SIDE_METHOD])
        sink->given_unit = given;
    else if (given > 0)
        sink->units = unit_of_length(given);
    else if (!sink->units)
        sink->units = inputs->units;
    return true;
}

/// Makes `name` the current drawing layer, with an underscore for each character that AutoCAD bars.
static void choose_layer(DxfSink *sink, const char *name)
{
    buffer_clear(&sink->layer);
    name += strspn(name, " ");
    buffer_print(&sink->layer, "%s", *name ? name : "0");
    for (char *c = sink->layer.at; *c; c++)
        if ((unsigned char)*c < ' ' || strchr("<>/\\\":;?*|=,`^", *c))
            *c = '_';
    sink->writer.layer = sink->layer.at;
    char *key = CPLStrdup(sink->layer.at);
    for (char *c = key; *c; c++)
        *c = (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
    if (CPLHashSetInsert(sink->layer_keys, key) && strcmp(sink->layer.at, "0") != 0)
        APPEND(sink->layers, CPLStrdup(sink->layer.at));
}

static int64_t count_arcs(const Figure *figure)
{
    int64_t count = 0;
    for (size_t i = 0; i < figure->strokes.count; i++)
        count += figure->strokes.at[i].kind == STROKE_ARC;
    return count;
}

static bool write_feature(Sink *self, OGRFeatureH attributes, Wkb wkb)
{
    DxfSink *sink = (DxfSink *)self;
    figure_read_wkb(&sink->figure, wkb);
    if (sink->given_unit > 0)
        figure_rescale(&sink->figure, sink->given_unit, unit_length(sink->units));
    if (sink->figure.trails.count == 0)
        job_warn(sink->job, "DXF cannot hold features without geometry, so they are left out");
    for (size_t i = 0; i < sink->figure.strokes.count; i++)
        sink->extent = extent_join(sink->extent, stroke_extent(sink->figure.strokes.at[i]));
    const char *inherited = job_has(sink->job, OPTION_OUTPUT_LAYER) ? NULL : attributes_layer(attributes);
    choose_layer(sink, inherited ? inherited : sink->plan_name);
    buffer_clear(&sink->data);
    if (!attributes_write(&sink->data, attributes))
        job_warn(sink->job,
                 "some fields are cut short, since DXF holds 255 bytes a value and 16 kB an entity");
    fittings_restore(sink->job->drawings->open, &sink->figure, &sink->restored);
    sink->job->summary.arcs -= count_arcs(&sink->figure) - count_arcs(&sink->restored);
    write_entities(&sink->writer, &sink->restored);
    return true;
}

static bool commit(Sink *self)
{
    DxfSink *sink = (DxfSink *)self;
    if (sink->writer.has_lost_heights)
        job_warn(sink->job,
                 "arcs and hatches are level in DXF, so each of those has the height of its first point");
    Extent extent = sink->extent.minx <= sink->extent.maxx ? sink->extent : (Extent){0};
    Buffer parts[3] = {{0}, sink->entities, {0}};
    write_opening(&parts[0], &(Contents){sink->units, extent, sink->layers.at, sink->layers.count,
                                         sink->writer.next_handle});
    write_closing(&parts[2]);
    bool written = staging_write(sink->staging, parts, COUNT_OF(parts));
    buffer_free(&parts[0]);
    buffer_free(&parts[2]);
    return written && staging_publish(sink->staging, NULL);
}

static void free_sink(Sink *self)
{
    DxfSink *sink = (DxfSink *)self;
    staging_free(sink->staging);
    for (size_t i = 0; i < sink->layers.count; i++)
        CPLFree(sink->layers.at[i]);
    CPLFree(sink->layers.at);
    CPLHashSetDestroy(sink->layer_keys);
    CPLFree(sink->plan_name);
    buffer_free(&sink->entities);
    buffer_free(&sink->data);
    buffer_free(&sink->layer);
    figure_free(&sink->figure);
    figure_free(&sink->restored);
    CPLFree(sink);
}

static bool takes_options(Job *job)
{
    static const OptionId BARRED[] = {OPTION_UPDATE, OPTION_APPEND, OPTION_OVERWRITE_LAYER,
                                      OPTION_CREATION_OPTION, OPTION_LAYER_CREATION_OPTION};
    for (size_t i = 0; i < COUNT_OF(BARRED); i++)
        if (job_has(job, BARRED[i]))
            return job_misuse(job, "%s does not apply to DXF, which is written whole and in one way",
                              job_spelling(job, BARRED[i]));
    return true;
}

bool dxf_is_output(const Job *job)
{
    return EQUAL(job_text(job, OPTION_FORMAT, CPLGetExtension(job_text(job, OPTION_OUTPUT, ""))), "DXF");
}

Sink *dxf_sink_open(Job *job)
{
    const char *path = job_text(job, OPTION_OUTPUT, "");
    int units = dxf_chosen_units(job);
    Staging *staging =
        units >= 0 && takes_options(job) && staging_may_replace(job, path) ? staging_new(job, path) : NULL;
    if (!staging)
        return NULL;
    DxfSink *sink = CPLMalloc(sizeof *sink);
    *sink = (DxfSink){
        .sink = {"DXF", .holds_curves = true, .holds_many_layers = true, .add_layer = add_layer,
                 .write = write_feature, .commit = commit, .free = free_sink},
        .job = job,
        .staging = staging,
        .units = units,
        .extent = NO_EXTENT,
        .layer_keys = CPLHashSetNew(CPLHashSetHashStr, CPLHashSetEqualStr, VSIFree),
        .writer = {&sink->entities, FIRST_FREE_HANDLE, .data = &sink->data},
    };
    return &sink->sink;
}
